package dev.canvass.population.frame;

import dev.canvass.data.table.Table;
import dev.canvass.formula.CompleteRows;
import dev.canvass.model.added.RowLabels;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Vectors;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the written fixed columns in each area of the population. The last of an area's totals is
 * its number of units.
 *
 * @param count the column of the cells' sizes, if the rows are cells
 */
public record AreaTotals(List<String> areas, @Nullable String count)
    implements PopulationScan<HashMap<List<String>, double[]>> {
  /** The design of so many rows is in memory at once. */
  private static final int CHUNK = 65_536;

  @Override
  public HashMap<List<String>, double[]> of(Table part, SampleTable sample) {
    Table all = EveryOccasion.repeated(part, sample);
    List<String> needed =
        Stream.concat(sample.roles().formula().fixed().columns().stream(), Stream.ofNullable(count))
            .toList();
    BitSet incomplete = CompleteRows.incomplete(all, needed);
    Table table =
        all.select(IntStream.range(0, all.rows()).filter(row -> !incomplete.get(row)).toArray());
    HashMap<List<String>, double[]> totals = new HashMap<>();
    for (int from = 0; from < table.rows(); from += CHUNK) {
      Table chunk =
          table.select(IntStream.range(from, Math.min(from + CHUNK, table.rows())).toArray());
      double[][] x = sample.fixed().matrix(chunk);
      double[] units = count == null ? Vectors.ones(chunk.rows()) : chunk.column(count).numbers();
      RowLabels.forEach(
          areas,
          chunk,
          (area, rows) -> {
            double[] sums = totals.computeIfAbsent(area, key -> new double[x.length + 1]);
            for (int row : rows) {
              for (int c = 0; c < x.length; c++) {
                sums[c] += units[row] * x[c][row];
              }
              sums[x.length] += units[row];
            }
          });
    }
    return totals;
  }

  /**
   * Each area's mean design and then the log of its size, in the order of the labels. The means
   * have single precision, so that they do not depend on how the file was cut into parts.
   */
  public static Map<List<String>, double[]> means(
      List<? extends Map<List<String>, double[]>> parts) {
    Map<List<String>, double[]> totals = new TreeMap<>(Comparator.comparing(List::toString));
    for (Map<List<String>, double[]> part : parts) {
      part.forEach(
          (area, sums) ->
              Vectors.addScaled(
                  totals.computeIfAbsent(area, key -> new double[sums.length]),
                  1,
                  sums,
                  sums.length));
    }
    totals.values().removeIf(sums -> !(sums[sums.length - 1] > 0));
    totals.replaceAll(
        (area, sums) ->
            IntStream.range(0, sums.length)
                .mapToDouble(
                    c ->
                        (float)
                            (c == sums.length - 1
                                ? Math.log(sums[c])
                                : sums[c] / sums[sums.length - 1]))
                .toArray());
    return totals;
  }
}
