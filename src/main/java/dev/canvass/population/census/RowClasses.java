package dev.canvass.population.census;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import dev.canvass.formula.CompleteRows;
import dev.canvass.numerics.math.Ordering;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a census's rows into classes. The rows of a class have the same labels, as written, and
 * lack the same values. An incomplete row with a sampled unit's id is a class of its own, so that
 * it can be traced.
 *
 * @param labels the columns of groups, domains, the occasion and members
 * @param needed all that a complete row has
 * @param unit the column of ids, where the census's are used
 */
public record RowClasses(
    List<String> labels, List<String> needed, @Nullable String unit, Set<String> sampledIds)
    implements Serializable {
  /** The rows of each class, ascending. */
  int[][] rowsByClass(Table table) {
    int[] gaps = new int[table.rows()];
    Map<List<String>, Integer> known = new HashMap<>();
    List<Column> columns = needed.stream().map(table::column).toList();
    Column ids = unit == null ? null : table.column(unit);
    CompleteRows.incomplete(table, needed).stream()
        .forEach(
            row ->
                gaps[row] =
                    known.computeIfAbsent(gaps(columns, ids, row), key -> known.size() + 1));
    int[][] keys =
        Stream.concat(
                labels.stream().map(name -> table.column(name).writtenCodes()), Stream.of(gaps))
            .toArray(int[][]::new);
    return Ordering.runs(Ordering.by(keys), keys);
  }

  /** A number for each of some rows, which is the same for a class in any table. */
  int[] hashes(Table table, int[] rows) {
    int[] hashes = new int[rows.length];
    for (String name : labels) {
      Column column = table.column(name);
      Arrays.setAll(hashes, i -> 31 * hashes[i] + column.asWritten(rows[i]).hashCode());
    }
    return hashes;
  }

  private List<String> gaps(List<Column> columns, @Nullable Column ids, int row) {
    return Stream.concat(
            Stream.of(ids != null && sampledIds.contains(ids.text(row)) ? ids.text(row) : ""),
            columns.stream().filter(column -> column.isMissing(row)).map(Column::name))
        .toList();
  }
}
