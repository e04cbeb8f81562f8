package dev.canvass.sampler.covariance;

/** The entries in which a map differs from the identity. They are numbered row by row. */
public record Rectangle(int firstRow, int rows, int firstColumn, int columns) {
  public int size() {
    return rows * columns;
  }

  public boolean hasRow(int row) {
    return row >= firstRow && row < firstRow + rows;
  }

  /** The number of the first entry in a row of the whole matrix. */
  public int startOf(int row) {
    return (row - firstRow) * columns;
  }
}
