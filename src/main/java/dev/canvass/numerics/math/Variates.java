package dev.canvass.numerics.math;

import java.util.random.RandomGenerator;

/**
 * Scalar variates whose parameters change with every draw. A library's sampler object would have to
 * be allocated each time.
 */
public final class Variates {
  private Variates() {}

  /** Gamma with unit rate, by Marsaglia and Tsang (2000). */
  public static double gamma(double shape, RandomGenerator random) {
    if (!(shape > 0)) {
      throw new IllegalArgumentException("A gamma shape must be positive: " + shape);
    }
    if (shape < 1) {
      return gamma(shape + 1, random) * Math.exp(-random.nextExponential() / shape);
    }
    double d = shape - 1.0 / 3;
    double c = 1 / Math.sqrt(9 * d);
    while (true) {
      double x = random.nextGaussian();
      double root = 1 + c * x;
      if (root > 0) {
        double v = root * root * root;
        double u = random.nextDouble();
        if (u < 1 - 0.0331 * x * x * x * x
            || Math.log(u) < 0.5 * x * x + d * (1 - v + Math.log(v))) {
          return d * v;
        }
      }
    }
  }

  public static double chiSquare(double degreesOfFreedom, RandomGenerator random) {
    return 2 * gamma(degreesOfFreedom / 2, random);
  }

  /** A standard normal given that it lies in an interval, by Robert's (1995) rejection samplers. */
  public static double truncatedNormal(double lower, double upper, RandomGenerator random) {
    if (!(lower <= upper) || lower == Double.POSITIVE_INFINITY) {
      throw new IllegalArgumentException("No interval: " + lower + " to " + upper);
    }
    if (lower + upper < 0) {
      return -truncatedNormal(-upper, -lower, random);
    }
    double nearest = Math.max(lower, 0);
    if ((upper - lower) * Math.max(nearest, 1) < 2) {
      while (true) {
        double x = lower + (upper - lower) * random.nextDouble();
        if (random.nextExponential() >= 0.5 * (x - nearest) * (x + nearest)) {
          return x;
        }
      }
    }
    if (lower < 0) {
      while (true) {
        double x = random.nextGaussian();
        if (x >= lower && x <= upper) {
          return x;
        }
      }
    }
    double rate = 0.5 * (lower + Math.hypot(lower, 2));
    while (true) {
      double x = lower + random.nextExponential() / rate;
      if (x <= upper && random.nextExponential() >= 0.5 * (x - rate) * (x - rate)) {
        return x;
      }
    }
  }

  /** The Metropolis-Hastings decision for a log acceptance ratio. NaN is refused. */
  public static boolean accept(double logRatio, RandomGenerator random) {
    return logRatio > -random.nextExponential();
  }
}
