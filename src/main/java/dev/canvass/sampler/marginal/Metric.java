package dev.canvass.sampler.marginal;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.Optional;

/**
 * A normal approximation to the {@link MarginalPosterior}, and the coordinates w = R'(x - centre)
 * in which it is standard.
 *
 * @param root the Cholesky factor R of its precision
 */
public record Metric(double[] centre, double[] root) {
  /**
   * The normal with this force at this point. The curvature is made symmetric, and the result is
   * empty unless that is positive definite.
   */
  static Optional<Metric> of(double[] point, double[] force, double[] curvature) {
    int n = point.length;
    double[] root = new double[n * n];
    for (int i = 0; i < root.length; i++) {
      root[i] = (curvature[i] + curvature[i % n * n + i / n]) / 2;
    }
    if (!Dense.cholesky(root, root, n)) {
      return Optional.empty();
    }
    double[] centre = force.clone();
    Dense.solveLower(root, centre, n);
    Dense.solveLowerTransposed(root, centre, n);
    Vectors.addScaled(centre, 1, point, n);
    return Optional.of(new Metric(centre, root));
  }

  /** Writes x, given w. */
  void colour(double[] w, double[] x) {
    System.arraycopy(w, 0, x, 0, w.length);
    Dense.solveLowerTransposed(root, x, w.length);
    Vectors.addScaled(x, 1, centre, w.length);
  }

  /** Writes w, given x. */
  void whiten(double[] x, double[] w) {
    int n = x.length;
    for (int j = 0; j < n; j++) {
      double sum = 0;
      for (int i = j; i < n; i++) {
        sum += root[i * n + j] * (x[i] - centre[i]);
      }
      w[j] = sum;
    }
  }

  /** A force on x becomes one on w. */
  void whitenForce(double[] force) {
    Dense.solveLower(root, force, force.length);
  }
}
