package dev.canvass.table;

import dev.canvass.input.InputException;
import dev.canvass.table.cells.CellStore;
import dev.canvass.table.cells.DistinctCells;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One column of text cells, which its user reads as labels or as numbers. */
public final class Column {
  static final int MOST_LABELS = 5_000_000;

  /** How Excel saves a number of twelve digits or more: only six of them are left. */
  private static final Pattern ROUNDED_ID = Pattern.compile("\\d[.,]\\d{1,5}E\\+(?!0\\d|10)\\d\\d");

  private static final Pattern ROUNDED_TEMPLATE = Pattern.compile("1[.,]0{1,5}E\\+00");
  private static final Pattern ROW_NAMES = Pattern.compile("X|Unnamed: 0|\\.\\.\\.1|Obs");

  private final Origin origin;
  private final String name;
  private final ColumnCells cells;

  Column(Origin origin, String name, ColumnCells cells) {
    this.origin = origin;
    this.name = name;
    this.cells = cells;
  }

  /** The name that it was asked for by. The file's header may differ in case and spaces. */
  public String name() {
    return name;
  }

  public int rows() {
    return origin.rows();
  }

  public boolean isMissing(int row) {
    return template(row) == CellStore.MISSING;
  }

  /** Whether it has no name, or numbers the rows under a name that R, pandas or SAS made up. */
  public boolean isRowNames() {
    return name.isEmpty()
        || (ROW_NAMES.matcher(name).matches() && rows() > 0 && text(0).matches("[01]"));
  }

  /**
   * The cell in its plain form: a number with a decimal point and no other marks, a date as
   * year-month-day, and empty where it is missing. A {@link TableBuilder} reads it back the same.
   */
  public String text(int row) {
    return cells.labels().text(origin.stored(row));
  }

  /**
   * Whether the column is meant as numbers: most of its cells are, or most of its distinct cells. A
   * stray word does not turn it into labels; {@link #numbers} then names the cell.
   */
  public boolean looksNumeric() {
    int[] counts = new int[cells.written.templates()];
    IntStream.range(0, rows()).forEach(row -> counts[template(row)]++);
    long numbers = 0;
    long words = 0;
    for (int code = CellStore.MISSING + 1; code < counts.length; code++) {
      if (counts[code] > 0 && Numerals.isMeantAsNumber(cells.written.template(code))) {
        numbers += counts[code];
      } else {
        words += counts[code];
      }
    }
    if (numbers >= words || numbers == 0) {
      return numbers >= words;
    }
    return new DistinctCells(cells.labels(), rows(), origin::stored)
            .texts()
            .mapToInt(text -> text.isEmpty() ? 0 : Numerals.isMeantAsNumber(text) ? 1 : -1)
            .sum()
        > 0;
  }

  /** Whether its cells are TRUE and FALSE, in words. */
  public boolean isLogical() {
    return cells.written.presentTemplates().noneMatch(Numerals::isMeantAsNumber)
        && cells.written.presentTemplates().findAny().isPresent()
        && Truth.describes(cells.written.presentTemplates().toList());
  }

  /** The cells as finite numbers, NaN where missing. TRUE is 1. Refuses any other cell. */
  public double[] numbers() {
    requireSettled();
    double[] numbers = new double[rows()];
    if (isLogical()) {
      Arrays.setAll(
          numbers, row -> isMissing(row) ? Double.NaN : Truth.isTrue(written(row)) ? 1 : 0);
      return numbers;
    }
    Arrays.setAll(numbers, row -> cells.number(origin.stored(row)));
    refuse(row -> Double.isNaN(numbers[row]) && !isMissing(row), row -> whyNoNumber(written(row)));
    refuse(
        row -> Double.isInfinite(numbers[row]),
        row -> "is infinite. Correct it, or leave the cell empty if it is missing.");
    return numbers;
  }

  /** The cells as labels in their natural order. Refuses a missing cell. */
  public Factor factor() {
    DistinctCells distinct = distinct();
    if (distinct.size() > MOST_LABELS) {
      throw new InputException(
          "%s has %d different labels, and the limit is %d. Check that it is the right column, or merge labels."
              .formatted(place(), distinct.size(), MOST_LABELS));
    }
    Factor factor = Factor.of(distinct.texts().toList(), distinct.codes());
    warnOnce(
        "lookalikes",
        () ->
            Labels.lookalikes(factor.levels())
                .map(
                    pair ->
                        "the labels %s differ only by zero padding, case, spaces or a last point, and count as different. If they are the same, write them one way."
                            .formatted(Spelling.list(pair))));
    return factor;
  }

