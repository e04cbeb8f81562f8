package dev.canvass.numerics.diagnostics;

import dev.canvass.numerics.math.Exponential;
import dev.canvass.numerics.math.RadixSort;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/**
 * Pareto-smoothed importance sampling (Vehtari et al. 2024) for nearly independent draws. The
 * largest ratios are replaced by the quantiles of a generalised Pareto distribution fitted to them.
 *
 * @param weights the draws' smoothed weights, which sum to 1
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
    double[] weights = relativeExponentials(logRatios, Vectors.max(logRatios, 0, n));
    int length = (int) Math.ceil(Math.min(0.2 * n, 3 * Math.sqrt(n)));
    double k =
        length < LEAST_TAIL
            ? Double.POSITIVE_INFINITY
            : smoothTail(logRatios, largest(logRatios, length + 1, sorter), weights);
    Vectors.scale(weights, 1 / Vectors.sum(weights, 0, n), n);
    return new ParetoSmoothing(weights, k);
  }

  /** Gives all draws the same weight, with a k that was found elsewhere. */
  public static ParetoSmoothing equal(int draws, double k) {
    double[] weights = new double[draws];
    Arrays.fill(weights, 1.0 / draws);
    return new ParetoSmoothing(weights, k);
  }

  /** log sum w exp(values). */
  public double logMeanExp(double[] values) {
    double largest = Vectors.max(values, 0, values.length);
    return largest + Math.log(mean(relativeExponentials(values, largest)));
  }

  public double mean(double[] values) {
    return Vectors.dot(weights, values, weights.length);
  }

  private static double[] relativeExponentials(double[] logs, double largest) {
    double[] values = new double[logs.length];
    Vectors.setAffine(values, 1, logs, -largest, logs.length);
    Exponential.apply(values, new double[logs.length], logs.length);
    return values;
  }

  /**
   * Returns the places of the {@code count} largest values, in rising order. The values are cut
   * into {@code count} blocks, and only those that reach the least of the blocks' maxima need
   * sorting.
   */
  private static int[] largest(double[] values, int count, RadixSort sorter) {
    int block = values.length / count;
    double floor = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      floor = Math.min(floor, Vectors.max(values, i * block, (i + 1) * block));
    }
    int[] places = new int[values.length];
    int found = 0;
    for (int i = 0; i < values.length; i++) {
      places[found] = i;
      found += values[i] < floor ? 0 : 1;
    }
    double[] candidates = Vectors.pick(values, Arrays.copyOf(places, found));
    int[] order = new int[found];
    sorter.sort(candidates, found, candidates, order);
    return Vectors.pick(places, Arrays.copyOfRange(order, found - count, found));
  }

  /**
   * Smooths the tail's weights and returns k. The first place is that of the ratio just below the
   * tail, and the others are the tail's.
   */
  private static double smoothTail(double[] logRatios, int[] places, double[] weights) {
    int length = places.length - 1;
    double largest = logRatios[places[length]];
    if (!(logRatios[places[1]] < largest)) {
      return Double.POSITIVE_INFINITY;
    }
    double cutoff = Math.exp(logRatios[places[0]] - largest);
    double[] excess = new double[length];
    for (int i = 0; i < length; i++) {
      excess[i] = Math.exp(logRatios[places[i + 1]] - largest) - cutoff;
    }
    double theta = fitTheta(excess);
    double raw = meanLog(excess, theta);
    double sigma = -raw / theta;
    // Ten pseudo-observations at 0.5 steady the estimate.
    double k = (raw * length + 5) / (length + 10);
    if (!Double.isFinite(k)) {
      return Double.POSITIVE_INFINITY;
    }
    for (int i = 0; i < length; i++) {
      double quantile = sigma * Math.expm1(-k * Math.log((length - i - 0.5) / length)) / k;
      weights[places[i + 1]] = Math.min(cutoff + quantile, 1);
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
    double[] weights = relativeExponentials(profile, Vectors.max(profile, 0, points));
    return Vectors.dot(weights, thetas, points) / Vectors.sum(weights, 0, points);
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
