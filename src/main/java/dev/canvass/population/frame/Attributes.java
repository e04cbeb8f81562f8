package dev.canvass.population.frame;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that tell how a row's units count in a statistic.
 *
 * @param members how many times each row's units count; empty if all count once
 * @param thresholds {@code [column][row]}
 */
public record Attributes(
    @Nullable String membersColumn,
    double[] members,
    List<String> thresholdColumns,
    double[][] thresholds) {
  /**
   * Refuses a bad value in a row that counts.
   *
   * @param thresholds the columns of thresholds, and whether each must be positive
   */
  public static Attributes of(
      Table table, @Nullable String members, Map<String, Boolean> thresholds, IntPredicate counts) {
    return new Attributes(
        members,
        members == null ? new double[0] : members(table.column(members), counts),
        List.copyOf(thresholds.keySet()),
        thresholds.entrySet().stream()
            .map(each -> thresholds(table.column(each.getKey()), each.getValue(), counts))
            .toArray(double[][]::new));
  }

  public double members(int row) {
    return members.length == 0 ? 1 : members[row];
  }

  /** Returns a row's threshold, or NaN if the column is -1. */
  public double threshold(int column, int row) {
    return column < 0 ? Double.NaN : thresholds[column][row];
  }

  Stream<String> columns() {
    return Stream.concat(Stream.ofNullable(membersColumn), thresholdColumns.stream());
  }

  private static double[] members(Column column, IntPredicate counts) {
    double[] numbers = complete(column, counts, "the unit's members");
    column.refuse(
        row -> counts.test(row) && (numbers[row] < 0 || numbers[row] != Math.rint(numbers[row])),
        row ->
            numbers[row] < 0
                ? "is negative, and members is a whole number from 0. Correct it."
                : "is fractional, and members is a whole number from 0, such as a household's"
                    + " persons. Correct it. An equivalence scale belongs in the response.");
    return numbers;
  }

  private static double[] thresholds(Column column, boolean positive, IntPredicate counts) {
    double[] numbers = complete(column, counts, "the unit's threshold");
    column.refuse(
        row -> positive && counts.test(row) && numbers[row] <= 0,
        row ->
            "is not positive, and the poverty gap and severity divide by their threshold. Correct"
                + " it.");
    return numbers;
  }

  private static double[] complete(Column column, IntPredicate counts, String what) {
    double[] numbers = column.numbers();
    column.refuse(
        row -> counts.test(row) && Double.isNaN(numbers[row]),
        row -> "is missing. Fill in " + what + ".");
    return numbers;
  }
}
