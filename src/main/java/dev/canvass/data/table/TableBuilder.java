package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellStore;
import dev.canvass.data.table.cells.PackedLongs;
import java.util.List;
import java.util.stream.IntStream;

/** Collects rows of text, with numbers in their plain form, into a table. It builds once. */
public final class TableBuilder {
  private final String source;
  private final List<String> names;
  private final List<CellStore.Builder> columns;
  private final PackedLongs rowNumbers = new PackedLongs();

  public TableBuilder(String source, List<String> names) {
    this.source = source;
    this.names = names.stream().map(Labels::tidy).toList();
    this.columns = names.stream().map(name -> new CellStore.Builder()).toList();
  }

  /** Adds a row with one cell for each column. */
  public void add(int rowNumber, List<String> cells) {
    rowNumbers.add(rowNumber);
    for (int column = 0; column < columns.size(); column++) {
      columns.get(column).add(Labels.tidy(cells.get(column)));
    }
  }

  public Table build() {
    return new Table(
        Origin.of(source, "", rowNumbers),
        IntStream.range(0, names.size())
            .mapToObj(c -> new ColumnCells(names.get(c), columns.get(c).build(), Notation.PLAIN))
            .toList());
  }
}
