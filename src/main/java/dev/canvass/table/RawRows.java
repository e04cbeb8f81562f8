package dev.canvass.table;

import dev.canvass.table.cells.CellStore;
import dev.canvass.table.cells.PackedLongs;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Some rows of a {@link LargeFile} as they were written, in a form that can be stored and sent. Its
 * {@link FileProfile} makes a table of them.
 */
public final class RawRows implements Serializable {
  private static final long serialVersionUID = 1;

  final CellStore[] columns;
  final PackedLongs numbers;

  RawRows(List<CellStore> columns, PackedLongs numbers) {
    this.columns = columns.toArray(CellStore[]::new);
    this.numbers = numbers;
  }

  /** One after another. There is at least one. */
  public static RawRows join(List<RawRows> parts) {
    return of(parts, parts.stream().map(RawRows::all).toList());
  }

  public int rows() {
    return numbers.size();
  }

  /** See {@link Table#rowNumber}. */
  public int rowNumber(int row) {
    return (int) numbers.get(row);
  }

  /** A copy of some rows, in that order. */
  public RawRows select(int[] rows) {
    return of(List.of(this), List.of(rows));
  }

  int[] all() {
    return IntStream.range(0, rows()).toArray();
  }

  private static RawRows of(List<RawRows> parts, List<int[]> rows) {
    List<CellStore.Builder> columns =
        Arrays.stream(parts.get(0).columns).map(column -> new CellStore.Builder()).toList();
    PackedLongs numbers = new PackedLongs();
    for (int i = 0; i < parts.size(); i++) {
      for (int c = 0; c < columns.size(); c++) {
        columns.get(c).addAll(parts.get(i).columns[c], rows.get(i));
      }
      for (int row : rows.get(i)) {
        numbers.add(parts.get(i).numbers.get(row));
      }
    }
    return new RawRows(columns.stream().map(CellStore.Builder::build).toList(), numbers);
  }
}
