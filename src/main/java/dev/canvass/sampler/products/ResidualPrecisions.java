package dev.canvass.sampler.products;

import dev.canvass.model.ResponsePattern;
import dev.canvass.numerics.math.Dense;
import dev.canvass.sampler.cache.Derived;
import dev.canvass.sampler.cache.Revision;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import dev.canvass.sampler.covariance.CovarianceParameter;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The weights P of one chain: for each pattern, the inverse of its items' part of Sigma, or 1 for
 * one that has none.
 */
public final class ResidualPrecisions {
  private final PatternUnits[] patterns;
  private final CovarianceParameter[] sigma;
  private final double[][][] precisions;
  private final RowWeights weights;
  private final double[] root;
  private final double[] inverse;
  private final Derived[] ofBlock;

  public ResidualPrecisions(
      PatternUnits[] patterns, CovarianceParameter[] sigma, RowWeights weights) {
    this.patterns = patterns;
    this.weights = weights;
    this.sigma = sigma;
    this.precisions =
        Arrays.stream(patterns).map(g -> new double[g.items][g.items]).toArray(double[][][]::new);
    IntStream.range(0, patterns.length)
        .filter(g -> !patterns[g].hasSigma())
        .forEach(g -> precisions[g][0][0] = 1);
    this.root = new double[sigma.length == 0 ? 0 : sigma[0].dimension() * sigma[0].dimension()];
    this.inverse = new double[root.length];
    this.ofBlock = new Derived[sigma.length];
    Arrays.setAll(ofBlock, block -> new Derived(() -> compute(block), sigma[block].revision));
  }

  /** {@code [item][item]}. */
  public double[][] of(int pattern) {
    if (patterns[pattern].hasSigma()) {
      ofBlock[patterns[pattern].pattern.block].refresh();
    }
    return precisions[pattern];
  }

  /** What they depend on, and so do the cross-products that they weigh. */
  public Stream<Revision> revisions() {
    return Stream.concat(
        Arrays.stream(sigma).map(block -> block.revision), Stream.of(weights.revision));
  }

  private void compute(int block) {
    for (int g = 0; g < patterns.length; g++) {
      ResponsePattern pattern = patterns[g].pattern;
      if (pattern.block == block) {
        double[] flat = invert(sigma[block].current(), pattern);
        for (int item = 0; item < pattern.items; item++) {
          System.arraycopy(flat, item * pattern.items, precisions[g][item], 0, pattern.items);
        }
      }
    }
  }

  private double[] invert(CovarianceMatrix matrix, ResponsePattern pattern) {
    if (pattern.items == matrix.dimension()) {
      return matrix.inverse();
    }
    Dense.select(matrix.values(), matrix.dimension(), pattern.component, root);
    if (!Dense.cholesky(root, root, pattern.items)) {
      throw CovarianceParameter.singular("Sigma");
    }
    Dense.inverseFromCholesky(root, inverse, pattern.items);
    return inverse;
  }
}
