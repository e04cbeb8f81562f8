package dev.canvass.formula;

import dev.canvass.input.InputException;
import dev.canvass.table.Column;
import dev.canvass.table.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The rows of a table that have a value in each of some columns.
 *
 * @param rows their positions in the whole table
 * @param notice how many rows were left out for each column, if any were
 */
public record CompleteRows(Table table, int[] rows, Optional<String> notice) {
  public static CompleteRows of(Table whole, List<String> columnNames) {
    List<Column> columns = columnNames.stream().distinct().map(whole::column).toList();
    BitSet complete = new BitSet();
    complete.set(0, whole.rows());
    for (Column column : columns) {
      for (int row = 0; row < whole.rows(); row++) {
        if (column.isMissing(row)) {
          complete.clear(row);
        }
      }
    }
    int[] rows = complete.stream().toArray();
    if (rows.length == whole.rows()) {
      return new CompleteRows(whole, rows, Optional.empty());
    }
    List<String> causes = new ArrayList<>();
    for (Column column : columns) {
      int[] missing = IntStream.range(0, whole.rows()).filter(column::isMissing).toArray();
      if (missing.length > 0) {
        causes.add(
            "%d without \"%s\" (first at row %d)"
                .formatted(missing.length, column.name(), whole.rowNumber(missing[0])));
      }
    }
    String notice =
        "%d of the %d rows of %s are left out of the fit: %s."
            .formatted(
                whole.rows() - rows.length,
                whole.rows(),
                whole.source(),
                String.join(", ", causes));
    if (rows.length == 0) {
      throw new InputException(notice + " Fill those cells in, or remove the terms.");
    }
    return new CompleteRows(whole.select(rows), rows, Optional.of(notice));
  }
}
