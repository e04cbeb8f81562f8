package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.numerics.diagnostics.KernelDensity;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A density in the compact form that the page draws, with a 95% interval to shade.
 *
 * @param data [from, step, lower, upper, the probability of each step in parts of 100,000], and
 *     then any {@link DisplayUnit#ticks}
 * @param outside the probability beyond the range that is drawn
 */
record Curve(List<Object> data, double outside) {
  private static final double PARTS = 100_000;

  /** Empty where the draws have no density. */
  static Optional<Curve> of(double[] draws, double lower, double upper, int points) {
    if (!KernelDensity.exists(draws)) {
      return Optional.empty();
    }
    KernelDensity density = KernelDensity.of(draws, points);
    int[] masses =
        Arrays.stream(density.heights())
            .mapToInt(height -> (int) Math.round(height * density.step() * PARTS))
            .toArray();
    return Optional.of(
        new Curve(
            List.of(density.from(), density.step(), lower, upper, masses), density.outside()));
  }

  /** Whether the row's draws have a density, and are those of its interval. */
  static boolean exists(Results results, EstimateRow row) {
    return !Benchmarking.fixes(row)
        && !Benchmarking.widens(results, row)
        && KernelDensity.exists(results.draws(row));
  }

  /** Empty unless it {@link #exists}. */
  static Optional<Curve> of(Results results, EstimateRow row, int points) {
    if (!exists(results, row)) {
      return Optional.empty();
    }
    DisplayUnit unit = Wording.of(results).unit(row.target());
    return of(results.draws(row), row.lower(), row.upper(), points)
        .map(
            curve ->
                unit.symbol().isEmpty()
                    ? curve
                    : new Curve(
                        Stream.concat(curve.data.stream(), Stream.of(unit.ticks())).toList(),
                        curve.outside));
  }

  Chart chart() {
    return new Chart("density").with("curve", data);
  }

  /** A sentence to append to a caption, if some draws are too far out to be drawn. */
  String remark() {
    return outside > 0 ? " Share of draws off the axis: " + Rounding.percent(outside) + "." : "";
  }
}
