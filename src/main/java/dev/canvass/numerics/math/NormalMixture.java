package dev.canvass.numerics.math;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A mixture of many normal distributions, made cheap to evaluate. Components whose means are within
 * half an sd, and whose sds are within a sixteenth, are merged into one with the same weight, mean
 * and variance. That changes the distribution function by less than 0.0003.
 */
public final class NormalMixture {
  /** Without these bits, a number keeps its exponent and one of sixteen classes. */
  private static final int DROPPED_BITS = 48;

  /** A cell's range of means, in sds. */
  private static final double WIDTH = 0.5;

  /** Merging would not pay with more cells than this for each component. */
  private static final int MOST_CELLS = 4;

  private final double[] weights;
  private final double[] means;
  private final double[] sds;

  private NormalMixture(double[] weights, double[] means, double[] sds) {
    this.weights = weights;
    this.means = means;
    this.sds = sds;
  }

  /** The weights add up to 1, and the sds are positive. */
  public static NormalMixture of(double[] weights, double[] means, double[] sds) {
    int n = means.length;
    double least = Vectors.min(means, 0, n);
    double leastSd = Vectors.min(sds, 0, n);
    int firstClass = classOf(leastSd);
    int classes = classOf(Vectors.max(sds, 0, n)) - firstClass + 1;
    double inClass = Math.floor((Vectors.max(means, 0, n) - least) / (WIDTH * leastSd)) + 1;
    if (!(classes * inClass <= MOST_CELLS * (double) n)) {
      return new NormalMixture(weights, means, sds);
    }
    double[] widths = new double[classes];
    Arrays.setAll(
        widths,
        k ->
            WIDTH
                * Math.max(
                    leastSd, Double.longBitsToDouble((long) (firstClass + k) << DROPPED_BITS)));
    double[] totals = new double[classes * (int) inClass];
    double[] sums = new double[totals.length];
    double[] squares = new double[totals.length];
    for (int i = 0; i < n; i++) {
      int k = classOf(sds[i]) - firstClass;
      double excess = means[i] - least;
      int cell = k + classes * (int) (excess / widths[k]);
      totals[cell] += weights[i];
      sums[cell] += weights[i] * excess;
      squares[cell] += weights[i] * (excess * excess + sds[i] * sds[i]);
    }
    int[] used = IntStream.range(0, totals.length).filter(cell -> totals[cell] > 0).toArray();
    double[] mergedMeans = new double[used.length];
    double[] mergedSds = new double[used.length];
    for (int c = 0; c < used.length; c++) {
      double excess = sums[used[c]] / totals[used[c]];
      mergedMeans[c] = least + excess;
      mergedSds[c] = Math.sqrt(squares[used[c]] / totals[used[c]] - excess * excess);
    }
    return new NormalMixture(Vectors.pick(totals, used), mergedMeans, mergedSds);
  }

  /** The distribution function, with the error of {@link Normal#roughCdf}. */
  public double cdf(double t) {
    double sum = 0;
    for (int c = 0; c < means.length; c++) {
      sum += weights[c] * Normal.roughCdf((t - means[c]) / sds[c]);
    }
    return sum;
  }

  /** The mean of max(0, side (value - t)), where the side is 1 or -1. */
  public double excess(int side, double t) {
    double sum = 0;
    for (int c = 0; c < means.length; c++) {
      sum += weights[c] * sds[c] * Normal.roughExcess(side * (t - means[c]) / sds[c]);
    }
    return sum;
  }

  private static int classOf(double sd) {
    return (int) (Double.doubleToRawLongBits(sd) >>> DROPPED_BITS);
  }
}
