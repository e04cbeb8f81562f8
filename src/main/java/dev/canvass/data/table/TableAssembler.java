package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellStore;
import dev.canvass.data.table.cells.PackedLongs;
import dev.canvass.data.table.file.FileRow;
import dev.canvass.data.table.file.Remark;
import dev.canvass.input.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Makes a table of all of a file's rows. */
final class TableAssembler {
  private final TableBody body;
  private final FileFormat format;
  private final MissingMarks missingMarks;
  private final List<ColumnBuilder> columns = new ArrayList<>();
  private final PackedLongs rowNumbers = new PackedLongs();

  private TableAssembler(TableBody body, FileFormat format) {
    this.body = body;
    this.format = format;
    this.missingMarks = new MissingMarks(format.missingMarks());
    for (int c = 0; c < body.names().size(); c++) {
      Map<String, String> labels = format.usesValueLabels() ? body.rows().valueLabels(c) : Map.of();
      columns.add(new ColumnBuilder(c, missingMarks, labels));
    }
  }

  static Table assemble(TableBody body, FileFormat format) throws IOException {
    TableAssembler assembler = new TableAssembler(body, format);
    for (FileRow row = body.next(); row != null; row = body.next()) {
      assembler.add(row);
    }
    return assembler.build();
  }

  static InputException withoutRows(String source) {
    return new InputException(source + " has a header but no rows. Add the data.");
  }

  /** A row of totals would count as a cluster, and double the population. */
  static InputException rowOfTotals(String source, String label, long row, long rowBefore) {
    return new InputException(
        "%s, row %d is the last and has \"%s\", like a row of totals. Remove it, or give the format setting last_row = %d. If it is data, give last_row = %d."
            .formatted(source, row, label, rowBefore, row));
  }

  private void add(FileRow row) {
    rowNumbers.add(body.numberOf(row));
    for (Remark.OnCell each : row.remarks()) {
      if (each.column() < columns.size()) {
        columns.get(each.column()).remark(each.remark(), each.subject());
      }
    }
    for (ColumnBuilder column : columns) {
      column.add(row);
    }
  }

  private List<CellStore> stores() {
    List<CellStore> stores = columns.stream().map(ColumnBuilder::store).toList();
    if (!missingMarks.hasNumbers()) {
      return stores;
    }
    List<Notation> notations = DecimalMarks.settle(stores, format, body.convention());
    return IntStream.range(0, columns.size())
        .mapToObj(c -> missingMarks.withoutNumbers(stores.get(c), notations.get(c)))
        .toList();
  }

  private Table build() {
    if (rowNumbers.size() == 0) {
      throw withoutRows(body.source());
    }
    List<CellStore> stores = stores();
    List<Notation> notations = DecimalMarks.settle(stores, format, body.convention());
    if (format.lastRow().isEmpty() && !body.kind().describesItself()) {
      stores.forEach(this::refuseTotals);
    }
    List<ColumnCells> cells =
        IntStream.range(0, columns.size())
            .filter(c -> !body.names().get(c).isEmpty() || stores.get(c).templates() > 1)
            .mapToObj(
                c ->
                    columns
                        .get(c)
                        .build(
                            body.names().get(c),
                            stores.get(c),
                            notations
                                .get(c)
                                .noting(body.rows().notice(c))
                                .withStataWeeks(body.rows().hasStataWeeks(c))))
            .toList();
    return new Table(Origin.of(body.source(), body.advice(), rowNumbers), cells);
  }

  private void refuseTotals(CellStore column) {
    int last = column.rows() - 1;
    if (last > 0 && Labels.isTotal(column.text(last)) && column.counts()[column.code(last)] == 1) {
      throw rowOfTotals(
          body.source(), column.text(last), rowNumbers.get(last), rowNumbers.get(last - 1));
    }
  }
}
