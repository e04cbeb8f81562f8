package dev.canvass.data.table;

import dev.canvass.input.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Named columns of equal length that remember where each row came from. */
public final class Table {
  /** R, SAS and Stata put a point or an underscore where a header had a space. */
  private static final Pattern GAPS = Pattern.compile("[\\s\\p{Z}._]+");

  private final Origin origin;
  private final List<ColumnCells> columns;

  /** Columns that come from other files, each as a table of as many rows. */
  private final List<Table> borrowed;

  private final StatedLevels levels;

  Table(Origin origin, List<ColumnCells> columns) {
    this(origin, columns, List.of(), StatedLevels.NONE);
  }

  private Table(
      Origin origin, List<ColumnCells> columns, List<Table> borrowed, StatedLevels levels) {
    this.origin = origin;
    this.columns = columns;
    this.borrowed = borrowed;
    this.levels = levels;
  }

  /** The file's name as the user gave it, or a description of in-memory data. */
  public String source() {
    return origin.source();
  }

  public int rows() {
    return origin.rows();
  }

  /** The number by which the user finds a row: its line in a file, or its position from 1. */
  public int rowNumber(int row) {
    return origin.rowNumber(row);
  }

  /** Whether it was made from all the rows of its file, and not from a slice or an excerpt. */
  public boolean isWhole() {
    return origin.coverage().whole();
  }

  /** For how many of its file's rows a row stands: 1, except in an excerpt. */
  public int standsFor(int row) {
    return origin.standsFor(row);
  }

  /** The file's rows that all of these stand for. */
  public long rowsInFile() {
    return IntStream.range(0, rows()).mapToLong(this::standsFor).sum();
  }

  public List<Column> columns() {
    return Stream.concat(
            columns.stream().map(cells -> column(cells.header, cells)),
            borrowed.stream().flatMap(other -> other.columns().stream()))
        .toList();
  }

  public List<String> names() {
    return columns().stream().map(Column::name).toList();
  }

  /**
   * The column of this name, or else the one whose name differs only in case and spaces. Refuses a
   * name that fits two columns.
   */
  public Optional<Column> find(String name) {
    String wanted = Labels.tidy(name);
    List<ColumnCells> found = named(wanted);
    if (found.size() > 1) {
      throw new InputException(
          "%s has %d columns named \"%s\". Rename or remove all but one."
              .formatted(source(), found.size(), name));
    }
    return found.stream()
        .findFirst()
        .map(cells -> column(wanted, cells))
        .or(() -> borrowed.stream().flatMap(other -> other.find(name).stream()).findFirst());
  }

  /** The column of this name. Refuses a missing one, and suggests the nearest. */
  public Column column(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new InputException(
                    "%s has no column \"%s\". %s%s"
                        .formatted(
                            source(), name, Spelling.suggest(name, names()), origin.advice())));
  }

  /** The given rows, in that order. They keep their row numbers, and no cell is copied. */
  public Table select(int[] rows) {
    return new Table(
        origin.select(rows),
        columns,
        borrowed.stream().map(other -> other.select(rows)).toList(),
        levels);
  }

  /** Codes a column's present cells, for a coding that refuses missing ones. Those get a mark. */
  public int[] codes(String name, int mark, Function<Column, int[]> coding) {
    Column column = column(name);
    int[] present = IntStream.range(0, rows()).filter(row -> !column.isMissing(row)).toArray();
    int[] codes = new int[rows()];
    Arrays.fill(codes, mark);
    if (present.length > 0) {
      int[] found = coding.apply(select(present).column(name));
      IntStream.range(0, present.length).forEach(i -> codes[present[i]] = found[i]);
    }
    return codes;
  }

  /** Each row once for every row of another table, with that row's cell in one of its columns. */
  public Table crossedWith(Table other, String column) {
    int times = other.rows();
    int size = Math.multiplyExact(rows(), times);
    Table repeated = select(IntStream.range(0, size).map(row -> row / times).toArray());
    Table added =
        other
            .with(other.named(Labels.tidy(column)))
            .select(IntStream.range(0, size).map(row -> row % times).toArray());
    return repeated.beside(added);
  }

  /** Its columns and those of another table, which has as many rows. */
  public Table beside(Table other) {
    return new Table(
        origin, columns, Stream.concat(borrowed.stream(), Stream.of(other)).toList(), levels);
  }

  /** Gives a warning about its cells, unless it has been given. */
  public void warnOnce(String text) {
    if (origin.checked().add(text)) {
      origin.warnings().accept(text);
    }
  }

  /** The same table, which tells {@code warnings} of what it finds as its columns are used. */
  public Table reportingTo(Consumer<String> warnings) {
    return new Table(origin.reportingTo(warnings), columns, borrowed, levels);
  }

  /**
   * The same table, for use beside a sample. Where only one of them has value labels for a column,
   * the other may hold either labels or codes, and this table's column reads as the sample's does.
   * It has the same {@link #withLevels stated levels}.
   */
  public Table labelledLike(Table sample) {
    return new Table(
        origin,
        columns.stream().map(cells -> cells.with(() -> sample.matched(cells))).toList(),
        borrowed,
        sample.levels);
  }

  /** The same table, in which these columns are factors with their labels in this order. */
  public Table withLevels(Map<String, List<String>> byColumn) {
    return new Table(origin, columns, borrowed, new StatedLevels(Map.copyOf(byColumn)));
  }

  /** An error that names this table and a row. */
  public InputException problem(int row, String causeAndRemedy) {
    return new InputException(origin.locate(row) + ": " + causeAndRemedy);
  }

  /** Refuses the rows that offend, if any do, as {@link Column#refuse} does. */
  public void refuse(IntPredicate offends, IntFunction<String> causeAndRemedy) {
    int[] rows = IntStream.range(0, rows()).filter(offends).toArray();
    if (rows.length > 0) {
      throw problem(rows[0], causeAndRemedy.apply(rows[0]) + origin.tally(rows, row -> ""));
    }
  }

  /** The same rows of other columns. */
  Table with(List<ColumnCells> others) {
    return new Table(origin, others, borrowed, levels);
  }

  private Column column(String name, ColumnCells cells) {
    return new Column(origin, name, cells, levels.of(cells, this::named));
  }

  private List<ColumnCells> named(String wanted) {
    List<ColumnCells> exact =
        columns.stream().filter(cells -> cells.header.equals(wanted)).toList();
    String folded = fold(wanted);
    return exact.isEmpty()
        ? columns.stream().filter(cells -> fold(cells.header).equals(folded)).toList()
        : exact;
  }

  private Codebook matched(ColumnCells other) {
    List<ColumnCells> own = named(other.header);
    return own.size() == 1 ? LabelMatch.of(other, own.get(0)) : other.codebook();
  }

  private static String fold(String name) {
    return GAPS.matcher(name).replaceAll(" ").toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
  }
}
