package dev.canvass.table;

import dev.canvass.input.InputException;
import dev.canvass.table.DecimalMarks.Custom;
import dev.canvass.table.cells.CellStore;
import dev.canvass.table.cells.PackedLongs;
import dev.canvass.table.file.FileKind;
import dev.canvass.table.file.Remark;
import dev.canvass.table.file.Row;
import dev.canvass.table.file.Rows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a table of one file's rows, and refuses those that do not fit under its header. */
final class TableAssembler {
  private static final int FIRST_ROWS = 100;

  private final String source;
  private final FileKind kind;
  private final Custom custom;
  private final FileFormat format;
  private final Consumer<String> warnings;
  private final int headerRow;
  private final int lastRow;
  private final MissingMarks missingMarks;
  private final List<String> names = new ArrayList<>();
  private final List<ColumnBuilder> columns = new ArrayList<>();
  private final PackedLongs rowNumbers = new PackedLongs();

  /** The header's fields up to its last name. */
  private int named;

  /** All of the header's fields. */
  private int fields;

  /** The most fields that a row may have: as many as the header or most of the first rows. */
  private int longest;

  private boolean warnedOfNotes;

  TableAssembler(
      String source, FileKind kind, Custom custom, FileFormat format, Consumer<String> warnings) {
    this.source = source;
    this.kind = kind;
    this.custom = custom;
    this.format = format;
    this.warnings = warnings;
    this.headerRow = kind.describesItself() ? 0 : format.headerRow().orElse(0);
    this.lastRow = format.lastRow().orElse(Integer.MAX_VALUE);
    this.missingMarks = new MissingMarks(format.missingMarks());
  }

  Table assemble(Rows rows) throws IOException {
    List<Row> first = new ArrayList<>();
    Row row = next(rows, -1);
    for (; row != null && first.size() < FIRST_ROWS; row = next(rows, row.number())) {
      first.add(row.copy());
    }
    if (first.isEmpty()) {
      throw new InputException(source + " is empty. It needs a header row and rows of data.");
    }
    boolean detected = !kind.describesItself() && headerRow == 0;
    int place = detected ? Header.find(first) : 0;
    Row header = first.get(place);
    if (place > 0) {
      warnings.accept(
          "%s: row %d is taken as the header, and what stands above it is skipped, from %s on. If that is wrong, give the format setting header_row."
              .formatted(source, header.number(), Spelling.quote(firstCell(first.get(0)))));
    }
    List<Row> below = first.subList(place + 1, first.size());
    name(header, below);
    for (int c = 0; c < named; c++) {
      Map<String, String> labels = format.usesValueLabels() ? rows.valueLabels(c) : Map.of();
      columns.add(new ColumnBuilder(c, missingMarks, labels));
    }
    below.forEach(this::add);
    for (; row != null; row = next(rows, row.number())) {
      add(row);
    }
    return build(
        rows,
        detected
            ? " Row %d was taken as the header; the format settings header_row and separator change that."
                .formatted(header.number())
            : "");
  }

  /** Reads nothing past the last row, where a note need not even be valid CSV. */
  private @Nullable Row next(Rows rows, int previous) throws IOException {
    Row row = previous < lastRow ? rows.next() : null;
    while (row != null && row.number() < headerRow) {
      row = rows.next();
    }
    return row == null || row.number() > lastRow ? null : row;
  }

  private void name(Row header, List<Row> below) {
    if (kind == FileKind.TEXT
        && Header.lacksRowNames(header, below, custom == Custom.MOSTLY_POINT)) {
      warnings.accept(
          source
              + " has one field more in its rows than in its header. The first is taken as R's row"
              + " names.");
      names.add("");
    }
    named = names.size() + header.extent();
    fields = names.size() + header.size();
    longest = below.isEmpty() ? fields : Math.max(fields, Header.median(below, Row::size));
    names.addAll(header.cells().subList(0, header.extent()));
  }

  private void add(Row row) {
    if (kind == FileKind.TEXT && !fits(row)) {
      throw new InputException(
          "%s, row %d has %d fields, but the header has %d. %s"
              .formatted(
                  source,
                  row.number(),
                  row.size(),
                  fields,
                  row.size() < named
                      ? "Add the missing fields. For titles or notes around the table, give the"
                          + " format setting header_row or last_row."
                      : "Name every column, and quote each field that holds the separator, such as"
                          + " a number with a comma."));
    }
    if (!warnedOfNotes && row.extent() > named) {
      warnedOfNotes = true;
      warnings.accept(
          "%s, row %d has %s to the right of the last named column. Such cells are not read: check that the row has not slipped."
              .formatted(source, row.number(), Spelling.quote(row.cell(row.extent() - 1))));
    }
    rowNumbers.add(row.number());
    for (Remark.OnCell each : row.remarks()) {
      if (each.column() < named) {
        columns.get(each.column()).remark(each.remark(), each.subject());
      }
    }
    for (ColumnBuilder column : columns) {
      column.add(row);
    }
  }

  /**
   * A row as long as the header may have notes after the last name. Any other must end there, and
   * be no longer than the others: an unquoted separator also leaves a spare empty field, where the
   * last cell is missing.
   */
  private boolean fits(Row row) {
    return row.size() == fields
        || (row.size() >= named && row.extent() <= named && row.size() <= longest);
  }

  private List<CellStore> stores() {
    List<CellStore> stores = columns.stream().map(ColumnBuilder::store).toList();
    if (!missingMarks.hasNumbers()) {
      return stores;
    }
    List<Notation> notations = DecimalMarks.settle(stores, format, custom);
    return IntStream.range(0, named)
        .mapToObj(c -> missingMarks.withoutNumbers(stores.get(c), notations.get(c)))
        .toList();
  }

  private Table build(Rows rows, String advice) {
    if (rowNumbers.size() == 0) {
      throw new InputException(source + " has a header but no rows. Add the data.");
    }
    List<CellStore> stores = stores();
    List<Notation> notations = DecimalMarks.settle(stores, format, custom);
    if (format.lastRow().isEmpty() && !kind.describesItself()) {
      stores.forEach(this::refuseTotals);
    }
    List<ColumnCells> cells =
        IntStream.range(0, named)
            .filter(c -> !names.get(c).isEmpty() || stores.get(c).templates() > 1)
            .mapToObj(
                c ->
                    columns
                        .get(c)
                        .build(
                            names.get(c), stores.get(c), notations.get(c).noting(rows.notice(c))))
            .toList();
    return new Table(Origin.of(source, advice, rowNumbers), cells).reportingTo(warnings);
  }

  /** A row of totals would count as a cluster, and double the population. */
  private void refuseTotals(CellStore column) {
    int last = column.rows() - 1;
    if (last > 0 && Labels.isTotal(column.text(last)) && column.counts()[column.code(last)] == 1) {
      throw new InputException(
          "%s, row %d is the last and has \"%s\", like a row of totals. Remove it, or give the format setting last_row = %d. If it is data, give last_row = %d."
              .formatted(
                  source,
                  rowNumbers.get(last),
                  column.text(last),
                  rowNumbers.get(last - 1),
                  rowNumbers.get(last)));
    }
  }

  private static String firstCell(Row row) {
    return row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
  }
}
