package dev.canvass.check.prediction;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.LogConcave;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * The prediction of a value that follows a family, from some other items of its cluster.
 *
 * @param logDensities the log density of the observed value at each draw
 */
record DeletedFamilyItem(FamilyMixture mixture, double[] logDensities) {
  /** The first grid of each integral reaches this many sds of eta's normal approximation. */
  private static final double REACH = 7;

  /**
   * Predicts a value from eta's normal distribution under the other values' quadratic
   * approximations. At a few draws their true likelihoods are integrated along the line on which
   * the effects move with eta, which is exact for one effect. The mean errors that this shows in
   * eta's moments and in the probability are corrected at all draws.
   *
   * @param effects the mean of the cluster's effects, as {@code [effect][draw]}
   * @param covariances the covariances of those effects with eta
   */
  static DeletedFamilyItem of(
      double y,
      FamilyMixture normal,
      List<QuadraticLikelihood> others,
      double[][] effects,
      double[][] covariances,
      int[] probes) {
    double[] means = normal.means();
    double[] variances = normal.variances();
    if (others.isEmpty() || variances[0] == 0) {
      return new DeletedFamilyItem(normal, normal.logDensities(y));
    }
    double shift = 0;
    double ratio = 0;
    double exact = 0;
    for (int probe = 0; probe < probes.length; probe++) {
      int draw = probes[probe];
      double sd = Math.sqrt(variances[draw]);
      DoubleUnaryOperator given = logDensity(others, effects, covariances, probe, draw, sd);
      LogConcave without = LogConcave.of(given, 0, REACH);
      LogConcave with =
          LogConcave.of(
              z -> given.applyAsDouble(z) + normal.logKernel(y, means[draw] + sd * z, draw),
              without.mean(),
              REACH);
      shift += without.mean() / probes.length;
      ratio += without.variance() / probes.length;
      exact +=
          (with.logIntegral() - without.logIntegral() + normal.logConstant(y, draw))
              / probes.length;
    }
    for (int draw = 0; draw < means.length; draw++) {
      means[draw] += shift * Math.sqrt(variances[draw]);
      variances[draw] *= ratio;
    }
    double[] logs = normal.logDensities(y);
    double error = Moments.mean(Vectors.pick(logs, probes)) - exact;
    double most = normal.family().support().whole() ? 0 : Double.POSITIVE_INFINITY;
    Arrays.setAll(logs, draw -> Math.min(most, logs[draw] - error));
    return new DeletedFamilyItem(normal, logs);
  }

  /**
   * Returns the log density of eta given the other values, where eta is standardised by its normal
   * approximation.
   */
  private static DoubleUnaryOperator logDensity(
      List<QuadraticLikelihood> others,
      double[][] effects,
      double[][] covariances,
      int probe,
      int draw,
      double sd) {
    double[] centres =
        others.stream()
            .mapToDouble(other -> other.bases()[probe] + other.project(effects, draw))
            .toArray();
    double[] slopes =
        others.stream().mapToDouble(other -> other.project(covariances, draw) / sd).toArray();
    return z -> {
      double log = -0.5 * z * z;
      for (int j = 0; j < centres.length; j++) {
        log += others.get(j).remainder(centres[j] + slopes[j] * z, draw);
      }
      return log;
    };
  }
}
