package dev.canvass.sampler.covariance;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/**
 * A d x d matrix M = I + N, where N is zero outside one rectangle: one diagonal element, or whole
 * rows.
 */
public final class RowMap {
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

  void setRectangle(Rectangle rectangle) {
    firstRow = rectangle.firstRow();
    rows = rectangle.rows();
    firstColumn = rectangle.firstColumn();
    columns = rectangle.columns();
  }

  public int firstRow() {
    return firstRow;
  }

  /** Writes what a map of one row adds to that row of {@code [row][vector]}. */
  public void increments(double[][] vectors, double[] added) {
    Arrays.fill(added, 0);
    for (int c = 0; c < columns; c++) {
      Vectors.addScaled(added, entries[c], vectors[firstColumn + c], added.length);
    }
  }

  boolean hasOneRow() {
    return rows == 1;
  }

  /**
   * For a map of one row r, P becomes M'^-1 P M^-1 = P - w p' - p w' + P_rr w w', where p is P's
   * row r and w is N's over det M. Returns det M.
   */
  double applyInverseToPrecision(double[] precision) {
    int d = dimension;
    int r = firstRow;
    double determinant = 1 + entries[r - firstColumn];
    if (columns == 1) {
      scaleBothSides(precision, 1 / determinant);
      return determinant;
    }
    double corner = precision[r * d + r];
    for (int i = 0; i < d; i++) {
      increments[i] =
          (precision[r * d + i] - 0.5 * corner * entries[i] / determinant) / determinant;
    }
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        precision[i * d + j] -= entries[i] * increments[j] + increments[i] * entries[j];
      }
    }
    return determinant;
  }

  /** Each of the vectors of length d that lie end to end becomes M v. */
  public void applyToRows(double[] vectors, int count) {
    int d = dimension;
    if (columns == 1) {
      double factor = 1 + entries[0];
      for (int at = firstRow; at < count * d; at += d) {
        vectors[at] *= factor;
      }
      return;
    }
    for (int at = 0; at < count * d; at += d) {
      if (rows == 1) {
        vectors[at + firstRow] += Dense.dot(entries, 0, vectors, at + firstColumn, columns);
      } else {
        apply(vectors, at, 1);
      }
    }
  }

  /** A symmetric X becomes M X M'. */
  public void applyToBothSides(double[] x) {
    int d = dimension;
    if (columns == 1) {
      scaleBothSides(x, 1 + entries[0]);
      return;
    }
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

  private void scaleBothSides(double[] x, double factor) {
    for (int i = 0; i < dimension; i++) {
      x[firstRow * dimension + i] *= factor;
      x[i * dimension + firstRow] *= factor;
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
