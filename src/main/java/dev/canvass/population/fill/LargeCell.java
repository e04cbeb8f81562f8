package dev.canvass.population.fill;

import dev.canvass.population.statistic.Indicator;
import java.util.List;

/**
 * So many unsampled units of one cell that it pays to draw them together.
 *
 * @param unit one of them
 * @param units all of them, for a draw at which they must be drawn singly
 * @param measures what is asked of each item, beside its total
 * @param inRatio whether a ratio is asked for, which compares different responses' totals
 */
record LargeCell(
    Batch unit, int count, List<Batch> units, List<List<Measure>> measures, boolean inRatio) {
  /** About where drawing a cell whole takes as long as drawing its units. */
  static final int LEAST_UNITS = 1000;

  /** A statistic at the threshold that these units have. */
  record Measure(Indicator.Additive indicator, double threshold) {
    static final Measure TOTAL = new Measure(Indicator.Sum.TOTAL, Double.NaN);

    double of(double[] values, int at) {
      return indicator.sum(values, at, at + 1, threshold);
    }
  }
}