  /** The cells as occasions: in the given order, or if that is empty in the order of time. */
  public Factor occasions(List<String> order) {
    Occasions occasions = new Occasions(this);
    return order.isEmpty() ? occasions.inTrueOrder() : occasions.inOrder(order);
  }

  /** Each row's place among some occasions, however it spells them, or -1 where it has another. */
  public int[] occasionsAmong(List<String> occasions) {
    return new Occasions(this).among(occasions);
  }

  /** A code from 0 for each row, the same where the labels are. Refuses a missing cell. */
  public int[] distinctCodes() {
    return distinct().codes();
  }

  /** Each row's place among some labels, or -1 where it has another. Refuses a missing cell. */
  public int[] codesAmong(List<String> labels) {
    requireLabels();
    return Factor.positions(IntStream.range(0, rows()).mapToObj(this::text), labels);
  }

  /** Refuses a missing cell. */
  public void requireComplete() {
    refuse(
        this::isMissing,
        row ->
            "is missing. Every row needs a value here: fill it in"
                + (looksNumeric() ? "." : ", with a label other than NA or a point."));
  }

  /**
   * Refuses the rows that offend, if any do, with their number and the first few. The text is about
   * the first, and continues after its value.
   */
  public void refuse(IntPredicate offends, IntFunction<String> causeAndRemedy) {
    int[] rows = IntStream.range(0, rows()).filter(offends).toArray();
    if (rows.length > 0) {
      throw problem(
          rows[0],
          causeAndRemedy.apply(rows[0])
              + origin.tally(
                  rows, row -> isMissing(row) ? "" : " (" + Spelling.quote(written(row)) + ")"));
    }
  }

  /** An error that names the file, row, column and value. The text continues after the value. */
  public InputException problem(int row, String causeAndRemedy) {
    String value = isMissing(row) ? "the value" : Spelling.quote(written(row));
    return new InputException(
        "%s, column \"%s\": %s %s"
            .formatted(origin.locate(row), cells.header, value, causeAndRemedy));
  }

  /** Equal columns have the same rows of the same cells, by whatever name they were found. */
  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean equals(@Nullable Object other) {
    return other instanceof Column column && cells == column.cells && origin == column.origin;
  }

  @Override
  public int hashCode() {
    return cells.hashCode();
  }

  /** Makes a check the first time that it is asked for, on any selection of this column. */
  void warnOnce(String topic, Supplier<Optional<String>> check) {
    if (origin.checked().add(topic + " " + cells.header)) {
      check.get().ifPresent(text -> origin.warnings().accept(place() + ": " + text));
    }
  }

  private DistinctCells distinct() {
    requireLabels();
    return new DistinctCells(cells.labels(), rows(), origin::stored);
  }

  private void requireLabels() {
    requireComplete();
    requireSettled();
    if (cells.written.presentTemplates().anyMatch(ROUNDED_TEMPLATE.asMatchPredicate())) {
      for (int row = 0; row < rows(); row++) {
        if (ROUNDED_ID.matcher(written(row)).matches()) {
          throw problem(
              row,
              "is an id that a spreadsheet has rounded, so different ids may have become one. Save"
                  + " the file again from its source, with this column as text.");
        }
      }
    }
  }

  private void requireSettled() {
    BitSet doubtful = cells.notation.doubtful();
    for (int row = 0; !doubtful.isEmpty() && row < rows(); row++) {
      if (doubtful.get(template(row))) {
        throw problem(
            row,
            "is %s with a decimal point and %s with a decimal comma. Say which with the format setting decimal = \".\" or \",\"."
                .formatted(
                    Numerals.plain(written(row), Numerals.POINT).orElseThrow(),
                    Numerals.plain(written(row), Numerals.COMMA).orElseThrow()));
      }
    }
    if (!cells.notation.notice().isEmpty()) {
      warnOnce("decimal", () -> Optional.of(cells.notation.notice()));
    }
  }

  private String whyNoNumber(String text) {
    if (Numerals.isNumber(text)) {
      return "is not a number with the decimal %s that this column is read with. Correct it, or give the format setting decimal."
          .formatted(cells.notation.decimalMark() == Numerals.POINT ? "point" : "comma");
    }
    if (Numerals.isMeantAsNumber(text)) {
      return "is not a number in plain form. Save the column without signs of percent or money and"
          + " without parentheses.";
    }
    return "is not a number. Correct it, or if it is missing leave it empty or name it in the"
        + " format setting missing. A covariate with labels needs factor() in the formula.";
  }

  private int template(int row) {
    return cells.written.code(origin.stored(row));
  }

  private String written(int row) {
    return cells.written.text(origin.stored(row));
  }

  private String place() {
    return "%s, column \"%s\"".formatted(origin.source(), cells.header);
  }
}
