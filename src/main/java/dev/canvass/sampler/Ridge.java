package dev.canvass.sampler;

import dev.canvass.numerics.math.Slice;
import dev.canvass.sampler.cache.Tracked;
import java.util.function.DoubleUnaryOperator;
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
   * Beyond these sds the precisions lose their digits. The prior has less than 1e-6 / A of its mass
   * there.
   */
  private static final double LEAST_SD = 1e-6;

  private static final double GREATEST_SD = 1e9;

  private final int[] members;
  private final double[] scales;
  private final double priorScale;
  private final Tracked<double[]> precisions;
  private final DoubleUnaryOperator alongLogSd = this::logDensity;
  private double sd = 1;
  private double squares;

  /** The members are places among a predictor's coefficients, and among their prior precisions. */
  Ridge(int[] members, double[] scales, double priorScale, Tracked<double[]> precisions) {
    this.members = members;
    this.scales = scales;
    this.priorScale = priorScale;
    this.precisions = precisions;
  }

  static boolean allows(double sd) {
    return sd > LEAST_SD && sd < GREATEST_SD;
  }

  int size() {
    return members.length;
  }

  /** The place of coefficient j. */
  int member(int j) {
    return members[j];
  }

  /** c_j. */
  double scale(int j) {
    return scales[j];
  }

  /** A. */
  double priorScale() {
    return priorScale;
  }

  double sd() {
    return sd;
  }

  void setSd(double value) {
    sd = value;
    writePrecisions(sd, precisions.edit());
  }

  /** Writes its members' prior precisions under some sd. */
  void writePrecisions(double someSd, double[] tau) {
    for (int j = 0; j < members.length; j++) {
      tau[members[j]] = 1 / Math.pow(someSd * scales[j], 2);
    }
  }

  /** Draws a first sd, between a twentieth of the prior's scale and that scale. */
  void start(RandomGenerator random) {
    setSd(priorScale * Math.exp(3 * random.nextDouble() - 3));
  }

  /** A slice step given its predictor's coefficients. */
  void draw(double[] coefficients, RandomGenerator random) {
    squares = 0;
    for (int j = 0; j < members.length; j++) {
      squares += Math.pow(coefficients[members[j]] / scales[j], 2);
    }
    setSd(sd * Math.exp(Slice.move(alongLogSd, WINDOW, random)));
  }

  /** The log of the prior density of the sd itself. */
  double logPrior(double someSd) {
    return -1.5 * Math.log(2 * priorScale * priorScale + someSd * someSd);
  }

  private double logDensity(double change) {
    double moved = sd * Math.exp(change);
    return allows(moved)
        ? logPrior(moved) + (1 - members.length) * change - 0.5 * squares / (moved * moved)
        : Double.NEGATIVE_INFINITY;
  }
}
