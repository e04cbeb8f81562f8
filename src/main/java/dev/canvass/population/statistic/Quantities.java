package dev.canvass.population.statistic;

import dev.canvass.model.Layout;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.frame.SamplingFrame;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What the fill-in computes at each draw, and where each value lies in that draw's row. */
public final class Quantities {
  public static final int ALL_RESPONSES = -1;

  /**
   * One indicator of one response in every cell of a breakdown.
   *
   * @param start the place of the first cell
   */
  public record Series(Indicator indicator, int response, int breakdown, int start) {}

  /**
   * A way of splitting the units into sums, which several series may share.
   *
   * @param thresholdColumn the place of the units' own thresholds among the attributes, or -1
   * @param linear whether the values themselves are summed
   */
  public record Split(int breakdown, int thresholdColumn, boolean linear) {}

  public final Layout layout;
  final List<Breakdown> breakdowns;
  private final List<String> thresholdColumns;
  public final List<Series> series = new ArrayList<>();
  private final List<Series> published;
  private final Map<Series, Indicator> negativeShares = new LinkedHashMap<>();
  private int width;

  /** The mean comes first, and each request also gives the whole population's value. */
  public Quantities(Layout layout, List<Request> requests, SamplingFrame frame) {
    this.layout = layout;
    this.breakdowns = frame.breakdowns();
    this.thresholdColumns = frame.attributes().thresholdColumns();
    IntStream.range(0, layout.responses().size())
        .forEach(response -> add(Indicator.Sum.MEAN, response, 0));
    for (Request request : requests) {
      for (int response : request.responses(layout.responses())) {
        add(request.indicator(), response, 0);
        add(request.indicator(), response, frame.breakdownBy(request.by()));
      }
    }
    this.published = List.copyOf(series);
    for (Series each : published) {
      Indicator indicator = each.indicator();
      if (indicator instanceof Indicator.Ratio) {
        add(Indicator.Sum.TOTAL, each.response(), each.breakdown());
        add(Indicator.Sum.TOTAL, denominator(each), each.breakdown());
      } else if (indicator instanceof Indicator.AtMedian) {
        add(Indicator.Quantile.MEDIAN, each.response(), 0);
      } else if (each.breakdown() == 0 && indicator.measuresInequality()) {
        Series share =
            add(new Indicator.AtValue(ThresholdMeasure.SHARE_BELOW, 0), each.response(), 0);
        negativeShares.putIfAbsent(share, indicator);
      }
    }
  }

  /** The series that were asked for. */
  public List<Series> published() {
    return published;
  }

  /** The whole population's share below 0 of each response, with a measure of its inequality. */
  public Map<Series, Indicator> negativeShares() {
    return negativeShares;
  }

  public int width() {
    return width;
  }

  /** Whether some indicator needs the units' values together, and not merely sums of them. */
  public boolean needsValues() {
    return series.stream().anyMatch(each -> each.indicator().needsValues());
  }

  /** Whether all follow from the totals of the values themselves. */
  public boolean areLinear() {
    return series.stream()
        .map(Series::indicator)
        .allMatch(each -> each instanceof Indicator.Sum || each instanceof Indicator.Ratio);
  }

  /** The splits that the {@link Indicator.Additive} series need. */
  public List<Split> splits() {
    return series.stream()
        .filter(each -> each.indicator() instanceof Indicator.Additive)
        .map(this::splitOf)
        .distinct()
        .toList();
  }

  public Split splitOf(Series additive) {
    return new Split(
        additive.breakdown(),
        thresholdColumns.indexOf(additive.indicator().relativeTo()),
        additive.indicator() instanceof Indicator.Sum);
  }

  /** The breakdowns into domains for which some indicator needs the units' values together. */
  public int[] domainsNeedingValues() {
    return series.stream()
        .filter(each -> each.breakdown() > 0 && each.indicator().needsValues())
        .mapToInt(Series::breakdown)
        .distinct()
        .toArray();
  }

  /** The breakdowns that have an {@link Indicator.Ordered} of a response. The whole is first. */
  public int[] orderedBreakdowns(int response) {
    return series.stream()
        .filter(
            each -> each.response() == response && each.indicator() instanceof Indicator.Ordered)
        .mapToInt(Series::breakdown)
        .distinct()
        .sorted()
        .toArray();
  }

  /** Writes the value of each {@link Indicator.Ordered} of a response in a cell. */
  public void setOrdered(
      double[] row,
      int response,
      int breakdown,
      int cell,
      ToDoubleFunction<Indicator.Ordered> value) {
    for (Series each : series) {
      if (each.response() == response
          && each.breakdown() == breakdown
          && each.indicator() instanceof Indicator.Ordered ordered) {
        row[each.start() + cell] = value.applyAsDouble(ordered);
      }
    }
  }

  /** The whole population's median of each outcome, where a row has it. */
  public double[] medians(double[] row) {
    double[] medians = new double[layout.outcomes()];
    for (Series each : series) {
      if (each.breakdown() == 0 && each.indicator().equals(Indicator.Quantile.MEDIAN)) {
        for (int occasion = 0; occasion < layout.occasions().size(); occasion++) {
          medians[layout.outcome(occasion, each.response())] = row[each.start() + occasion];
        }
      }
    }
    return medians;
  }

  /**
   * Turns a draw's sums into means and ratios, given the units in each {@code [breakdown][cell]}.
   */
  public void divideSums(double[] row, double[][] sizes) {
    for (Series each : series) {
      if (each.indicator() instanceof Indicator.AtMedian
          || (each.indicator() instanceof Indicator.Additive sum && sum.averages())) {
        double[] size = sizes[each.breakdown()];
        for (int cell = 0; cell < size.length; cell++) {
          row[each.start() + cell] /= size[cell];
        }
      }
    }
    divideTotals(row);
  }

  /** Writes a draw's ratios from its totals. */
  public void divideTotals(double[] row) {
    for (Series ratio : published) {
      if (ratio.indicator() instanceof Indicator.Ratio) {
        int above = start(Indicator.Sum.TOTAL, ratio.response(), ratio.breakdown());
        int below = start(Indicator.Sum.TOTAL, denominator(ratio), ratio.breakdown());
        for (int cell = 0; cell < breakdowns.get(ratio.breakdown()).cells(); cell++) {
          row[ratio.start() + cell] = row[above + cell] / row[below + cell];
        }
      }
    }
  }

  /** The response that a ratio divides by. */
  public int denominator(Series ratio) {
    return Request.place(ratio.indicator().relativeTo(), layout.responses());
  }

  public Optional<Series> find(Indicator indicator, int response, int breakdown) {
    return series.stream()
        .filter(each -> each.equals(new Series(indicator, response, breakdown, each.start())))
        .findFirst();
  }

  int start(Indicator indicator, int response, int breakdown) {
    return find(indicator, response, breakdown).orElseThrow().start();
  }

  private Series add(Indicator indicator, int response, int breakdown) {
    Optional<Series> known = find(indicator, response, breakdown);
    if (known.isPresent()) {
      return known.get();
    }
    Series added = new Series(indicator, response, breakdown, width);
    series.add(added);
    width = Math.addExact(width, breakdowns.get(breakdown).cells());
    return added;
  }
}
