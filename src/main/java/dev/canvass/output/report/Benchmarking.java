package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.numerics.diagnostics.KernelDensity;
import dev.canvass.numerics.diagnostics.Moments;

/** What a benchmark changes in how a row can be shown, in the report and on the console. */
public final class Benchmarking {
  /** Two sds that differ by less than this share differ by rounding alone. */
  private static final double RESOLUTION = 1e-6;

  private Benchmarking() {}

  /** Whether an exact target has left it no sd, or only one of rounding errors. */
  public static boolean fixes(EstimateRow row) {
    return row.isBenchmarked() && row.sd() < noise(row);
  }

  /** The most that the adjustment's rounding errors can amount to; 0 without a benchmark. */
  static double noise(EstimateRow row) {
    return row.isBenchmarked()
        ? RESOLUTION * (row.unadjusted().upper() - row.unadjusted().lower())
        : 0;
  }

  /** The sd that decides a row's decimals. A fixed row keeps those of the model's estimate. */
  public static double roundingScale(EstimateRow row) {
    return fixes(row) ? row.unadjusted().sd() : row.sd();
  }

  /** Whether all its draws are on a target, even one whose error gives it an sd. */
  public static boolean fixesDraws(Results results, EstimateRow row) {
    return fixes(row) || (row.isBenchmarked() && !KernelDensity.exists(results.draws(row)));
  }

  /** Whether its interval includes a target's error, which its draws do not. */
  static boolean widens(Results results, EstimateRow row) {
    return row.isBenchmarked()
        && !fixes(row)
        && Math.abs(Moments.sd(results.draws(row)) - row.sd()) > RESOLUTION * row.sd();
  }
}
