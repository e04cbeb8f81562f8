package dev.canvass.population.statistic;

import dev.canvass.math.GridSort;
import dev.canvass.model.Layout;
import dev.canvass.model.ResponsePattern;
import dev.canvass.population.statistic.Placement.DomainRange;
import dev.canvass.population.statistic.Quantities.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One draw's values, for the indicators that are not sums. A unit is kept once for each of its
 * members. A response is sorted once, and each domain then takes its own values in that order.
 */
public final class ValueStore {
  /** Takes the first n of a cell's values of a response, in ascending order. */
  @FunctionalInterface
  public interface SortedCells {
    void accept(int response, int breakdown, int cell, double[] sorted, int n);
  }

  /** Neighbouring values that lie in the same cells, by breakdown. */
  private record Run(int from, int to, int[] cells) {}

  private final Layout layout;
  private final List<Series> series;
  private final List<OccasionValues> occasions;

  /** {@code [response]}: the breakdowns that have an {@link Indicator.Ordered} of it. */
  private final int[][] ordered;

  private final GridSort sorter = new GridSort();
  private double[] sorted = {};
  private int[] runOfValue = {};

  /** {@code [breakdown][cell][unit]}. */
  private final double[][][] ofCell;

  public ValueStore(Quantities quantities) {
    this.layout = quantities.layout;
    this.series =
        quantities.series.stream().filter(each -> each.indicator().needsValues()).toList();
    this.occasions =
        IntStream.range(0, series.isEmpty() ? 0 : layout.occasions().size())
            .mapToObj(OccasionValues::new)
            .toList();
    this.ordered = new int[layout.responses().size()][];
    Arrays.setAll(ordered, quantities::orderedBreakdowns);
    this.ofCell = new double[quantities.breakdowns.size()][][];
    Arrays.setAll(
        ofCell, g -> new double[series.isEmpty() ? 0 : quantities.breakdowns.get(g).cells()][0]);
  }

  /** How many doubles one store may hold for each member and occasion of the population. */
  public int valuesPerUnit() {
    return series.isEmpty()
        ? 0
        : 4
            + 2 * occasions.get(0).outcomes.length
            + (int)
                series.stream().mapToInt(Series::breakdown).filter(g -> g > 0).distinct().count();
  }

  void clear() {
    for (OccasionValues occasion : occasions) {
      occasion.size = 0;
      occasion.runs.clear();
    }
  }

  void add(Placement placement, double[][] values) {
    if (series.isEmpty()) {
      return;
    }
    ResponsePattern pattern = placement.pattern();
    for (DomainRange range : placement.ranges()) {
      for (int wave = 0; wave < range.cells().length; wave++) {
        occasions.get(pattern.occasions[wave]).append(pattern, range, wave, values);
      }
    }
  }

  /** Hands over each cell that has units and an {@link Indicator.Ordered}. */
  public void sort(SortedCells receiver) {
    for (OccasionValues occasion : occasions) {
      for (int response = 0; occasion.size > 0 && response < ordered.length; response++) {
        if (ordered[response].length > 0) {
          occasion.sort(response, receiver);
        }
      }
    }
  }

  /** Adds to a row's sums of each {@link Indicator.AtMedian}, given {@link Quantities#medians}. */
  public void sumAtMedians(double[] row, double[] medians) {
    for (Series each : series) {
      if (each.indicator() instanceof Indicator.AtMedian relative) {
        for (OccasionValues own : occasions) {
          if (own.size > 0) {
            double median = medians[layout.outcome(own.occasion, each.response())];
            own.sum(each, relative.measure(), relative.threshold(median), row);
          }
        }
      }
    }
  }

  void evaluateCustom(double[] row) {
    for (Series each : series) {
      if (each.indicator() instanceof Indicator.Custom custom) {
        for (OccasionValues occasion : occasions) {
          occasion.forEachCell(
              each.breakdown(),
              (units, cell) -> row[each.start() + cell] = custom.function().applyAsDouble(units));
        }
      }
    }
  }

  /** The values of one occasion's units. */
  private final class OccasionValues {
    private final int occasion;
    private final int[] outcomes;

    /** {@code [outcome][unit]}. */
    private final double[][] values = new double[layout.outcomes()][0];

    private final List<Run> runs = new ArrayList<>();
    private int size;

    OccasionValues(int occasion) {
      this.occasion = occasion;
      this.outcomes =
          IntStream.range(0, layout.outcomes())
              .filter(outcome -> series.stream().anyMatch(each -> reads(each, outcome)))
              .toArray();
    }

