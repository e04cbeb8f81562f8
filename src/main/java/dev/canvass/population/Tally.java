package dev.canvass.population;

import dev.canvass.math.Vectors;
import dev.canvass.population.Quantities.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Turns the filled-in values of one draw into its row of quantities. */
final class Tally {
  /** An indicator, and the series that share its sums. */
  private record Measure(Indicator.Additive indicator, Series[] series) {}

  private final Quantities quantities;
  private final Measure[][] measuresOfResponse;
  private final ValueStore store;
  private final double[] weighted = new double[Block.MOST_UNITS];
  private double[] row = {};

  Tally(Quantities quantities) {
    this.quantities = quantities;
    this.store = new ValueStore(quantities);
    this.measuresOfResponse = new Measure[quantities.layout.responses().size()][];
    Arrays.setAll(measuresOfResponse, this::measures);
  }

  /** Later blocks add to this row. */
  void begin(double[] target) {
    row = target;
    store.clear();
  }

  /** Takes a block's values, as {@code [item][unit]}. */
  void add(Block block, double[][] values) {
    Sheet sheet = block.sheet;
    for (int item = 0; item < sheet.items; item++) {
      double[] column = values[item];
      if (block.weights.length > 0) {
        Vectors.multiply(weighted, column, block.weights, block.units);
        column = weighted;
      }
      for (Measure measure : measuresOfResponse[sheet.response[item]]) {
        for (Block.Span span : block.spans) {
          double sum = measure.indicator().sum(column, span.from(), span.to());
          int[] cells = span.cells()[sheet.visit[item]];
          for (Series series : measure.series()) {
            if (cells[series.grouping()] >= 0) {
              row[series.start() + cells[series.grouping()]] += sum;
            }
          }
        }
      }
    }
    store.add(block, values);
  }

  /** Completes the row once all blocks are in, given the units in each {@code [grouping][cell]}. */
  void finish(double[][] sizes) {
    for (Series series : quantities.series) {
      if (series.indicator() instanceof Indicator.Additive sum && sum.averages()) {
        double[] size = sizes[series.grouping()];
        for (int cell = 0; cell < size.length; cell++) {
          row[series.start() + cell] /= size[cell];
        }
      }
    }
    store.evaluate(row);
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
        .map(entry -> new Measure(entry.getKey(), entry.getValue().toArray(Series[]::new)))
        .toArray(Measure[]::new);
  }
}
