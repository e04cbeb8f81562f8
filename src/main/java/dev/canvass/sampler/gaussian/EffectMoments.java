package dev.canvass.sampler.gaussian;

import dev.canvass.math.Vectors;
import dev.canvass.model.term.Structure;
import dev.canvass.sampler.cache.Derived;
import dev.canvass.sampler.cache.Revision;
import dev.canvass.sampler.covariance.RowMap;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.LevelSums;
import dev.canvass.sampler.products.LinkSums;
import dev.canvass.sampler.products.PatternUnits;
import dev.canvass.sampler.products.Regressors;
import dev.canvass.sampler.products.ResidualSums;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The sums over one term's levels through which its effects reach Sigma, Delta and the expansion
 * moves. A <em>partial</em> residual has the other terms' effects taken off as well as Xb.
 */
public final class EffectMoments {
  private final int term;
  final int dimension;
  private final Structure structure;
  private final boolean independent;
  private final CrossProducts products;
  private final ResidualSums residuals;
  private final Effects effects;

  private final double[] scatter;
  private final double[][][][] quadratic;

  /** For each pattern, one vector of length d for each column of Z and item. */
  private final double[][] cross;

  /** The same array where there is no other term. */
  private final double[][] partialCross;

  private final double[][][][] partialSums;
  private final double[][] gathered;
  private final double[] weighted;
  private final Derived current;

  public EffectMoments(
      int term,
      Structure structure,
      CrossProducts products,
      ResidualSums residuals,
      Effects effects) {
    PatternUnits[] patterns = products.patterns;
    this.term = term;
    this.dimension = products.layout.effects(term);
    this.structure = structure;
    this.independent = structure.isIndependent();
    this.products = products;
    this.residuals = residuals;
    this.effects = effects;
    int square = dimension * dimension;
    this.scatter = new double[square];
    this.quadratic = new double[patterns.length][][][];
    this.cross = new double[patterns.length][];
    for (int g = 0; g < patterns.length; g++) {
      quadratic[g] = new double[patterns[g].z[term].length][][];
      Arrays.setAll(quadratic[g], a -> new double[a + 1][square]);
      cross[g] = new double[patterns[g].z[term].length * patterns[g].items * dimension];
    }
    this.partialCross = products.terms() == 1 ? cross : Vectors.copy(cross);
    this.partialSums =
        products.terms() == 1 ? new double[0][][][] : ResidualSums.allocate(products, term);
    this.gathered = new double[dimension][products.term(term).count()];
    this.weighted = new double[products.term(term).count()];
    this.current =
        new Derived(
            this::compute,
            Stream.concat(residuals.revisions(), Stream.of(effects.revision))
                .toArray(Revision[]::new));
  }

  /** U'K U, which for independent levels is the sum of u u'. */
  public double[] scatter() {
    current.refresh();
    return scatter;
  }

  /** The sum of (Z'Z)[a, b] u u' within a pattern. */
  double[] quadratic(int pattern, int a, int b) {
    current.refresh();
    return a >= b ? quadratic[pattern][a][b] : quadratic[pattern][b][a];
  }

  /** The sums of (Z'(y - Xb))[a, item] u within a pattern. Each starts at {@link #startOf}. */
  double[] cross(int pattern) {
    current.refresh();
    return cross[pattern];
  }

  /** The same of the partial residuals. */
  double[] partialCross(int pattern) {
    current.refresh();
    return partialCross[pattern];
  }

  int startOf(int pattern, int a, int item) {
    return (a * products.patterns[pattern].items + item) * dimension;
  }

  /** Each u becomes M u. These sums follow without a pass over the levels. */
  void transform(RowMap map) {
    current.refresh();
    map.applyToBothSides(scatter);
    for (int g = 0; g < cross.length; g++) {
      for (double[][] row : quadratic[g]) {
        for (double[] matrix : row) {
          map.applyToBothSides(matrix);
        }
      }
      map.applyToRows(cross[g], cross[g].length / dimension);
      if (partialSums.length > 0) {
        map.applyToRows(partialCross[g], cross[g].length / dimension);
      }
    }
    effects.transform(term, map);
    current.markCurrent();
  }

  private void compute() {
    double[][] u = effects.get()[term];
    for (int i = 0; i < dimension; i++) {
      if (!independent) {
        structure.multiply(u[i], weighted);
      }
      setProducts(scatter, i, independent ? u[i] : weighted, u, weighted.length);
    }
    for (int g = 0; g < cross.length; g++) {
      LevelSums sums = products.levels(term, g);
      int n = sums.levels().length;
      for (int i = 0; i < dimension; i++) {
        Vectors.gather(gathered[i], u[i], sums.levels());
      }
      for (int a = 0; a < quadratic[g].length; a++) {
        for (int b = 0; b <= a; b++) {
          for (int i = 0; i < dimension; i++) {
            Vectors.multiply(weighted, sums.zz()[a][b], gathered[i], n);
            setProducts(quadratic[g][a][b], i, weighted, gathered, n);
          }
        }
      }
      setCross(residuals.of(term)[g], cross[g], n);
      if (partialSums.length > 0) {
        setCross(partialSums(g), partialCross[g], n);
      }
    }
  }

  /** Z_t'(y - Xb) - sum over other terms s of Z_t'Z_s u_s. */
  private double[][][] partialSums(int g) {
    double[][][] sums = partialSums[g];
    for (int a = 0; a < sums.length; a++) {
      for (int item = 0; item < sums[a].length; item++) {
        System.arraycopy(residuals.of(term)[g][a][item], 0, sums[a][item], 0, sums[a][item].length);
      }
      for (LinkSums links : products.links(term, g)) {
        Regressors z = products.patterns[g].random[links.otherTerm()];
        for (int r = 0; r < z.count(); r++) {
          double[] sum = sums[a][z.item()[r]];
          double[] zz = links.zz()[a][z.column()[r]];
          double[] other = effects.get()[links.otherTerm()][z.parameter()[r]];
          for (int link = 0; link < zz.length; link++) {
            sum[links.entry()[link]] -= zz[link] * other[links.otherLevel()[link]];
          }
        }
      }
    }
    return sums;
  }

  private void setCross(double[][][] sums, double[] target, int n) {
    int at = 0;
    for (double[][] ofColumn : sums) {
      for (double[] sum : ofColumn) {
        for (int i = 0; i < dimension; i++) {
          target[at++] = Vectors.dot(sum, gathered[i], n);
        }
      }
    }
  }

  private void setProducts(double[] matrix, int i, double[] left, double[][] right, int n) {
    for (int j = 0; j <= i; j++) {
      double product = Vectors.dot(left, right[j], n);
      matrix[i * dimension + j] = product;
      matrix[j * dimension + i] = product;
    }
  }
}
