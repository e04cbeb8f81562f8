package dev.canvass.numerics.diagnostics;

import dev.canvass.numerics.math.Normal;

/**
 * A density estimate on an even grid, by a normal kernel of Silverman's width.
 *
 * @param outside the probability beyond the grid; with the heights times the step, it sums to 1
 */
public record KernelDensity(double from, double step, double[] heights, double outside) {
  /** The kernel is negligible beyond this many widths. */
  private static final double REACH = 4;

  /** Draws that agree to this share of their size differ by rounding alone. */
  private static final double RESOLUTION = 1e-12;

  /**
   * Draws this close share a kernel at their mean, which changes a height by about 1e-4 of itself.
   */
  private static final double BINS_PER_WIDTH = 16;

  /** Runs of sorted draws. Each has its first draw's place, and a last start ends the last run. */
  private record Bins(int count, int[] starts, double[] means) {
    static Bins of(double[] sorted, double widest) {
      int[] starts = new int[sorted.length + 1];
      double[] means = new double[sorted.length];
      int count = 0;
      for (int end = 0; end < sorted.length; starts[++count] = end) {
        double least = sorted[end];
        double excess = 0;
        for (; end < sorted.length && sorted[end] - least <= widest; end++) {
          excess += sorted[end] - least;
        }
        means[count] = least + excess / (end - starts[count]);
      }
      return new Bins(count, starts, means);
    }
  }

  /** Whether the draws have a density: they vary, and their variance is finite. */
  public static boolean exists(double[] draws) {
    double sd = Moments.sd(draws);
    return Double.isFinite(sd) && sd > RESOLUTION * Math.abs(draws[0]);
  }

  /** Silverman's (1986) rule, 0.9 min(sd, IQR / 1.34) n^(-1/5), as R's bw.nrd0. */
  public static double width(double[] sorted) {
    double sd = Moments.sd(sorted);
    double spread =
        Math.min(sd, (Moments.quantile(sorted, 0.75) - Moments.quantile(sorted, 0.25)) / 1.34);
    return 0.9 * (spread > 0 ? spread : sd) * Math.pow(sorted.length, -0.2);
  }

  /**
   * The density of draws for which one {@link #exists}. Each height is the mean over its step of
   * the grid, so no probability is lost however coarse the grid is. Where a few draws lie very far
   * out, the grid stops short of them.
   */
  public static KernelDensity of(double[] draws, int points) {
    if (points < 2 || !exists(draws)) {
      throw new IllegalArgumentException("A density needs a grid, and finite draws that vary.");
    }
    double[] sorted = Moments.sorted(draws);
    double width = width(sorted);
    double low = Moments.quantile(sorted, 0.01);
    double high = Moments.quantile(sorted, 0.99);
    double margin = high > low ? high - low : Double.POSITIVE_INFINITY;
    double from = Math.max(sorted[0], low - margin) - REACH * width;
    double step =
        (Math.min(sorted[sorted.length - 1], high + margin) + REACH * width - from) / (points - 1);
    double[] heights = new double[points];
    Bins bins = Bins.of(sorted, width / BINS_PER_WIDTH);
    int passed = 0;
    double before = 0;
    double first = 0;
    for (int edge = 0; edge <= points; edge++) {
      double x = from + (edge - 0.5) * step;
      while (passed < bins.count && bins.means[passed] < x - REACH * width) {
        passed++;
      }
      double below = bins.starts[passed];
      for (int i = passed; i < bins.count && bins.means[i] < x + REACH * width; i++) {
        below +=
            (bins.starts[i + 1] - bins.starts[i]) * Normal.roughCdf((x - bins.means[i]) / width);
      }
      if (edge > 0) {
        heights[edge - 1] = (below - before) / (sorted.length * step);
      } else {
        first = below;
      }
      before = below;
    }
    return new KernelDensity(from, step, heights, 1 - (before - first) / sorted.length);
  }
}
