package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellStore;
import dev.canvass.data.table.cells.PackedLongs;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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

  /** Joins the rows of one part or more. The first part is the cheapest to copy. */
  public static RawRows join(List<RawRows> parts) {
    List<CellStore.Builder> columns =
        Arrays.stream(parts.get(0).columns).map(CellStore.Builder::new).toList();
    PackedLongs numbers = parts.get(0).numbers.copy();
    for (RawRows part : parts.subList(1, parts.size())) {
      for (int c = 0; c < columns.size(); c++) {
        columns.get(c).addAll(part.columns[c]);
      }
      Arrays.stream(part.numbers.toArray()).forEach(numbers::add);
    }
    return new RawRows(columns.stream().map(CellStore.Builder::build).toList(), numbers);
  }

  public int rows() {
    return numbers.size();
  }

  /** See {@link Table#rowNumber}. */
  public int rowNumber(int row) {
    return (int) numbers.get(row);
  }

  /** A copy of each list of rows, in its order. */
  public List<RawRows> split(List<int[]> parts) {
    List<List<CellStore>> cells = Arrays.stream(columns).map(each -> each.split(parts)).toList();
    List<RawRows> made = new ArrayList<>();
    for (int[] rows : parts) {
      int part = made.size();
      PackedLongs own = new PackedLongs();
      Arrays.stream(rows).forEach(row -> own.add(numbers.get(row)));
      made.add(new RawRows(cells.stream().map(each -> each.get(part)).toList(), own));
    }
    return made;
  }

  public RawRows select(int[] rows) {
    return split(List.of(rows)).get(0);
  }
}
