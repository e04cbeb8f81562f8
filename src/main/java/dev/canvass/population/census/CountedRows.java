package dev.canvass.population.census;

import dev.canvass.data.table.RawRows;
import dev.canvass.numerics.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some of a census's rows, with their counts and their classes.
 *
 * @param counts how many rows each stands for; empty if only itself
 * @param classes each one's place among all the classes; empty until those are known
 */
record CountedRows(RawRows rows, int[] counts, int[] classes) implements Serializable {
  static final int[] NONE = {};

  static CountedRows join(List<CountedRows> parts) {
    return new CountedRows(
        RawRows.join(parts.stream().map(CountedRows::rows).toList()),
        parts.stream().flatMapToInt(part -> Arrays.stream(part.counts)).toArray(),
        parts.stream().flatMapToInt(part -> Arrays.stream(part.classes)).toArray());
  }

  CountedRows select(int[] some) {
    return split(List.of(some)).get(0);
  }

  List<CountedRows> split(List<int[]> parts) {
    List<RawRows> raw = rows.split(parts);
    return IntStream.range(0, parts.size())
        .mapToObj(
            part ->
                new CountedRows(
                    raw.get(part),
                    counts.length == 0 ? NONE : Vectors.pick(counts, parts.get(part)),
                    classes.length == 0 ? NONE : Vectors.pick(classes, parts.get(part))))
        .toList();
  }

  CountedRows inFileOrder() {
    return select(
        IntStream.range(0, rows.rows())
            .mapToLong(row -> (long) rows.rowNumber(row) << Integer.SIZE | row)
            .sorted()
            .mapToInt(both -> (int) both)
            .toArray());
  }
}
