package dev.canvass.sample;

import dev.canvass.table.Column;
import dev.canvass.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sample as it was drawn, with the rows that the model cannot use.
 *
 * @param fitted the place here of each row that it does use
 */
public record AllRows(Table table, int[] fitted) {
  public static final int UNKNOWN = -1;

  /** The rows that have a response, and that the model leaves out for lack of a covariate. */
  public int[] incomplete(Roles roles) {
    return answered(
        table,
        IntStream.range(0, table.rows()).filter(row -> Arrays.binarySearch(fitted, row) < 0),
        roles.formula().responses());
  }

  /** Each row's occasion, or {@link #UNKNOWN} where it has none that the model has. */
  public int[] occasions(Roles roles, Sample sample) {
    return roles.occasion() == null
        ? new int[table.rows()]
        : table.codes(
            roles.occasion(), UNKNOWN, cells -> cells.occasionsAmong(sample.layout().occasions()));
  }

  /** Those of some rows that have a value in a column. */
  public int[] having(int[] rows, String column) {
    Column cells = table.column(column);
    return Arrays.stream(rows).filter(row -> !cells.isMissing(row)).toArray();
  }

  /** Those of some rows that have a value of at least one response. */
  static int[] answered(Table table, IntStream rows, List<String> responses) {
    List<Column> columns = responses.stream().map(table::column).toList();
    return rows.filter(row -> !columns.stream().allMatch(column -> column.isMissing(row)))
        .toArray();
  }
}
