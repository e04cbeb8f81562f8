package dev.canvass.population;

import dev.canvass.math.RadixSort;
import dev.canvass.population.Quantities.Series;
import dev.canvass.survey.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** One draw's values, kept by cell for the indicators that are not sums. */
final class ValueStore {
  private final Layout layout;
  private final List<Shelf> shelves = new ArrayList<>();
  private final RadixSort sorter = new RadixSort();
  private double[] sorted = {};

  ValueStore(Quantities quantities) {
    this.layout = quantities.layout;
    Map<Integer, List<Series>> byGrouping = new TreeMap<>();
    for (Series series : quantities.series) {
      if (!(series.indicator() instanceof Indicator.Additive)) {
        byGrouping.computeIfAbsent(series.grouping(), grouping -> new ArrayList<>()).add(series);
      }
    }
    byGrouping.forEach(
        (grouping, series) ->
            shelves.add(new Shelf(grouping, quantities.groupings.get(grouping).cells(), series)));
  }

  /** How many doubles one store may hold for each unit and occasion of the population. */
  int valuesPerUnit() {
    return shelves.isEmpty()
        ? 0
        : 3 + shelves.stream().mapToInt(shelf -> 2 * shelf.slotsOfOccasion[0].length).sum();
  }

  void clear() {
    shelves.forEach(shelf -> Arrays.fill(shelf.sizes, 0));
  }

  void add(Block block, double[][] values) {
    for (Shelf shelf : shelves) {
      for (Block.Span span : block.spans) {
        for (int[] cells : span.cells()) {
          if (cells[shelf.grouping] >= 0) {
            shelf.append(cells[shelf.grouping], block.sheet, span, values);
          }
        }
      }
    }
  }

  /** Writes the indicators of every cell that has units. */
  void evaluate(double[] row) {
    for (Shelf shelf : shelves) {
      for (int cell = 0; cell < shelf.sizes.length; cell++) {
        if (shelf.sizes[cell] > 0) {
          shelf.evaluate(cell, row);
        }
      }
    }
  }

  private record CellValues(Layout layout, int occasion, int size, double[][] bySlot)
      implements Indicator.UnitValues {
    @Override
    public double[] values(int slot) {
      if (bySlot[slot].length == 0) {
        throw new IllegalArgumentException(
            "Only in a panel do units have values on other occasions.");
      }
      return Arrays.copyOf(bySlot[slot], size);
    }
  }

  /** The values of one grouping's cells. */
  private final class Shelf {
    private final int grouping;
    private final List<Series> series;
    private final int[][] slotsOfOccasion;
    private final int[] sizes;

    /** {@code [cell][slot][unit]}. */
    private final double[][][] values;

    Shelf(int grouping, int cells, List<Series> series) {
      this.grouping = grouping;
      this.series = series;
      this.sizes = new int[cells];
      this.values = new double[cells][layout.slots()][0];
      this.slotsOfOccasion = new int[layout.occasions().size()][];
      Arrays.setAll(
          slotsOfOccasion,
          occasion ->
              IntStream.range(0, layout.slots())
                  .filter(slot -> series.stream().anyMatch(each -> reads(each, occasion, slot)))
                  .toArray());
    }

    private boolean reads(Series each, int occasion, int slot) {
      return each.response() == Quantities.ALL_RESPONSES
          ? layout.blockOf(layout.occasionOf(slot)) == layout.blockOf(occasion)
          : slot == layout.slot(occasion, each.response());
    }

    void append(int cell, Sheet sheet, Block.Span span, double[][] block) {
      int size = sizes[cell];
      int count = span.to() - span.from();
      for (int slot : slotsOfOccasion[cell % slotsOfOccasion.length]) {
        if (values[cell][slot].length < size + count) {
          values[cell][slot] = Arrays.copyOf(values[cell][slot], size + count + size / 2);
        }
        int item = sheet.itemOf(slot);
        if (item < 0) {
          Arrays.fill(values[cell][slot], size, size + count, Double.NaN);
        } else {
          System.arraycopy(block[item], span.from(), values[cell][slot], size, count);
        }
      }
      sizes[cell] += count;
    }

    void evaluate(int cell, double[] row) {
      int occasion = cell % slotsOfOccasion.length;
      int size = sizes[cell];
      for (int response = Quantities.ALL_RESPONSES;
          response < layout.responses().size();
          response++) {
        boolean isSorted = false;
        for (Series each : series) {
          if (each.response() != response) {
            continue;
          }
          if (each.indicator() instanceof Indicator.Custom custom) {
            row[each.start() + cell] =
                custom
                    .function()
                    .applyAsDouble(new CellValues(layout, occasion, size, values[cell]));
          } else if (each.indicator() instanceof Indicator.Ordered ordered) {
            if (!isSorted) {
              sorted = sorted.length < size ? new double[size] : sorted;
              sorter.sort(values[cell][layout.slot(occasion, response)], size, sorted);
              isSorted = true;
            }
            row[each.start() + cell] = ordered.of(sorted, size);
          }
        }
      }
    }
  }
}
