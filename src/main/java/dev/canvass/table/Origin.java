package dev.canvass.table;

/** Where a table's rows came from, for messages. */
record Origin(String source, int[] rowNumbers) {
  String locate(int row) {
    return source + ", row " + rowNumbers[row];
  }
}
