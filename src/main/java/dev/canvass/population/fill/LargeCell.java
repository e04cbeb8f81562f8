package dev.canvass.population.fill;

import dev.canvass.population.statistic.Indicator;
import java.util.List;

/**
 * The unsampled units of a cell that is large enough for them to be drawn together.
 *
 * @param unit a batch of one of the units
 * @param weight what each of them counts for
 * @param units batches of all the units, for a draw at which they must be drawn singly
 * @param measures what is asked of each item, beside its total
 */
record LargeCell(
    Batch unit, int count, double weight, List<Batch> units, List<List<Measure>> measures) {
  /** A statistic at the threshold that these units have. */
  record Measure(Indicator.Additive indicator, double threshold) {
    static final Measure TOTAL = new Measure(Indicator.Sum.TOTAL, Double.NaN);

    double of(double[] values, int at) {
      return indicator.sum(values, at, at + 1, threshold);
    }
  }
}
