package dev.canvass.population.fill;

import dev.canvass.population.statistic.BlockMeans;
import dev.canvass.population.statistic.Quantities;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What one slice adds to some draws' rows.
 *
 * @param domains {@code [breakdown][domain]}: the census's domains that it has
 * @param draws in any order
 */
record SliceTally(int slice, int[][] domains, List<Draw> draws) implements Serializable {
  /**
   * One draw.
   *
   * @param row over the slice's own domains: the sums, and the ordered indicators of the cells that
   *     lie wholly in it
   * @param parts the values of the other cells, where an ordered indicator needs them
   */
  record Draw(int draw, double[] row, Map<Cell, BlockMeans> parts) implements Serializable {}

  /** One response in one of the census's cells. */
  record Cell(int response, int breakdown, int cell) implements Serializable {}

  /** The place among the census's cells of one of a slice's. */
  static int cellInCensus(int[] domains, int occasions, int cell) {
    return domains[cell / occasions] * occasions + cell % occasions;
  }

  /**
   * The rows of some draws from the first on, with sums still undivided. Slices add up in their
   * order, so it does not matter who made them.
   */
  static double[][] merge(Iterable<SliceTally> tallies, Quantities census, int first, int count) {
    List<SliceTally> sorted = new ArrayList<>();
    tallies.forEach(sorted::add);
    sorted.sort(Comparator.comparingInt(SliceTally::slice));
    double[][] rows = new double[count][census.width()];
    List<Map<Cell, List<BlockMeans>>> parts = new ArrayList<>();
    for (int draw = 0; draw < count; draw++) {
      parts.add(new HashMap<>());
    }
    for (SliceTally tally : sorted) {
      for (Draw draw : tally.draws) {
        tally.add(draw.row(), census, rows[draw.draw() - first]);
        draw.parts()
            .forEach(
                (cell, part) ->
                    parts
                        .get(draw.draw() - first)
                        .computeIfAbsent(cell, key -> new ArrayList<>())
                        .add(part));
      }
    }
    for (int draw = 0; draw < count; draw++) {
      double[] row = rows[draw];
      parts
          .get(draw)
          .forEach(
              (cell, all) -> {
                BlockMeans merged = BlockMeans.merge(all);
                census.setOrdered(
                    row, cell.response(), cell.breakdown(), cell.cell(), each -> each.of(merged));
              });
    }
    return rows;
  }

  /** A slice's row has the census's series in their order, each over its own cells. */
  private void add(double[] own, Quantities census, double[] row) {
    int occasions = census.layout.occasions().size();
    int at = 0;
    for (Quantities.Series series : census.series) {
      int[] ofBreakdown = domains[series.breakdown()];
      for (int cell = 0; cell < ofBreakdown.length * occasions; cell++) {
        row[series.start() + cellInCensus(ofBreakdown, occasions, cell)] += own[at++];
      }
    }
  }
}
