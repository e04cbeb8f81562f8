package dev.canvass.sampler.gaussian;

import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.cache.Derived;
import dev.canvass.sampler.cache.Revision;
import dev.canvass.sampler.covariance.LevelPrecision;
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
 * moves, in the patterns that have a residual. A <em>partial</em> residual has the other terms'
 * effects taken off as well as Xb.
 */
public final class EffectMoments {
  private final int term;
  final int dimension;
  private final LevelPrecision k;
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
      int term, LevelPrecision k, CrossProducts products, ResidualSums residuals, Effects effects) {
    PatternUnits[] patterns =
        Arrays.copyOf(products.patterns, PatternUnits.normal(products.patterns));
    this.term = term;
    this.dimension = products.layout.effects(term);
    this.k = k;
    this.independent = k.structure.isIndependent();
    this.products = products;
    this.residuals = residuals;
    this.effects = effects;
    int square = dimension * dimension;
    this.scatter = new double[square];
    this.quadratic = new double[patterns.length][][][];
    this.cross = new double[patterns.length][];
    for (int g = 0; g < patterns.length; g++) {
      quadratic[g] = symmetric(patterns[g].z[term].length, square);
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
            Stream.concat(residuals.revisions(), Stream.of(effects.revision, k.revision))
                .toArray(Revision[]::new));
  }

  /** U'K U, which for independent levels is the sum of u u'. */
  public double[] scatter() {
    current.refresh();
    return scatter;
  }

  /** The sums of (Z'Z)[a, b] u u' within a pattern, as {@code [a][b]}. */
  double[][][] quadratic(int pattern) {
    current.refresh();
    return quadratic[pattern];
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
      for (int a = 0; a < quadratic[g].length; a++) {
        for (int b = 0; b <= a; b++) {
          map.applyToBothSides(quadratic[g][a][b]);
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
        k.multiply(u[i], weighted);
      }
      setProducts(scatter, i, independent ? u[i] : weighted, u, weighted.length);
    }
    for (int g = 0; g < cross.length; g++) {
      LevelSums sums = products.levels(term, g);

      double[][] present = sums.select(u, gathered);
      for (int a = 0; a < quadratic[g].length; a++) {
        for (int b = 0; b <= a; b++) {
          setQuadratic(quadratic[g][a][b], sums.zz()[a][b], present);
        }
      }
      setCross(residuals.of(term)[g], present, cross[g]);
      if (partialSums.length > 0) {
        setCross(partialSums(g), present, partialCross[g]);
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

  private void setQuadratic(double[] matrix, double[] zz, double[][] u) {
    for (int i = 0; i < dimension; i++) {
      Vectors.multiply(weighted, zz, u[i], zz.length);
      setProducts(matrix, i, weighted, u, zz.length);
    }
  }

  private void setCross(double[][][] sums, double[][] u, double[] target) {
    int at = 0;
    for (double[][] ofColumn : sums) {
      for (double[] sum : ofColumn) {
        Vectors.dots(sum, u, dimension, sum.length, target, at);
        at += dimension;
      }
    }
  }

  private void setProducts(double[] matrix, int i, double[] left, double[][] right, int n) {
    Vectors.dots(left, right, i + 1, n, matrix, i * dimension);
    for (int j = 0; j < i; j++) {
      matrix[j * dimension + i] = matrix[i * dimension + j];
    }
  }

  /** Arrays of which {@code [a][b]} and {@code [b][a]} are one and the same. */
  private static double[][][] symmetric(int order, int length) {
    double[][][] arrays = new double[order][order][];
    for (int a = 0; a < order; a++) {
      for (int b = 0; b <= a; b++) {
        arrays[a][b] = new double[length];
        arrays[b][a] = arrays[a][b];
      }
    }
    return arrays;
  }
}
