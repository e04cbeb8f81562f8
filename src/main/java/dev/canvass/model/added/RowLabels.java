package dev.canvass.model.added;

import dev.canvass.data.table.Table;
import dev.canvass.formula.CompleteRows;
import dev.canvass.formula.Levels;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Goes through a table by the labels that its rows have in some columns. */
public final class RowLabels {
  private RowLabels() {}

  /**
   * Gives each combination of labels with its rows. A row that lacks one of them is passed over.
   */
  public static void forEach(
      List<String> columns, Table table, BiConsumer<List<String>, int[]> action) {
    if (columns.stream().anyMatch(name -> table.find(name).isEmpty())) {
      return;
    }
    BitSet incomplete = CompleteRows.incomplete(table, columns);
    int[] rows = IntStream.range(0, table.rows()).filter(row -> !incomplete.get(row)).toArray();
    if (rows.length > 0) {
      Levels levels = Levels.of(columns, table.select(rows));
      int[][] members = Ordering.groups(levels.codes(), levels.count());
      for (int level = 0; level < members.length; level++) {
        action.accept(levels.key(level), Vectors.pick(rows, members[level]));
      }
    }
  }
}
