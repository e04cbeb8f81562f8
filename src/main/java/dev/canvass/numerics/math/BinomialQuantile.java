package dev.canvass.numerics.math;

import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * The binomial quantile at Phi(z), in a time that does not grow with the trials. For a standard
 * normal z it is an exact binomial draw, and correlated scores give correlated draws.
 */
public final class BinomialQuantile {
  private static final double LEAST_MEAN_FOR_EXPANSION = 20;

  private BinomialQuantile() {}

  /** The least k with P(K <= k) >= Phi(z), for a whole number of trials. */
  public static double atScore(double trials, double p, double z) {
    if (p > 0.5) {
      return trials - atScore(trials, 1 - p, -z);
    }
    return trials * p < LEAST_MEAN_FOR_EXPANSION
        ? CountVariates.invertBinomial(trials, p, Normal.cdf(z))
        : expand(trials, p, z);
  }

  /** The Cornish-Fisher expansion's floor, and the cdf where its error could change that. */
  private static double expand(double n, double p, double z) {
    double pq = p * (1 - p);
    double sd = Math.sqrt(n * pq);
    double square = z * z;
    double x =
        n * p
            + sd * z
            + (2 + 2 * p + (1 - 2 * p) * square) / 6
            + z * (14 * pq - 2 - (1 + 2 * pq) * square) / (72 * sd);
    double error = (4 + square * (2 + square)) / (40 * n * pq);
    double k = Math.floor(x);
    if (x - k > error && k + 1 - x > error && k >= 0 && k <= n) {
      return k;
    }
    k = Math.min(Math.max(k, 0), n);
    while (k < n && !reaches(k, n, p, z)) {
      k++;
    }
    while (k > 0 && reaches(k - 1, n, p, z)) {
      k--;
    }
    return k;
  }

  /** Whether P(K <= k) >= Phi(z), from whichever tail keeps its precision. */
  private static boolean reaches(double k, double n, double p, double z) {
    return z < 0
        ? RegularizedBeta.complement(p, k + 1, n - k) >= Normal.cdf(z)
        : RegularizedBeta.value(p, k + 1, n - k) <= Normal.cdf(-z);
  }
}
