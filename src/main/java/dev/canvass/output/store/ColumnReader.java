package dev.canvass.output.store;

/**
 * Reads the columns of a matrix that is stored by rows. It copies several at a time, since each
 * visit to a row misses the processor's cache.
 */
final class ColumnReader {
  private static final int AT_A_TIME = 16;

  private final double[][] rows;
  private final double[][] columns;
  private int first;
  private int count;

  ColumnReader(double[][] rows) {
    this.rows = rows;
    this.columns = new double[Math.min(AT_A_TIME, rows[0].length)][rows.length];
  }

  void read(int column, double[] values) {
    if (column < first || column >= first + count) {
      copyFrom(column);
    }
    System.arraycopy(columns[column - first], 0, values, 0, values.length);
  }

  private void copyFrom(int column) {
    first = column;
    count = Math.min(columns.length, rows[0].length - first);
    for (int row = 0; row < rows.length; row++) {
      copyRow(row);
    }
  }

  private void copyRow(int row) {
    for (int i = 0; i < count; i++) {
      columns[i][row] = rows[row][first + i];
    }
  }
}
