package dev.canvass.numerics.math;

import org.apache.commons.math3.primes.Primes;

/**
 * The probability that a multivariate normal vector exceeds a point in every component, by Genz's
 * (1992) separation of variables on a fixed lattice. It is exact in one dimension.
 */
public final class Orthant {
  private static final int POINTS_IN_TWO_DIMENSIONS = 16;
  private static final int POINTS = 128;

  private Orthant() {}

  /**
   * log P(L w >= edges), for standard normal w. It is most accurate with the least likely component
   * first.
   */
  public static double logProbability(double[] lower, double[] edges, int n) {
    double first = Normal.logCdf(-edges[0] / lower[0]);
    if (n == 1) {
      return first;
    }
    int points = n == 2 ? POINTS_IN_TWO_DIMENSIONS : POINTS;
    double[] w = new double[n];
    double sum = 0;
    double weights = 0;
    double largest = Double.NEGATIVE_INFINITY;
    for (int point = 0; point < points; point++) {
      // u = v^2 (3 - 2v) flattens the integrand's ends, where the quantile function is steep.
      double v = (point + 0.5) / points;
      double weight = v * (1 - v);
      double log = 0;
      double logTail = first;
      for (int i = 1; i < n; i++) {
        double u =
            i == 1 ? v * v * (3 - 2 * v) : ((point + 0.5) * Math.sqrt(Primes.nextPrime(i * i))) % 1;
        w[i - 1] = -quantileOfLog(Math.log(u) + logTail);
        logTail = Normal.logCdf((Dense.dot(lower, i * n, w, 0, i) - edges[i]) / lower[i * n + i]);
        log += logTail;
      }
      if (log > largest) {
        sum *= Math.exp(largest - log);
        largest = log;
      }
      sum += weight * Math.exp(log - largest);
      weights += weight;
    }
    return first + largest + Math.log(sum / weights);
  }

  private static double quantileOfLog(double logProbability) {
    return logProbability > -700
        ? Normal.quantile(Math.exp(logProbability))
        : -Math.sqrt(-2 * logProbability - Math.log(-4 * Math.PI * logProbability));
  }
}
