package dev.canvass.data.table.file;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Gives a merged cell's value, which a sheet stores at its top left, to the rows below. It does not
 * go to the columns on the right: they are other variables, or lie under a title.
 */
final class MergedCells {
  private record Open(CellRange range, String text) {}

  private final Queue<CellRange> ahead =
      new PriorityQueue<>(Comparator.comparingInt(CellRange::top));
  private final List<Open> open = new ArrayList<>();

  MergedCells(List<CellRange> ranges) {
    ahead.addAll(ranges);
  }

  /** Fills the gaps of a row that is not blank. Rows come in order. */
  void fill(List<String> cells, FileRow row) {
    int number = row.number();
    open.removeIf(each -> each.range().bottom() < number);
    while (!ahead.isEmpty() && ahead.element().top() <= number) {
      CellRange range = ahead.remove();
      if (range.top() == number && !isEmpty(cells, range.left())) {
        open.add(new Open(range, cells.get(range.left())));
      }
    }
    for (Open each : open) {
      CellRange range = each.range();
      if (isEmpty(cells, range.left())) {
        set(cells, range.left(), each.text());
        row.remark(range.left(), Remark.MERGED_DOWN, range.name());
      } else if (range.top() == number && range.bottom() > number) {
        row.remark(range.left(), Remark.MERGED_DOWN, range.name());
      }
      for (int column = range.left() + 1; column <= range.right(); column++) {
        if (isEmpty(cells, column)) {
          row.remark(column, Remark.MERGED_ACROSS, range.name());
        }
      }
    }
  }

  /** Sets a cell, which may lie beyond the last. */
  static void set(List<String> cells, int column, String text) {
    while (cells.size() <= column) {
      cells.add("");
    }
    cells.set(column, text);
  }

  private static boolean isEmpty(List<String> cells, int column) {
    return column >= cells.size() || cells.get(column).isEmpty();
  }
}
