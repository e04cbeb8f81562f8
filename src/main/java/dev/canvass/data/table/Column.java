package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellStore;
import dev.canvass.data.table.cells.DistinctCells;
import dev.canvass.input.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One column of text cells, which its user reads as labels or as numbers. */
public final class Column {
  static final int MOST_LABELS = 5_000_000;

  private static final Pattern ROW_NAMES = Pattern.compile("X|Unnamed: 0|\\.\\.\\.1|Obs");

  private final Origin origin;
  private final String name;
  private final ColumnCells cells;
  private final List<String> statedLevels;
  private final ColumnChecks checks;

  Column(Origin origin, String name, ColumnCells cells, List<String> statedLevels) {
    this.origin = origin;
    this.name = name;
    this.cells = cells;
    this.statedLevels = statedLevels;
    this.checks = new ColumnChecks(this, origin, cells);
  }

  /** The name that it was asked for by. The file's header may differ in case and spaces. */
  public String name() {
    return name;
  }

  public int rows() {
    return origin.rows();
  }

  public boolean isMissing(int row) {
    return cells.written.code(origin.stored(row)) == CellStore.MISSING;
  }

  /** Whether it has no name, or numbers the rows under a name that R, pandas or SAS made up. */
  public boolean isRowNames() {
    return name.isEmpty()
        || (ROW_NAMES.matcher(name).matches() && rows() > 0 && text(0).matches("[01]"));
  }

  /**
   * The cell in its plain form: a number with a decimal point and no other marks, a date as
   * year-month-day, a code as its value label, and empty where it is missing. A {@link
   * TableBuilder} reads it back the same, and {@link CodeColumns} keeps the codes.
   */
  public String text(int row) {
    return cells.shown().labels().text(origin.stored(row));
  }

  /**
   * Whether the column is meant as numbers: most of its cells are, or most of its distinct cells. A
   * stray word does not turn it into labels; {@link #numbers} then names the cell. Value labels
   * decide only where every cell has one. A column with stated levels is never numbers.
   */
  public boolean looksNumeric() {
    boolean byLabels =
        cells
            .valueLabels()
            .filter(labels -> labels.holdNumbers || allHaveOneOf(labels))
            .isPresent();
    return statedLevels.isEmpty() && (byLabels ? cells.shown() : cells).looksNumeric(origin);
  }

  /** Whether it has Stata's format for weeks, of which every year has 52. */
  public boolean hasStataWeeks() {
    return cells.notation.stataWeeks();
  }

  /** Whether its cells are TRUE and FALSE, in words. */
  public boolean isLogical() {
    return cells.shown().isLogical();
  }

  /**
   * The cells as finite numbers, NaN where missing. TRUE is 1, and a value label is its code unless
   * it is a number itself. Refuses any other cell.
   */
  public double[] numbers() {
    if (!statedLevels.isEmpty()) {
      throw new InputException(
          "%s is a factor, since its levels are given, but is used as numbers. Put its labels in quotation marks, as in %s == %s, write as.numeric(%s) for the places of its levels, or make it a column of numbers without levels."
              .formatted(place(), name, Spelling.quote(statedLevels.get(0)), name));
    }
    checks.requireNumbers();
    double[] numbers = new double[rows()];
    if (isLogical()) {
      Arrays.setAll(
          numbers, row -> isMissing(row) ? Double.NaN : Truth.isTrue(written(row)) ? 1 : 0);
      return numbers;
    }
    ColumnCells source =
        cells.valueLabels().filter(labels -> labels.holdNumbers).isPresent()
            ? cells.shown()
            : cells;
    Arrays.setAll(numbers, row -> source.number(origin.stored(row)));
    refuse(
        row -> Double.isNaN(numbers[row]) && !isMissing(row),
        row -> checks.whyNoNumber(written(row)));
    refuse(
        row -> Double.isInfinite(numbers[row]),
        row -> "is infinite. Correct it, or leave the cell empty if it is missing.");
    return numbers;
  }

