package dev.canvass.model.sample;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Formula;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.ResponseSettings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sample as it was drawn, with the rows that the model cannot use.
 *
 * @param fitted the places among these rows of those that the model uses
 * @param y {@code [response][row]}; NaN where missing
 * @param trials as {@link Sample#trials}
 */
public record AllRows(Table table, int[] fitted, double[][] y, double[][] trials) {
  public static final int UNKNOWN = -1;

  /** Reads the sample for direct estimates alone, which use every row that has a response. */
  public static AllRows withoutModel(
      Table table,
      Formula formula,
      Map<String, ResponseSettings> given,
      Consumer<String> warnings) {
    List<ResponseScale> scales =
        SampleTable.scales(table, formula.responses(), LeftSide.settings(formula, given));
    double[][] y = scales.stream().map(scale -> scale.values(table)).toArray(double[][]::new);
    return new AllRows(
        table, SampleTable.answered(table, y, warnings), y, SampleTable.trials(table, scales));
  }

  /**
   * The rows that have a response, and that the model leaves out for lack of a covariate, an
   * exposure or a usable error.
   */
  public int[] incomplete() {
    return answered(y).filter(row -> Arrays.binarySearch(fitted, row) < 0).toArray();
  }

  /** Each row's occasion, or {@link #UNKNOWN} where it has none that the model has. */
  public int[] occasions(Roles roles, Sample sample) {
    return occasions(roles.occasion(), sample.layout().occasions());
  }

  /**
   * Each row's place among the occasions' labels, or {@link #UNKNOWN}. Without a column, every row
   * is in the first.
   */
  public int[] occasions(@Nullable String column, List<String> labels) {
    return column == null
        ? new int[table.rows()]
        : table.codes(column, UNKNOWN, cells -> cells.occasionsAmong(labels));
  }

  /** Returns those of the given rows that have a value in each of the columns. */
  public int[] having(int[] rows, List<String> columns) {
    List<Column> cells = columns.stream().map(table::column).toList();
    return Arrays.stream(rows)
        .filter(row -> cells.stream().noneMatch(column -> column.isMissing(row)))
        .toArray();
  }

  /** Returns all the rows that have a value in each of the columns. */
  public int[] having(List<String> columns) {
    return having(IntStream.range(0, table.rows()).toArray(), columns);
  }

  /** Returns the rows that have a response, and whose domain is {@link #UNKNOWN}. */
  public int[] unplaced(int[] domains) {
    return answered(y).filter(row -> domains[row] == UNKNOWN).toArray();
  }

  /** The rows that have a value of at least one response. */
  static IntStream answered(double[][] y) {
    return IntStream.range(0, y[0].length)
        .filter(row -> Arrays.stream(y).anyMatch(values -> !Double.isNaN(values[row])));
  }
}
