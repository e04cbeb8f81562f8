package dev.canvass.sampler.products;

import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.cache.Derived;
import dev.canvass.sampler.cache.Revision;
import dev.canvass.sampler.cache.Tracked;
import java.util.Arrays;
import java.util.stream.Stream;

/** Z'(y - Xb) in every level of every term, at one chain's coefficients and responses. */
public final class ResidualSums {
  private final CrossProducts products;
  private final Tracked<double[]> coefficients;

  private final double[][][][][] sums;
  private final Revision[] inputs;
  private final Derived current;

  public ResidualSums(
      CrossProducts products,
      Tracked<double[]> coefficients,
      WorkingResponses responses,
      RowWeights weights) {
    this.products = products;
    this.coefficients = coefficients;
    this.inputs = new Revision[] {coefficients.revision, responses.revision, weights.revision};
    this.sums = new double[products.terms()][][][][];
    Arrays.setAll(sums, term -> allocate(products, term));
    this.current = new Derived(this::compute, inputs);
  }

  /** Zeros in the shape of {@link #of}. */
  public static double[][][][] allocate(CrossProducts products, int term) {
    PatternUnits[] patterns = products.patterns;
    double[][][][] sums = new double[patterns.length][][][];
    Arrays.setAll(
        sums,
        g ->
            new double[patterns[g].z[term].length][patterns[g].items]
                [products.levels(term, g).levels().length]);
    return sums;
  }

  /** {@code [pattern][column of Z][item][entry of LevelSums]}. */
  public double[][][][] of(int term) {
    current.refresh();
    return sums[term];
  }

  /** What they depend on. */
  public Stream<Revision> revisions() {
    return Stream.of(inputs);
  }

  private void compute() {
    double[] b = coefficients.get();
    for (int term = 0; term < sums.length; term++) {
      for (int g = 0; g < sums[term].length; g++) {
        Regressors x = products.patterns[g].fixed;
        LevelSums levels = products.levels(term, g);
        int n = levels.levels().length;
        for (int a = 0; a < sums[term][g].length; a++) {
          double[][] ofItem = sums[term][g][a];
          for (int item = 0; item < ofItem.length; item++) {
            System.arraycopy(levels.zy()[a][item], 0, ofItem[item], 0, n);
          }
          for (int r = 0; r < x.count(); r++) {
            Vectors.addScaled(
                ofItem[x.item()[r]], -b[x.parameter()[r]], levels.zx()[a][x.column()[r]], n);
          }
        }
      }
    }
  }
}
