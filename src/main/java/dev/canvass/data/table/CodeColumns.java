package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps value labels in a plain copy of a table, by a column of codes after each labelled one. */
public final class CodeColumns {
  private static final String SUFFIX = " <codes of the value labels>";

  private CodeColumns() {}

  /** The columns to copy. A cell without a label has no code beside it. */
  public static List<Column> beside(List<Column> columns) {
    List<Column> all = new ArrayList<>();
    for (Column column : columns) {
      all.add(column);
      CellStore codes = column.cells().labels();
      Map<String, String> labels = column.cells().codebook().valueLabels();
      if (!labels.isEmpty()) {
        CellStore labelled =
            codes.rewritten(row -> labels.containsKey(codes.text(row)) ? codes.text(row) : "");
        all.add(column.sibling(new ColumnCells(column.name() + SUFFIX, labelled, Notation.PLAIN)));
      }
    }
    return all;
  }

  /** The table that a copy was made from. */
  public static Table joined(Table copy) {
    List<ColumnCells> columns = new ArrayList<>();
    for (Column column : copy.columns()) {
      ColumnCells cells = column.cells();
      columns.add(
          cells.header.endsWith(SUFFIX) ? join(columns.remove(columns.size() - 1), cells) : cells);
    }
    return copy.with(columns);
  }

  private static ColumnCells join(ColumnCells shown, ColumnCells codes) {
    Map<String, String> labels = new HashMap<>();
    CellStore.Builder stored = new CellStore.Builder();
    for (int row = 0; row < shown.written.rows(); row++) {
      String code = codes.written.text(row);
      stored.add(code.isEmpty() ? shown.written.text(row) : code);
      if (!code.isEmpty()) {
        labels.put(code, shown.written.text(row));
      }
    }
    return new ColumnCells(shown.header, stored.build(), Notation.PLAIN)
        .with(() -> Codebook.of(labels));
  }
}
