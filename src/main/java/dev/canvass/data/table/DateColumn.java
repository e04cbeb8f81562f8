package dev.canvass.data.table;

import dev.canvass.data.table.cells.DistinctCells;
import dev.canvass.data.table.time.DateUnit;
import dev.canvass.data.table.time.Dates;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Reads a column of dates, with or without the time of day, as numbers. */
public record DateColumn(Column column) {
  /**
   * Empty unless most of the distinct cells are dates and the column has no stated levels. The unit
   * is the second if any cell is written with a time of day.
   */
  public Optional<DateUnit> unit() {
    ColumnCells cells = column.cells().shown();
    if (!column.statedLevels().isEmpty()
        || cells.written.presentTemplates().noneMatch(DateColumn::hasShape)
        || column.distinctCells().texts().mapToInt(this::vote).sum() <= 0) {
      return Optional.empty();
    }
    boolean timed =
        cells.written.presentTemplates().anyMatch(text -> hasShape(text) && text.contains(":"));
    return Optional.of(timed ? DateUnit.SECONDS : DateUnit.DAYS);
  }

  /** The time since 1970 began in UTC, and NaN where a cell is missing. Refuses any other cell. */
  public double[] numbers(DateUnit unit) {
    DistinctCells distinct = column.distinctCells();
    double[] values =
        distinct
            .texts()
            .mapToDouble(text -> Dates.seconds(text, ZoneOffset.UTC) / unit.seconds)
            .toArray();
    double[] numbers = Arrays.stream(distinct.codes()).mapToDouble(code -> values[code]).toArray();
    column.refuse(
        row -> Double.isNaN(numbers[row]) && vote(column.text(row)) < 0,
        row ->
            "is not a date, and the formula reads this column as dates. Write it as"
                + " year-month-day, or leave it empty if it is missing. For labels, write factor()"
                + " in the formula.");
    column.refuse(
        row -> Double.isNaN(numbers[row]) && !column.isMissing(row),
        row ->
            "is a date, but the column does not tell whether the day or the month comes first. Give"
                + " the format setting dates = \"dmy\" or \"mdy\". For labels, write factor() in"
                + " the formula.");
    return numbers;
  }

  private static boolean hasShape(String text) {
    return Dates.hasIsoShape(text) || Dates.hasShape(text);
  }

  /** 1 for a date, 0 for a missing cell, and -1 for any other text. */
  private int vote(String text) {
    if (text.isEmpty()) {
      return 0;
    }
    return Double.isNaN(Dates.seconds(text, ZoneOffset.UTC))
            && Dates.readings(List.of(text), column.cells().notation.dateOrder()).isEmpty()
        ? -1
        : 1;
  }
}
