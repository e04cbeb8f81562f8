package dev.canvass.check.prediction;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Normal;
import java.util.Arrays;

/**
 * Dunn and Smyth's residuals under a mixture of normals over the draws: the normal quantile of each
 * item's probability given the unit's earlier items. For one normal they are L^-1 (t - e).
 */
final class QuantileResiduals {
  private QuantileResiduals() {}

  /**
   * Replaces residuals from the mixture's moments, except any so far out that no double holds its
   * tail.
   *
   * @param excess {@code [item][draw]}: how far the values lie above their mean
   */
  static void replace(
      double[] residuals, double[][] excess, double[][][] covariance, double[] weights) {
    int n = residuals.length;
    double[] root = new double[n * n];
    double[] whitened = new double[n];
    double[] total = new double[n];
    double[] tail = new double[n];
    for (int draw = 0; draw < weights.length; draw++) {
      for (int i = 0; i < root.length; i++) {
        root[i] = covariance[i / n][i % n][draw];
      }
      if (!Dense.cholesky(root, root, n)) {
        Arrays.fill(residuals, Double.NaN);
        return;
      }
      double weight = weights[draw];
      for (int i = 0; i < n; i++) {
        double sd = root[i * n + i];
        whitened[i] = (excess[i][draw] - Dense.dot(root, i * n, whitened, 0, i)) / sd;
        total[i] += weight;
        tail[i] += weight * DeletedUnit.cdf(residuals[i] > 0 ? -whitened[i] : whitened[i]);
        weight *= i + 1 < n ? Math.exp(Normal.logDensity(whitened[i])) / sd : 1;
      }
    }
    for (int i = 0; i < n; i++) {
      if (tail[i] > 0 && tail[i] < total[i]) {
        residuals[i] = (residuals[i] > 0 ? -1 : 1) * Normal.quantile(tail[i] / total[i]);
      }
    }
  }
}
