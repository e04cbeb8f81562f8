package dev.canvass.population.statistic;

import dev.canvass.math.Vectors;
import dev.canvass.model.ResponsePattern;
import dev.canvass.population.frame.Attributes;
import dev.canvass.population.statistic.Placement.DomainRange;
import dev.canvass.population.statistic.Quantities.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns the filled-in values of one draw into its row of quantities. */
public final class Tally {
  /**
   * An indicator, and the series that share its sums.
   *
   * @param thresholdColumn the place of its own among the attributes', or -1
   */
  private record Measure(Indicator.Additive indicator, int thresholdColumn, Series[] series) {}

  private final Quantities quantities;
  private final Measure[][] measuresOfResponse;
  private final ValueStore store;
  private final boolean needsValues;
  private final double[] weighted;
  private double[] row = {};

  /** For batches of up to so many units. */
  public Tally(Quantities quantities, int mostUnits) {
    this.weighted = new double[mostUnits];
    this.quantities = quantities;
    this.store = new ValueStore(quantities);
    this.needsValues = quantities.needsValues();
    this.measuresOfResponse = new Measure[quantities.layout.responses().size()][];
    Arrays.setAll(measuresOfResponse, this::measures);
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

      for (Measure measure : measuresOfResponse[pattern.response[item]]) {
        boolean plain =
            placement.weights().length == 0
                || (placement.countsAreTotals() && pattern.isDiscrete(item));
        for (DomainRange range : placement.ranges()) {
          Attributes.Values own = range.attributes().get(pattern.wave[item]);
          double threshold = own.threshold(measure.thresholdColumn());
          double sum =
              own.members()
                  * (plain
                      ? measure.indicator().sum(values[item], range.from(), range.to(), threshold)
                      : weightedSum(
                          measure.indicator(),
                          values[item],
                          placement.weights(),
                          range,
                          threshold));
          int[] cells = range.cells()[pattern.wave[item]];
          for (Series series : measure.series()) {
            if (cells[series.breakdown()] >= 0) {
              row[series.start() + cells[series.breakdown()]] += sum;
            }
          }
        }
      }
    }
    store.add(placement, values);
  }

  /**
   * Completes the row once all batches are in, given the units in each {@code [breakdown][cell]}.
   */
  public void finish(double[][] sizes) {
    if (needsValues) {
      store.sort(
          (response, breakdown, cell, sorted, n) ->
              quantities.setOrdered(row, response, breakdown, cell, each -> each.of(sorted, n)));
      store.sumAtMedians(row, quantities.medians(row));
      store.evaluateCustom(row);
    }
    quantities.divideSums(row, sizes);
  }

  /** The values since {@link #begin}, for a slice whose row is completed elsewhere. */
  public ValueStore values() {
    return store;
  }

  private double weightedSum(
      Indicator.Additive indicator,
      double[] values,
      double[] weights,
      DomainRange range,
      double threshold) {
    boolean linear = indicator.isLinear();
    for (int unit = range.from(); unit < range.to(); unit++) {
      weighted[unit] =
          weights[unit]
              * (linear ? values[unit] : indicator.sum(values, unit, unit + 1, threshold));
    }
    return Vectors.sum(weighted, range.from(), range.to());
  }

  private Measure[] measures(int response) {
    Map<Indicator.Additive, List<Series>> shared = new LinkedHashMap<>();
    for (Series series : quantities.series) {
      if (series.response() == response && series.indicator() instanceof Indicator.Additive sum) {
        shared
            .computeIfAbsent(sum.isLinear() ? Indicator.Sum.TOTAL : sum, key -> new ArrayList<>())
            .add(series);
      }
    }
    return shared.entrySet().stream()
        .map(
            entry ->
                new Measure(
                    entry.getKey(),
                    quantities.thresholdColumns.indexOf(entry.getKey().relativeTo()),
                    entry.getValue().toArray(Series[]::new)))
        .toArray(Measure[]::new);
  }
}