    private boolean reads(Series each, int outcome) {
      return each.response() == Quantities.ALL_RESPONSES
          ? layout.panel() || layout.occasionOf(outcome) == occasion
          : outcome == layout.outcome(occasion, each.response());
    }

    void append(ResponsePattern pattern, DomainRange range, int wave, double[][] batch) {
      int count = range.to() - range.from();
      int end = size + count * (int) range.attributes().get(wave).members();
      for (int outcome : outcomes) {
        if (values[outcome].length < end) {
          values[outcome] = Arrays.copyOf(values[outcome], end + size / 2);
        }
        int item = pattern.itemOf(outcome);
        if (item < 0) {
          Arrays.fill(values[outcome], size, end, Double.NaN);
        }
        for (int at = size; item >= 0 && at < end; at += count) {
          System.arraycopy(batch[item], range.from(), values[outcome], at, count);
        }
      }
      if (end > size) {
        runs.add(new Run(size, end, range.cells()[wave]));
        size = end;
      }
    }

    void sort(int response, SortedCells receiver) {
      if (sorted.length < size) {
        sorted = new double[size];
        runOfValue = new int[size];
      }
      double[] own = values[layout.outcome(occasion, response)];
      if (ordered[response].length == 1) {
        sorter.sort(own, size, sorted);
      } else {
        for (int r = 0; r < runs.size(); r++) {
          Arrays.fill(runOfValue, runs.get(r).from(), runs.get(r).to(), r);
        }
        sorter.sort(own, size, sorted, runOfValue);
      }
      for (int breakdown : ordered[response]) {
        if (breakdown == 0) {
          receiver.accept(response, 0, occasion, sorted, size);
        } else {
          deal(response, breakdown, receiver);
        }
      }
    }

    private void deal(int response, int breakdown, SortedCells receiver) {
      double[][] cells = ofCell[breakdown];
      int[] sizes = new int[cells.length];
      int[] cellOfRun = new int[runs.size()];
      for (int r = 0; r < cellOfRun.length; r++) {
        Run run = runs.get(r);
        cellOfRun[r] = run.cells()[breakdown];
        if (cellOfRun[r] >= 0) {
          sizes[cellOfRun[r]] += run.to() - run.from();
        }
      }
      for (int cell = 0; cell < cells.length; cell++) {
        cells[cell] = cells[cell].length < sizes[cell] ? new double[sizes[cell]] : cells[cell];
        sizes[cell] = 0;
      }
      for (int i = 0; i < size; i++) {
        int cell = cellOfRun[runOfValue[i]];
        if (cell >= 0) {
          cells[cell][sizes[cell]++] = sorted[i];
        }
      }
      for (int cell = 0; cell < cells.length; cell++) {
        if (sizes[cell] > 0) {
          receiver.accept(response, breakdown, cell, cells[cell], sizes[cell]);
        }
      }
    }

    void sum(Series each, ThresholdMeasure measure, double threshold, double[] row) {
      double[] own = values[layout.outcome(occasion, each.response())];
      for (Run run : runs) {
        int cell = run.cells()[each.breakdown()];
        if (cell >= 0) {
          row[each.start() + cell] += measure.sum(own, run.from(), run.to(), threshold);
        }
      }
    }

    void forEachCell(int breakdown, ObjIntConsumer<Indicator.UnitValues> receiver) {
      runs.stream()
          .filter(run -> run.cells()[breakdown] >= 0)
          .collect(Collectors.groupingBy(run -> run.cells()[breakdown]))
          .forEach(
              (cell, own) -> receiver.accept(new CellValues(layout, occasion, own, values), cell));
    }
  }

  private record CellValues(Layout layout, int occasion, List<Run> runs, double[][] byOutcome)
      implements Indicator.UnitValues {
    @Override
    public int size() {
      return runs.stream().mapToInt(run -> run.to() - run.from()).sum();
    }

    @Override
    public double[] values(int outcome) {
      if (byOutcome[outcome].length == 0) {
        throw new IllegalArgumentException(
            "Only in a panel do units have values on other occasions.");
      }
      double[] values = new double[size()];
      int at = 0;
      for (Run run : runs) {
        System.arraycopy(byOutcome[outcome], run.from(), values, at, run.to() - run.from());
        at += run.to() - run.from();
      }
      return values;
    }
  }
}