  /**
   * The cells as labels in their stated order, or else their natural one. Refuses a missing cell.
   */
  public Factor factor() {
    DistinctCells distinct = distinct();
    if (distinct.size() > MOST_LABELS) {
      throw new InputException(
          "%s has %d different labels, and the limit is %d. Check that it is the right column, or merge labels."
              .formatted(place(), distinct.size(), MOST_LABELS));
    }
    Factor factor = Factor.of(distinct.texts().toList(), distinct.codes());
    checks.requireOneEncoding(factor);
    warnOnce(
        "lookalikes",
        () ->
            Labels.lookalikes(factor.levels())
                .map(
                    pair ->
                        "the labels %s differ only by zero padding, case, spaces or a last point, and count as different. If they are the same, write them one way."
                            .formatted(Spelling.list(pair))));
    return statedLevels.isEmpty() ? factor : StatedLevels.reorder(factor, this);
  }

  /** The levels that {@link Table#withLevels} gave it, or none. */
  public List<String> statedLevels() {
    return statedLevels;
  }

  /** The levels of its {@link #factor}, with the stated ones that no row has in their places. */
  public List<String> allLevels() {
    return statedLevels.isEmpty() ? factor().levels() : StatedLevels.respelt(factor(), this);
  }

  /** Refuses a label that its stated levels lack, and a missing cell. */
  public void requireStatedLevels() {
    Factor factor = factor();
    int[] places = StatedLevels.places(factor, this);
    refuse(
        row -> places[factor.code(row)] < 0,
        row ->
            "is not among the column's levels. Correct it, or add it to them. "
                + Spelling.suggest(factor.label(row), statedLevels));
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

  /** A code from 0 for each row, the same where the cells are {@link #asWritten written} alike. */
  public int[] writtenCodes() {
    return new DistinctCells(cells.written, rows(), origin::stored).codes();
  }

  /** The cell as the file has it, and empty where it is missing. */
  public String asWritten(int row) {
    return cells.written.text(origin.stored(row));
  }

  /**
   * The distinct labels in all the file's rows, unless there are more than so many, or more than a
   * streamed file keeps track of.
   */
  public Optional<Set<String>> labelsInFile(int most) {
    return origin.coverage().unprofiled().contains(cells.header)
        ? Optional.empty()
        : cells.shown().labels().distinct(most);
  }

  /** Each row's place among some labels, or -1 where it has another. Refuses a missing cell. */
  public int[] codesAmong(List<String> labels) {
    checks.requireLabels();
    return Factor.positions(IntStream.range(0, rows()).mapToObj(this::text), labels);
  }

  /** The value label of a code, where the file has one. */
  public Optional<String> labelOfCode(String code) {
    return cells.valueLabels().map(labels -> labels.byCode.get(code));
  }

  /** Refuses a missing cell. */
  public void requireComplete() {
    checks.tellNotice();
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

  ColumnCells cells() {
    return cells;
  }

  /** Its labels, where a missing cell has the empty one. */
  DistinctCells distinctCells() {
    return new DistinctCells(cells.shown().labels(), rows(), origin::stored);
  }

  /** The same rows of other cells. */
  Column sibling(ColumnCells others) {
    return new Column(origin, others.header, others, List.of());
  }

  /** Makes a check the first time that it is asked for, on any selection of this column. */
  void warnOnce(String topic, Supplier<Optional<String>> check) {
    if (origin.checked().add(topic + " " + cells.header)) {
      check.get().ifPresent(text -> origin.warnings().accept(place() + ": " + text));
    }
  }

  private boolean allHaveOneOf(ValueLabels labels) {
    return IntStream.range(0, rows())
        .filter(row -> !isMissing(row))
        .allMatch(row -> labels.codes.contains(cells.labels().text(origin.stored(row))));
  }

  private DistinctCells distinct() {
    checks.requireLabels();
    return distinctCells();
  }

  private String written(int row) {
    return cells.shown().written.text(origin.stored(row));
  }

  private String place() {
    return "%s, column \"%s\"".formatted(origin.source(), cells.header);
  }
}
