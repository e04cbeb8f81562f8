package dev.canvass.numerics.math;

/** The map from all the reals onto an open interval: a logistic, an exponential or the identity. */
public record Unbounded(double lower, double upper) {
  public double toInterval(double t) {
    if (Double.isFinite(upper - lower)) {
      return lower + (upper - lower) / (1 + Math.exp(-t));
    }
    return Double.isFinite(lower)
        ? lower + Math.exp(t)
        : Double.isFinite(upper) ? upper - Math.exp(-t) : t;
  }

  public double fromInterval(double x) {
    return Double.isFinite(lower) || Double.isFinite(upper)
        ? logGap(lower, x) - logGap(x, upper)
        : x;
  }

  /** The log of the map's derivative where it gives x. */
  public double logJacobian(double x) {
    return logGap(lower, x) + logGap(x, upper) - logGap(lower, upper);
  }

  /** An infinite gap counts as 1. */
  private static double logGap(double from, double to) {
    return Double.isFinite(to - from) ? Math.log(to - from) : 0;
  }
}
