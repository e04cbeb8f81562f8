package dev.canvass.numerics.math;

import java.util.random.RandomGenerator;

/**
 * Exact binomial and Poisson variates whose parameters change with every draw, in a time that does
 * not grow with them: by inversion for small means, and else by Hörmann's (1993) transformed
 * rejection.
 */
public final class CountVariates {
  private static final double LEAST_MEAN_FOR_REJECTION = 10;

  /**
   * Beyond this variance, rounding errors in the rejection test exceed the error of a normal
   * approximation.
   */
  private static final double LARGEST_VARIANCE = 1e10;

  private CountVariates() {}

  /** The successes in a whole number of trials. */
  public static double binomial(double trials, double p, RandomGenerator random) {
    if (trials == 1) {
      return random.nextDouble() < p ? 1 : 0;
    }
    if (p > 0.5) {
      return trials - binomial(trials, 1 - p, random);
    }
    return trials * p >= LEAST_MEAN_FOR_REJECTION
        ? rejectBinomial(trials, p, random)
        : invertBinomial(trials, p, random.nextDouble());
  }

  public static double poisson(double mean, RandomGenerator random) {
    if (mean < LEAST_MEAN_FOR_REJECTION) {
      double u = random.nextDouble();
      double k = 0;
      for (double mass = Math.exp(-mean); u > mass && mass > 0; mass *= mean / ++k) {
        u -= mass;
      }
      return k;
    }
    return mean < LARGEST_VARIANCE
        ? rejectPoisson(mean, random)
        : Math.rint(mean * (1 + random.nextGaussian() / Math.sqrt(mean)));
  }

  /** Returns the binomial quantile, in a time that grows with its value. */
  static double invertBinomial(double n, double p, double probability) {
    double odds = p / (1 - p);
    double u = probability;
    double k = 0;
    for (double mass = Math.exp(n * Logarithms.ofOnePlus(-p)); u > mass && mass > 0 && k < n; k++) {
      u -= mass;
      mass *= odds * (n - k) / (k + 1);
    }
    return k;
  }

  /** Hörmann's algorithm BTRS, which holds for p up to a half. */
  private static double rejectBinomial(double n, double p, RandomGenerator random) {
    double sd = Math.sqrt(n * p * (1 - p));
    if (sd * sd > LARGEST_VARIANCE) {
      return Math.rint(n * p + sd * random.nextGaussian());
    }
    double b = 1.15 + 2.53 * sd;
    double a = -0.0873 + 0.0248 * b + 0.01 * p;
    while (true) {
      double u = random.nextDouble() - 0.5;
      double v = random.nextDouble();
      double edge = 0.5 - Math.abs(u);
      double k = Math.floor((2 * a / edge + b) * u + n * p + 0.5);
      if (edge >= 0.07 && v <= 0.92 - 4.2 / b) {
        return k;
      }
      if (k >= 0 && k <= n) {
        double mode = Math.floor((n + 1) * p);
        double logRatio =
            (k - mode) * Math.log(p / (1 - p))
                - logFactorialRatio(k, mode)
                - logFactorialRatio(n - k, n - mode);
        if (Math.log(v * (2.83 + 5.1 / b) * sd / (a / (edge * edge) + b)) <= logRatio) {
          return k;
        }
      }
    }
  }

  /** Hörmann's algorithm PTRS. */
  private static double rejectPoisson(double mean, RandomGenerator random) {
    double b = 0.931 + 2.53 * Math.sqrt(mean);
    double a = -0.059 + 0.02483 * b;
    while (true) {
      double u = random.nextDouble() - 0.5;
      double v = random.nextDouble();
      double edge = 0.5 - Math.abs(u);
      double k = Math.floor((2 * a / edge + b) * u + mean + 0.43);
      if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) {
        return k;
      }
      if (k >= 0
          && Math.log(v * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b))
              <= k * Math.log(mean) - mean - Logarithms.ofGamma(k + 1)) {
        return k;
      }
    }
  }

  /** log(k! / m!), without the cancellation of two large logarithms. */
  private static double logFactorialRatio(double k, double m) {
    return k < m
        ? -logFactorialRatio(m, k)
        : Logarithms.ofRisingRatio(m + 1, k - m) + (k - m) * Math.log(m + 1);
  }
}
