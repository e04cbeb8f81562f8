package dev.canvass.numerics.diagnostics;

import dev.canvass.numerics.math.RadixSort;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/** Descriptive statistics of an array, as R defines them. */
public final class Moments {
  private Moments() {}

  /** Returns the mean. A second pass makes it exact for a constant array. */
  public static double mean(double[] values) {
    double first = Vectors.sum(values, 0, values.length) / values.length;
    double correction = 0;
    for (double value : values) {
      correction += value - first;
    }
    return Double.isFinite(first) ? first + correction / values.length : first;
  }

  public static double variance(double[] values) {
    return covariance(values, values);
  }

  public static double sd(double[] values) {
    return Math.sqrt(variance(values));
  }

  public static double covariance(double[] a, double[] b) {
    double meanA = mean(a);
    double meanB = a == b ? meanA : mean(b);
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - meanA) * (b[i] - meanB);
    }
    return sum / (a.length - 1);
  }

  /** Returns NaN if either array is constant. */
  public static double correlation(double[] a, double[] b) {
    return covariance(a, b) / (sd(a) * sd(b));
  }

  /** R's type 7 quantile of sorted values. */
  public static double quantile(double[] sorted, double probability) {
    return quantile(sorted, sorted.length, probability);
  }

  /** R's type 7 quantile of the first n sorted values. */
  public static double quantile(double[] sorted, int n, double probability) {
    double position = probability * (n - 1);
    double below = sorted[(int) position];
    double above = sorted[(int) Math.ceil(position)];
    return below == above ? below : below + (position - (int) position) * (above - below);
  }

  public static double[] sorted(double[] values) {
    double[] sorted = new double[values.length];
    new RadixSort().sort(values, values.length, sorted);
    return sorted;
  }

  /** The chains end to end. */
  public static double[] pool(double[][] chains) {
    double[] pooled = new double[Arrays.stream(chains).mapToInt(chain -> chain.length).sum()];
    int at = 0;
    for (double[] chain : chains) {
      System.arraycopy(chain, 0, pooled, at, chain.length);
      at += chain.length;
    }
    return pooled;
  }
}
