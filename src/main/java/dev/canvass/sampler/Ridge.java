package dev.canvass.sampler;

import dev.canvass.numerics.math.Slice;
import dev.canvass.sampler.cache.Tracked;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * One chain's group of m coefficients b_j ~ N(0, (sd c_j)^2), with sd ~ half-t(2, A). The scale c_j
 * is the predictor's reference scale over the column's standard deviation. With S the sum of (b_j /
 * c_j)^2, the conditional density of log sd is
 *
 * <pre>
 * (2 A^2 + sd^2)^(-3 / 2)  sd^(1 - m)  exp(-S / (2 sd^2))
 * </pre>
 */
final class Ridge {
  private static final double WINDOW = 3;

  /**
   * Beyond this log sd the precisions lose their digits. The prior has under 1e-8 of its mass
   * there.
   */
  private static final double FARTHEST = 20;

  private final int[] members;
  private final double[] scales;
  private final double priorScale;
  private final Supplier<double[]> coefficients;
  private final Tracked<double[]> precisions;
  private double sd = 1;

  /** The members are places among a predictor's coefficients, and among their prior precisions. */
  Ridge(
      int[] members,
      double[] scales,
      double priorScale,
      Supplier<double[]> coefficients,
      Tracked<double[]> precisions) {
    this.members = members;
    this.scales = scales;
    this.priorScale = priorScale;
    this.coefficients = coefficients;
    this.precisions = precisions;
  }

  static boolean allows(double logSd) {
    return Math.abs(logSd) < FARTHEST;
  }

  double sd() {
    return sd;
  }

  void setSd(double value) {
    sd = value;
    double[] tau = precisions.edit();
    for (int j = 0; j < members.length; j++) {
      tau[members[j]] = Math.pow(sd * scales[j], -2);
    }
  }

  /** Draws a first sd, between a twentieth of the prior's scale and that scale. */
  void start(RandomGenerator random) {
    setSd(priorScale * Math.exp(3 * random.nextDouble() - 3));
  }

  /** A slice step given the coefficients. */
  void draw(RandomGenerator random) {
    double[] b = coefficients.get();
    double squares = squares(place -> b[place]);
    double from = Math.log(sd);
    setSd(
        Math.exp(from + Slice.move(change -> logDensity(from + change, squares), WINDOW, random)));
  }

  /** The places of its coefficients. */
  int[] members() {
    return members.clone();
  }

  /**
   * The log prior of log sd, after sd and the coefficients have all been multiplied by exp(change).
   */
  double logPriorAfter(double change) {
    double logSd = Math.log(sd) + change;
    return logDensity(logSd, 0) + members.length * logSd;
  }

  /** S at some coefficients. */
  double squares(IntToDoubleFunction coefficient) {
    double sum = 0;
    for (int j = 0; j < members.length; j++) {
      sum += Math.pow(coefficient.applyAsDouble(members[j]) / scales[j], 2);
    }
    return sum;
  }

  double logDensity(double logSd, double squares) {
    double variance = Math.exp(2 * logSd);
    return allows(logSd)
        ? -1.5 * Math.log(2 * priorScale * priorScale + variance)
            + (1 - members.length) * logSd
            - 0.5 * squares / variance
        : Double.NEGATIVE_INFINITY;
  }
}
