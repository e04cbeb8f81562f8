package dev.canvass.sampler.proposal;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * A multivariate t distribution with the moments of some weighted points.
 *
 * @param root the Cholesky factor of its scale matrix
 */
public record TailoredProposal(double[] centre, double[] root, double degrees) {

  /** Empty if the points are degenerate. The weights sum to 1. */
  public static Optional<TailoredProposal> fit(
      double[][] points, double[] weights, double degrees) {
    int n = points[0].length;
    double[] centre = new double[n];
    double[] scale = new double[n * n];
    for (int k = 0; k < points.length; k++) {
      Vectors.addScaled(centre, weights[k], points[k], n);
    }
    for (int k = 0; k < points.length; k++) {
      for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
          scale[i * n + j] += weights[k] * (points[k][i] - centre[i]) * (points[k][j] - centre[j]);
        }
      }
    }
    return Dense.cholesky(scale, scale, n)
        ? Optional.of(new TailoredProposal(centre, scale, degrees))
        : Optional.empty();
  }

  /** Writes a draw, and returns its log density up to a constant. */
  public double draw(RandomGenerator random, double[] point) {
    double spread = Math.sqrt(degrees / Variates.chiSquare(degrees, random));
    for (int i = 0; i < point.length; i++) {
      point[i] = spread * random.nextGaussian();
    }
    double log = logKernel(point);
    Dense.multiplyLower(root, point, point.length);
    Vectors.addScaled(point, 1, centre, point.length);
    return log;
  }

  /** With the same constant. It overwrites the point. */
  public double logDensity(double[] point) {
    Vectors.addScaled(point, -1, centre, point.length);
    Dense.solveLower(root, point, point.length);
    return logKernel(point);
  }

  private double logKernel(double[] whitened) {
    return -0.5
        * (degrees + whitened.length)
        * Math.log1p(Vectors.dot(whitened, whitened, whitened.length) / degrees);
  }
}
