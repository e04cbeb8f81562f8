package dev.canvass.numerics.math;

import java.util.function.DoubleUnaryOperator;

/**
 * The integral and the moments of a density whose log is concave, by the trapezoid rule on a grid
 * that is moved until it just holds the mass.
 */
public record LogConcave(double logIntegral, double mean, double variance) {
  private static final int INTERVALS = 48;
  private static final int MOST_GRIDS = 40;

  /** The density is neglected where its log is this far below the peak. */
  private static final double DEPTH = 14;

  /** Integrates a density. The first grid extends by {@code reach} on each side of the guess. */
  public static LogConcave of(DoubleUnaryOperator logDensity, double guess, double reach) {
    double from = guess - reach;
    double step = 2 * reach / INTERVALS;
    double[] logs = new double[INTERVALS + 1];
    for (int grid = 1; ; grid++) {
      double peak = Double.NEGATIVE_INFINITY;
      for (int i = 0; i <= INTERVALS; i++) {
        logs[i] = logDensity.applyAsDouble(from + i * step);
        peak = Math.max(peak, logs[i]);
      }
      int first = 0;
      int last = INTERVALS;
      while (logs[first] < peak - DEPTH) {
        first++;
      }
      while (logs[last] < peak - DEPTH) {
        last--;
      }
      if ((first > 0 && last < INTERVALS && 2 * (last - first) >= INTERVALS)
          || grid == MOST_GRIDS) {
        return sum(logs, peak, from, step);
      }
      double lower = first == 0 ? -INTERVALS : first - 1.5;
      double upper = last == INTERVALS ? 2 * INTERVALS : last + 1.5;
      from += lower * step;
      step *= (upper - lower) / INTERVALS;
    }
  }

  private static LogConcave sum(double[] logs, double peak, double from, double step) {
    double mass = 0;
    double first = 0;
    double second = 0;
    for (int i = 0; i < logs.length; i++) {
      double height = Math.exp(logs[i] - peak);
      mass += height;
      first += height * i;
      second += height * i * i;
    }
    double mean = first / mass;
    return new LogConcave(
        peak + Math.log(mass * step),
        from + mean * step,
        (second / mass - mean * mean) * step * step);
  }
}
