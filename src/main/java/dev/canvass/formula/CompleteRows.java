package dev.canvass.formula;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The rows of a table that have a value in each of some columns.
 *
 * @param rows their positions in the whole table
 * @param notice how many rows were left out for each column, if any were
 */
public record CompleteRows(Table table, int[] rows, Optional<String> notice) {
  private static final int MOST_SHOWN = 5;

  /** R's constants that may also name a column, and how to write each. */
  private static final Map<String, String> CONSTANTS =
      Map.of("T", "TRUE", "F", "FALSE", "TRUE", "1", "FALSE", "0", "pi", "3.14159265359");

  public static CompleteRows of(Table whole, List<String> columnNames) {
    for (String name : columnNames) {
      if (CONSTANTS.containsKey(name) && whole.find(name).isEmpty()) {
        throw new InputException(
            "%s has no column \"%s\". For R's constant, write %s."
                .formatted(whole.source(), name, CONSTANTS.get(name)));
      }
    }
    BitSet incomplete = incomplete(whole, columnNames);
    int[] rows = IntStream.range(0, whole.rows()).filter(row -> !incomplete.get(row)).toArray();
    if (incomplete.isEmpty()) {
      return new CompleteRows(whole, rows, Optional.empty());
    }
    String notice =
        "%d of the %d rows of %s are left out of the fit: %s."
            .formatted(
                incomplete.cardinality(), whole.rows(), whole.source(), gaps(whole, columnNames));
    if (rows.length == 0) {
      throw new InputException(notice + " Fill those cells in, or remove the terms.");
    }
    return new CompleteRows(whole.select(rows), rows, Optional.of(notice));
  }

  /** The rows that lack a value in some of the columns. */
  public static BitSet incomplete(Table table, List<String> columnNames) {
    BitSet incomplete = new BitSet();
    columnNames.stream()
        .distinct()
        .forEach(name -> missing(table.column(name)).forEach(incomplete::set));
    return incomplete;
  }

  /** For each column, how many rows lack it and the first few. */
  public static String gaps(Table table, List<String> columnNames) {
    List<String> causes = new ArrayList<>();
    for (String name : columnNames.stream().distinct().toList()) {
      int[] missing = missing(table.column(name)).toArray();
      long count = Arrays.stream(missing).mapToLong(table::standsFor).sum();
      if (count > 0) {
        causes.add(
            "%d without \"%s\" (%s %s)"
                .formatted(
                    count,
                    name,
                    count == 1
                        ? "row"
                        : count > missing.length
                            ? "among them rows"
                            : count <= MOST_SHOWN ? "rows" : "first at rows",
                    Arrays.stream(missing)
                        .limit(MOST_SHOWN)
                        .mapToObj(row -> Integer.toString(table.rowNumber(row)))
                        .collect(Collectors.joining(", "))));
      }
    }
    return String.join(", ", causes);
  }

  private static IntStream missing(Column column) {
    return IntStream.range(0, column.rows()).filter(column::isMissing);
  }
}
