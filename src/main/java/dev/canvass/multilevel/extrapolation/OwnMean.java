package dev.canvass.multilevel.extrapolation;

import dev.canvass.multilevel.StudentT;
import dev.canvass.numerics.math.Normal;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A set's mean response, which needs no model.
 *
 * @param standardError from the set's own spread, or for one row the model's residual sd
 * @param tolerance how far from the mean its error can put the truth
 */
public record OwnMean(int responses, double mean, double standardError, double tolerance) {
  private static final double COVERAGE = 0.95;

  /**
   * The tolerance is the shorter of two 95% margins: Student's from the set's own spread, which is
   * vast for two or three rows, and the normal one from the model's residual sd.
   */
  static OwnMean of(double[] responses, double residualSd) {
    int n = responses.length;
    if (n == 0) {
      return new OwnMean(0, Double.NaN, Double.NaN, Double.NaN);
    }
    double mean = StatUtils.mean(responses);
    double margin = Normal.quantile((1 + COVERAGE) / 2) * residualSd / Math.sqrt(n);
    if (n == 1) {
      return new OwnMean(1, mean, residualSd, margin);
    }
    double error = Math.sqrt(StatUtils.variance(responses, mean) / n);
    // Equal responses, as rounding gives, say nothing of the error.
    double own = error > 0 ? StudentT.criticalValue(n - 1, COVERAGE) * error : margin;
    return new OwnMean(n, mean, error, Math.min(margin, own));
  }

  OwnMean shifted(double amount) {
    return new OwnMean(responses, mean + amount, standardError, tolerance);
  }

  public boolean contradicts(double estimate) {
    return Math.abs(estimate - mean) > tolerance;
  }
}
