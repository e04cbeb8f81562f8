package dev.canvass.survey;

/** A d x d matrix M = I + N, where N is zero outside one rectangle of rows and columns. */
final class RowMap {
  private final int dimension;
  private final double[] increments;
  private int firstRow;
  private int rows;
  private int firstColumn;
  private int columns;

  /** N's rectangle, row-major. */
  final double[] entries;

  RowMap(int dimension, int mostEntries) {
    this.dimension = dimension;
    this.entries = new double[mostEntries];
    this.increments = new double[dimension];
  }

  void setRectangle(int firstRow, int rows, int firstColumn, int columns) {
    this.firstRow = firstRow;
    this.rows = rows;
    this.firstColumn = firstColumn;
    this.columns = columns;
  }

  /** Each of the vectors of length d that lie end to end becomes M v. */
  void applyToRows(double[] vectors, int count) {
    int d = dimension;
    if (columns == 1) {
      double factor = 1 + entries[0];
      for (int at = firstRow; at < count * d; at += d) {
        vectors[at] *= factor;
      }
      return;
    }
    for (int at = 0; at < count * d; at += d) {
      apply(vectors, at, 1);
    }
  }

  /** A symmetric X becomes M X M'. */
  void applyToBothSides(double[] x) {
    int d = dimension;
    applyToRows(x, d);
    // X M' differs from X in the map's columns, and M X M' also in the same rows.
    for (int j = firstRow; j < firstRow + rows; j++) {
      apply(x, j, d);
      for (int i = 0; i < d; i++) {
        if (i < j || i >= firstRow + rows) {
          x[j * d + i] = x[i * d + j];
        }
      }
    }
  }

  private void apply(double[] v, int start, int stride) {
    for (int r = 0; r < rows; r++) {
      double sum = 0;
      for (int c = 0; c < columns; c++) {
        sum += entries[r * columns + c] * v[start + (firstColumn + c) * stride];
      }
      increments[r] = sum;
    }
    for (int r = 0; r < rows; r++) {
      v[start + (firstRow + r) * stride] += increments[r];
    }
  }
}
