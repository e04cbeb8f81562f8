package dev.canvass.diagnostics;

import dev.canvass.math.Exponential;
import dev.canvass.math.RadixSort;
import dev.canvass.math.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Pareto-smoothed importance sampling (Vehtari et al. 2024) for nearly independent draws. The
 * largest ratios are replaced by the quantiles of a generalised Pareto distribution fitted to them.
 *
 * @param weights they sum to 1
 * @param k the fitted shape; infinite where no tail could be fitted
 */
public record ParetoSmoothing(double[] weights, double k) {
  private static final int LEAST_TAIL = 5;

  /** The shape beyond which the estimates from this many draws cannot be trusted. */
  public static double limit(int draws) {
    return Math.min(1 - 1 / Math.log10(draws), 0.7);
  }

  public static ParetoSmoothing of(double[] logRatios, RadixSort sorter) {
    int n = logRatios.length;
    double[] sorted = new double[n];
    sorter.sort(logRatios, n, sorted);
    double largest = sorted[n - 1];
    double[] weights = new double[n];
    Arrays.setAll(weights, i -> logRatios[i] - largest);
    Exponential.apply(weights, new double[n], n);
    int length = (int) Math.ceil(Math.min(0.2 * n, 3 * Math.sqrt(n)));
    double k = Double.POSITIVE_INFINITY;
    if (length >= LEAST_TAIL && sorted[n - length] < largest) {
      k = smoothTail(logRatios, sorted, length, weights);
    }
    double total = Vectors.sum(weights, 0, n);
    for (int i = 0; i < n; i++) {
      weights[i] /= total;
    }
    return new ParetoSmoothing(weights, k);
  }

  /** log sum w exp(values). */
  public double logMeanExp(double[] values) {
    double largest = Arrays.stream(values).max().orElseThrow();
    double[] terms = new double[values.length];
    Arrays.setAll(terms, i -> values[i] - largest);
    Exponential.apply(terms, new double[terms.length], terms.length);
    return largest + Math.log(mean(terms));
  }

  public double mean(double[] values) {
    return Vectors.dot(weights, values, weights.length);
  }

  private static double smoothTail(
      double[] logRatios, double[] sorted, int length, double[] weights) {
    int n = sorted.length;
    int first = n - length;
    double cutoff = Math.exp(sorted[first - 1] - sorted[n - 1]);
    double[] excess = new double[length];
    Arrays.setAll(excess, i -> Math.exp(sorted[first + i] - sorted[n - 1]) - cutoff);
    double theta = fitTheta(excess);
    double raw = meanLog(excess, theta);
    double sigma = -raw / theta;
    // Ten pseudo-observations at 0.5 steady the estimate.
    double k = (raw * length + 5) / (length + 10);
    if (!Double.isFinite(k)) {
      return Double.POSITIVE_INFINITY;
    }
    int[] tail =
        IntStream.range(0, n)
            .filter(i -> logRatios[i] >= sorted[first])
            .boxed()
            .sorted(Comparator.comparingDouble(i -> logRatios[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int i = 0; i < length; i++) {
      double quantile = sigma * Math.expm1(-k * Math.log1p(-(i + 0.5) / length)) / k;
      weights[tail[tail.length - length + i]] = Math.min(cutoff + quantile, 1);
    }
    return k;
  }

  /**
   * Zhang and Stephens (2009): the mean of theta = -k / sigma over a grid, by profile likelihood.
   */
  private static double fitTheta(double[] x) {
    int n = x.length;
    int points = 30 + (int) Math.sqrt(n);
    double quartile = x[(int) (n / 4.0 + 0.5) - 1];
    double[] thetas = new double[points];
    double[] profile = new double[points];
    for (int j = 0; j < points; j++) {
      thetas[j] = 1 / x[n - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile);
      double k = meanLog(x, thetas[j]);
      profile[j] = n * (Math.log(-thetas[j] / k) - k - 1);
    }
    double largest = Arrays.stream(profile).max().orElseThrow();
    Arrays.setAll(profile, j -> Math.exp(profile[j] - largest));
    return Vectors.dot(profile, thetas, points) / Vectors.sum(profile, 0, points);
  }

  /** The mean of log(1 - theta x), with one logarithm for many factors. */
  private static double meanLog(double[] x, double theta) {
    double log = 0;
    double product = 1;
    for (double value : x) {
      product *= 1 - theta * value;
      if (product > 1e50 || product < 1e-50) {
        log += Math.log(product);
        product = 1;
      }
    }
    return (log + Math.log(product)) / x.length;
  }
}
