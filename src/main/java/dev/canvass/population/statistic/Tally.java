package dev.canvass.population.statistic;

import dev.canvass.model.ResponsePattern;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.statistic.Placement.Ranges;
import dev.canvass.population.statistic.Quantities.Series;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns the filled-in values of one draw into its row of quantities. */
public final class Tally {
  /** An indicator, and the first cells of the series that share its sums. */
  private record SharedSum(Indicator.Additive indicator, int[] starts) {}

  private final Quantities quantities;

  /** {@code [response][split][]}. */
  private final SharedSum[][][] measures;

  private final ValueStore store;
  private final double[] weighted;
  private final double[] reorderedValues;
  private final double[] reorderedWeights;
  private double[] row = {};

  /** Makes the workspace for batches of up to {@code mostUnits} units. */
  public Tally(Quantities quantities, int mostUnits) {
    this.weighted = new double[mostUnits];
    this.reorderedValues = new double[mostUnits];
    this.reorderedWeights = new double[mostUnits];
    this.quantities = quantities;
    this.store = new ValueStore(quantities);
    this.measures = new SharedSum[quantities.layout.responses().size()][][];
    Arrays.setAll(
        measures,
        response ->
            quantities.splits().stream()
                .map(split -> measures(response, split))
                .toArray(SharedSum[][]::new));
  }

  /** Later batches add to this row. */
  public void begin(double[] target) {
    row = target;
    store.clear();
  }

  /** Takes a batch's values, as {@code [item][unit]}. */
  public void add(Placement placement, double[][] values) {
    ResponsePattern pattern = placement.pattern();
    for (int item = 0; item < pattern.items; item++) {

      SharedSum[][] bySplit = measures[pattern.response[item]];
      for (int split = 0; split < bySplit.length; split++) {
        Ranges ranges = placement.ranges()[pattern.wave[item]][split];
        if (bySplit[split].length > 0 && ranges.starts().length > 0) {
          double[] ordered = inOrder(ranges, values[item], reorderedValues);
          double[] weights = inOrder(ranges, placement.weights()[item], reorderedWeights);
          for (SharedSum measure : bySplit[split]) {
            add(measure, ranges, placement.units(), ordered, weights);
          }
        }
      }
    }
    store.add(placement, values);
  }

  /** The values since {@link #begin}, for the statistics that are not sums. */
  public ValueStore values() {
    return store;
  }

  private static double[] inOrder(Ranges ranges, double[] values, double[] workspace) {
    if (ranges.order().length == 0 || values.length == 0) {
      return values;
    }
    Vectors.gather(workspace, values, ranges.order());
    return workspace;
  }

  private void add(SharedSum measure, Ranges ranges, int units, double[] values, double[] weights) {
    for (int range = 0; range < ranges.starts().length; range++) {
      int cell = ranges.cells()[range];
      if (cell == Placement.NOWHERE) {
        continue;
      }
      int from = ranges.starts()[range];
      int to = ranges.end(range, units);
      double threshold = ranges.thresholds()[range];
      double sum =
          weights.length == 0
              ? measure.indicator().sum(values, from, to, threshold)
              : weightedSum(measure.indicator(), values, weights, from, to, threshold);
      for (int start : measure.starts()) {
        row[start + cell] += ranges.members()[range] * sum;
      }
    }
  }

  private double weightedSum(
      Indicator.Additive indicator,
      double[] values,
      double[] weights,
      int from,
      int to,
      double threshold) {
    boolean linear = indicator.isLinear();
    for (int unit = from; unit < to; unit++) {
      weighted[unit] =
          weights[unit]
              * (linear ? values[unit] : indicator.sum(values, unit, unit + 1, threshold));
    }
    return Vectors.sum(weighted, from, to);
  }

  private SharedSum[] measures(int response, Quantities.Split split) {
    Map<Indicator.Additive, IntStream.Builder> shared = new LinkedHashMap<>();
    for (Series series : quantities.series) {
      if (series.response() == response
          && series.indicator() instanceof Indicator.Additive sum
          && quantities.splitOf(series).equals(split)) {
        shared
            .computeIfAbsent(sum.isLinear() ? Indicator.Sum.TOTAL : sum, key -> IntStream.builder())
            .add(series.start());
      }
    }
    return shared.entrySet().stream()
        .map(entry -> new SharedSum(entry.getKey(), entry.getValue().build().toArray()))
        .toArray(SharedSum[]::new);
  }
}
