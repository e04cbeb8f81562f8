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
 * @param domains {@code [breakdown][domain]}: the whole population's domains that it has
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
  record Draw(int draw, double[] row, Map<ResponseCell, BlockMeans> parts)
      implements Serializable {}

  /** One response in one of the whole population's cells. */
  record ResponseCell(int response, int breakdown, int cell) implements Serializable {}

  /** The place among the whole population's cells of one of a slice's. */
  static int cellInWhole(int[] domains, int occasions, int cell) {
    return domains[cell / occasions] * occasions + cell % occasions;
  }

  /**
   * The rows of some draws, with sums still undivided. Slices add up in their order, so it does not
   * matter who made them.
   */
  static double[][] merge(Iterable<SliceTally> tallies, Quantities whole, Round draws) {
    int first = draws.first();
    int count = draws.count();
    List<SliceTally> sorted = new ArrayList<>();
    tallies.forEach(sorted::add);
    sorted.sort(Comparator.comparingInt(SliceTally::slice));
    double[][] rows = new double[count][whole.width()];
    List<Map<ResponseCell, List<BlockMeans>>> parts = new ArrayList<>();
    for (int draw = 0; draw < count; draw++) {
      parts.add(new HashMap<>());
    }
    for (SliceTally tally : sorted) {
      for (Draw draw : tally.draws) {
        tally.add(draw.row(), whole, rows[draw.draw() - first]);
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
                whole.setOrdered(
                    row, cell.response(), cell.breakdown(), cell.cell(), each -> each.of(merged));
              });
    }
    return rows;
  }

  /** A slice's row has the whole population's series in their order, each over its own cells. */
  private void add(double[] own, Quantities whole, double[] row) {
    int occasions = whole.layout.occasions().size();
    int at = 0;
    for (Quantities.Series series : whole.series) {
      for (int domain : domains[series.breakdown()]) {
        for (int occasion = 0; occasion < occasions; occasion++) {
          row[series.start() + domain * occasions + occasion] += own[at++];
        }
      }
    }
  }
}
