package dev.canvass.sampler.marginal;

/**
 * The coordinate x of a standard deviation: log sd = log scale + (asinh(k x) / k + x q) / 2, whose
 * slope is q = sqrt(1 + k^2 x^2) - k x.
 *
 * <p>The log of an sd that may be near zero has a long exponential tail on the left, and a wall on
 * the right at which trajectories diverge. Here log sd falls as -k x^2, which makes that tail
 * normal, and rises as log(x) / 2k, which slopes the wall.
 *
 * @param bend k; with 0, x is the log
 */
record SdCoordinate(double logScale, double bend) {
  static final SdCoordinate LOG = new SdCoordinate(0, 0);

  private static final double MOST_BEND = 0.8;
  private static final double LEAST_BEND = 0.05;

  /** The scale, over the root of the variance's standard error. */
  private static final double SCALE = 0.35;

  /**
   * For the sd of clusters' effects. It bends as far as noise hides them.
   *
   * @param variance that of the clusters' means
   * @param noise the part of it that their units' residuals make
   */
  static SdCoordinate ofEffects(double variance, double noise, double clusters) {
    return new SdCoordinate(
        Math.log(SCALE * Math.sqrt(variance * Math.sqrt(2 / clusters))),
        Math.max(LEAST_BEND, MOST_BEND * noise / variance));
  }

  double logSd(double x) {
    double q = slope(x);
    return logScale + (bend == 0 ? x : (x * q - Math.log(q) / bend) / 2);
  }

  double slope(double x) {
    return Math.sqrt(1 + bend * x * bend * x) - bend * x;
  }

  /** The derivative of the slope's log. */
  double logSlopeDerivative(double x) {
    return -bend / Math.sqrt(1 + bend * x * bend * x);
  }

  /** By Newton's method, which climbs to the root from below, since the log sd is concave. */
  double locate(double logSd) {
    double x = logSd - logScale;
    double step;
    do {
      step = (logSd - logSd(x)) / slope(x);
      x += step;
    } while (step > 1e-10 * (1 + Math.abs(x)));
    return x;
  }
}
