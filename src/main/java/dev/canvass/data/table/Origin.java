package dev.canvass.data.table;

import dev.canvass.data.table.cells.PackedLongs;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's rows came from, and where its warnings go.
 *
 * @param advice how to correct a header that may have been taken from the wrong row; may be empty
 * @param numbers each stored row's number for the user
 * @param selection the stored row behind each row; null where the table is whole
 * @param checked the checks for warnings that have been made, each of which is made once
 */
record Origin(
    String source,
    String advice,
    PackedLongs numbers,
    Coverage coverage,
    int @Nullable [] selection,
    Consumer<String> warnings,
    Set<String> checked) {
  private static final int MOST_SHOWN = 5;

  /**
   * How the stored rows relate to the file's.
   *
   * @param whole whether the stored rows are all the file's
   * @param standsFor for how many of the file's rows each one does; empty if for itself alone
   * @param unprofiled the columns that may have labels in the file that are not stored
   */
  record Coverage(boolean whole, int[] standsFor, Set<String> unprofiled) {
    static final Coverage WHOLE = new Coverage(true, new int[0], Set.of());
  }

  static Origin of(String source, String advice, PackedLongs numbers) {
    return of(source, advice, numbers, Coverage.WHOLE);
  }

  static Origin of(String source, String advice, PackedLongs numbers, Coverage coverage) {
    return new Origin(
        source, advice, numbers, coverage, null, warning -> {}, ConcurrentHashMap.newKeySet());
  }

  int standsFor(int row) {
    return coverage.standsFor().length == 0 ? 1 : coverage.standsFor()[stored(row)];
  }

  int rows() {
    return selection == null ? numbers.size() : selection.length;
  }

  int stored(int row) {
    return selection == null ? row : selection[row];
  }

  int rowNumber(int row) {
    return (int) numbers.get(stored(row));
  }

  String locate(int row) {
    return source + ", row " + rowNumber(row);
  }

  /** A sentence with the number of offending rows and the first few, or nothing for one row. */
  String tally(int[] offending, IntFunction<String> detail) {
    // A row that stands for several occasions comes up once for each.
    int[] rows =
        IntStream.range(0, offending.length)
            .filter(i -> i == 0 || stored(offending[i]) != stored(offending[i - 1]))
            .map(i -> offending[i])
            .toArray();
    return rows.length < 2
        ? ""
        : " This holds for %s%d rows: %s%s."
            .formatted(
                coverage.whole() ? "" : "at least ",
                rows.length,
                Arrays.stream(rows)
                    .limit(MOST_SHOWN)
                    .mapToObj(row -> rowNumber(row) + detail.apply(row))
                    .collect(Collectors.joining(", ")),
                rows.length > MOST_SHOWN ? " and " + (rows.length - MOST_SHOWN) + " more" : "");
  }

  Origin select(int[] rows) {
    int[] stored = Arrays.stream(rows).map(this::stored).toArray();
    return new Origin(source, advice, numbers, coverage, stored, warnings, checked);
  }

  Origin reportingTo(Consumer<String> listener) {
    return new Origin(
        source, advice, numbers, coverage, selection, listener, ConcurrentHashMap.newKeySet());
  }
}
