package dev.canvass.data.table;

import dev.canvass.data.table.DecimalMarks.DecimalConvention;
import dev.canvass.data.table.cells.CellStore;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What all the rows of a {@link LargeFile} say of how to read any of them. Decimal marks, dates,
 * truth values and codes are told from a whole column, and a slice must not tell them otherwise.
 */
public final class FileProfile implements Serializable {
  private static final long serialVersionUID = 1;

  private final String source;
  private final FileFormat format;
  private final DecimalConvention convention;
  private final ColumnProfile[] columns;

  /** The places of the columns that {@link RawRows} have. */
  private final int[] kept;

  private long rows;
  private int lastRow;
  private int lastRowButOne;

  /** The profile of one block. */
  FileProfile(
      String source,
      FileFormat format,
      DecimalConvention convention,
      List<ColumnProfile> columns,
      int[] kept,
      RawRows block) {
    this.source = source;
    this.format = format;
    this.convention = convention;
    this.columns = columns.toArray(ColumnProfile[]::new);
    this.kept = kept;
    this.rows = block.rows();
    this.lastRow = block.rowNumber(block.rows() - 1);
    this.lastRowButOne = block.rowNumber(Math.max(0, block.rows() - 2));
  }

  /** Takes in the rows that follow. */
  FileProfile add(FileProfile later) {
    IntStream.range(0, columns.length).forEach(c -> columns[c].add(later.columns[c]));
    rows += later.rows;
    lastRowButOne = later.rows > 1 ? later.lastRowButOne : lastRow;
    lastRow = later.lastRow;
    return this;
  }

  void refuseTotals() {
    for (ColumnProfile column : columns) {
      if (rows > 1 && column.closingTotal().isPresent()) {
        throw TableAssembler.rowOfTotals(
            source, column.closingTotal().get(), lastRow, lastRowButOne);
      }
    }
  }

  /** A table of the kept columns. */
  public Table slice(RawRows some) {
    return table(some, new int[0], false);
  }

  /**
   * A table whose rows stand for so many of the file's each. The columns that were not kept have
   * only their names and their {@link Column#labelsInFile}.
   */
  public Table excerpt(RawRows some, int[] standsFor) {
    return table(some, standsFor, true);
  }

  private Table table(RawRows some, int[] standsFor, boolean allColumns) {
    List<Notation> notations =
        DecimalMarks.settleTallied(
            Arrays.stream(columns).map(column -> column.marks).toList(), format, convention);
    MissingMarks missing = new MissingMarks(format.missingMarks());
    List<ColumnCells> cells = new ArrayList<>();
    for (int c = 0; c < columns.length; c++) {
      int place = Arrays.binarySearch(kept, c);
      if (place >= 0 || (allColumns && !columns[c].name.isEmpty())) {
        CellStore store = withSpecimens(some, place, columns[c]);
        cells.add(
            new ColumnCells(
                columns[c].name,
                place >= 0 && missing.hasNumbers()
                    ? missing.withoutNumbers(store, notations.get(c))
                    : store,
                notations.get(c).noting(columns[c].notice())));
      }
    }
    boolean whole =
        standsFor.length == 0
            ? some.rows() == rows
            : Arrays.stream(standsFor).allMatch(count -> count == 1);
    Set<String> unprofiled =
        IntStream.range(0, columns.length)
            .filter(c -> columns[c].hasMany() && !(whole && Arrays.binarySearch(kept, c) >= 0))
            .mapToObj(c -> columns[c].name)
            .collect(Collectors.toSet());
    return new Table(
        Origin.of(source, "", some.numbers, new Origin.Coverage(whole, standsFor, unprofiled)),
        cells);
  }

  /**
   * The specimens lie beyond the table's rows, where only what looks at a whole column sees them.
   */
  private static CellStore withSpecimens(RawRows some, int place, ColumnProfile column) {
    CellStore.Builder cells =
        place >= 0 ? new CellStore.Builder(some.columns[place]) : new CellStore.Builder();
    if (place < 0) {
      IntStream.range(0, some.rows()).forEach(row -> cells.add(""));
    }
    column.specimens.forEach(cells::add);
    return cells.build();
  }
}
