package dev.canvass.population.statistic;

import dev.canvass.model.Layout;
import dev.canvass.model.ResponsePattern;
import dev.canvass.numerics.math.RadixSort;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.statistic.Placement.Roster;
import dev.canvass.population.statistic.Quantities.Series;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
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

  private final Layout layout;
  private final List<Series> series;
  private final List<OccasionValues> occasions;

  /** {@code [response]}: the breakdowns that have an {@link Indicator.Ordered} of it. */
  private final int[][] ordered;

  private final int[] ofDomains;
  private final RadixSort sorter = new RadixSort();
  private double[] sorted = {};
  private int[] entryOfSorted = {};

  /** {@code [breakdown][cell][unit]}. */
  private final double[][][] ofCell;

  public ValueStore(Quantities quantities) {
    this.layout = quantities.layout;
    this.series =
        quantities.series.stream().filter(each -> each.indicator().needsValues()).toList();
    this.ofDomains = quantities.domainsNeedingValues();
    this.ofCell = new double[quantities.breakdowns.size()][][];
    this.occasions =
        IntStream.range(0, series.isEmpty() ? 0 : layout.occasions().size())
            .mapToObj(OccasionValues::new)
            .toList();
    this.ordered = new int[layout.responses().size()][];
    Arrays.setAll(ordered, quantities::orderedBreakdowns);
    Arrays.setAll(
        ofCell, g -> new double[series.isEmpty() ? 0 : quantities.breakdowns.get(g).cells()][0]);
  }

  /** How many doubles one store may hold for each member and occasion of the population. */
  public int valuesPerUnit() {
    return series.isEmpty() ? 0 : 4 + 2 * (occasions.get(0).outcomes.length + ofDomains.length);
  }

  void clear() {
    for (OccasionValues occasion : occasions) {
      occasion.size = 0;
    }
  }

  void add(Placement placement, double[][] values) {
    ResponsePattern pattern = placement.pattern();
    for (int wave = 0; wave < placement.rosters().length; wave++) {
      occasions.get(pattern.occasions[wave]).append(pattern, placement.rosters()[wave], values);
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

  /** Writes each {@link Indicator.Custom} into a row. The values must be the whole population's. */
  public void evaluateCustom(double[] row) {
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

    /** {@code [breakdown][unit]}, for the breakdowns into domains that need the values. */
    private final int[][] cells = new int[ofCell.length][0];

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

    void append(ResponsePattern pattern, Roster roster, double[][] batch) {
      int end = size + roster.size();
      for (int outcome : outcomes) {
        if (values[outcome].length < end) {
          values[outcome] = Arrays.copyOf(values[outcome], end + size / 2);
        }
        int item = pattern.itemOf(outcome);
        if (item < 0) {
          Arrays.fill(values[outcome], size, end, Double.NaN);
        } else if (roster.units().length == 0) {
          System.arraycopy(batch[item], 0, values[outcome], size, roster.size());
        } else {
          repeat(batch[item], roster.units(), values[outcome]);
        }
      }
      for (int g : ofDomains) {
        if (cells[g].length < end) {
          cells[g] = Arrays.copyOf(cells[g], end + size / 2);
        }
        System.arraycopy(roster.cells()[g], 0, cells[g], size, roster.size());
      }
      size = end;
    }

    private void repeat(double[] batch, int[] units, double[] target) {
      for (int entry = 0; entry < units.length; entry++) {
        target[size + entry] = batch[units[entry]];
      }
    }

    void sort(int response, SortedCells receiver) {
      if (sorted.length < size) {
        sorted = new double[size];
        entryOfSorted = new int[size];
      }
      double[] own = values[layout.outcome(occasion, response)];
      if (ordered[response].length == 1) {
        sorter.sort(own, size, sorted);
      } else {
        sorter.sort(own, size, sorted, entryOfSorted);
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
      double[][] dealt = ofCell[breakdown];
      int[] sizes = new int[dealt.length];
      forEachRun(breakdown, (cell, from, to) -> sizes[cell] += to - from);
      for (int cell = 0; cell < dealt.length; cell++) {
        dealt[cell] = dealt[cell].length < sizes[cell] ? new double[sizes[cell]] : dealt[cell];
        sizes[cell] = 0;
      }
      int[] cellOfEntry = cells[breakdown];
      for (int i = 0; i < size; i++) {
        int cell = cellOfEntry[entryOfSorted[i]];
        if (cell != Placement.NOWHERE) {
          dealt[cell][sizes[cell]++] = sorted[i];
        }
      }
      for (int cell = 0; cell < dealt.length; cell++) {
        if (sizes[cell] > 0) {
          receiver.accept(response, breakdown, cell, dealt[cell], sizes[cell]);
        }
      }
    }

    void sum(Series each, ThresholdMeasure measure, double threshold, double[] row) {
      double[] own = values[layout.outcome(occasion, each.response())];
      forEachRun(
          each.breakdown(),
          (cell, from, to) -> row[each.start() + cell] += measure.sum(own, from, to, threshold));
    }

    void forEachCell(int breakdown, ObjIntConsumer<Indicator.UnitValues> receiver) {
      Map<Integer, IntStream.Builder> entries = new TreeMap<>();
      forEachRun(
          breakdown,
          (cell, from, to) ->
              IntStream.range(from, to)
                  .forEach(entries.computeIfAbsent(cell, key -> IntStream.builder())));
      entries.forEach(
          (cell, own) ->
              receiver.accept(
                  new CellValues(layout, occasion, own.build().toArray(), values), cell));
    }

    private void forEachRun(int breakdown, RunInCell receiver) {
      if (breakdown == 0 && size > 0) {
        receiver.accept(occasion, 0, size);
        return;
      }
      int[] cellOfEntry = cells[breakdown];
      for (int from = 0, to = 0; from < size; from = to) {
        int cell = cellOfEntry[from];
        while (to < size && cellOfEntry[to] == cell) {
          to++;
        }
        if (cell != Placement.NOWHERE) {
          receiver.accept(cell, from, to);
        }
      }
    }
  }

  /** Takes neighbouring values that lie in one cell. */
  @FunctionalInterface
  private interface RunInCell {
    void accept(int cell, int from, int to);
  }

  private record CellValues(Layout layout, int occasion, int[] entries, double[][] byOutcome)
      implements Indicator.UnitValues {

    @Override
    public int size() {
      return entries.length;
    }

    @Override
    public double[] values(int outcome) {
      if (byOutcome[outcome].length == 0) {
        throw new IllegalArgumentException(
            "Only in a panel do units have values on other occasions.");
      }
      return Vectors.pick(byOutcome[outcome], entries);
    }
  }
}
