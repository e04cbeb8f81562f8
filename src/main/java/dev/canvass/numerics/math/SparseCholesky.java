package dev.canvass.numerics.math;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A left-looking Cholesky factorisation, L L' = A, of matrices with one {@link SparsePattern}. Its
 * dense corner has loops that vectorise, which EJML's sparse factor lacks. Factorising and solving
 * allocate nothing.
 */
public final class SparseCholesky {
  private final SparsePattern pattern;
  private final double[] values;
  private final double[] diagonal;

  /** The reciprocals of L's diagonal, which spare the solves their slow divisions. */
  private final double[] reciprocals;

  /** {@code [column][row]} below the diagonal, both counted from the first dense column. */
  private final double[][] corner;

  /** The column that is being factorised. It holds zeros between calls. */
  private final double[] work;

  private final double[] tail;

  public SparseCholesky(SparsePattern pattern) {
    this.pattern = pattern;
    this.values = new double[pattern.row.length];
    this.diagonal = new double[pattern.size];
    this.reciprocals = new double[pattern.size];
    this.work = new double[pattern.size];
    this.tail = new double[pattern.size - pattern.sparse];
    this.corner = new double[tail.length][tail.length];
  }

  /** Takes A's entries in the order of their keys. Returns false unless A is positive definite. */
  public boolean factorise(double[] entries) {
    for (int j = 0; j < pattern.size; j++) {
      for (int p = pattern.matrixStart[j]; p < pattern.matrixStart[j + 1]; p++) {
        work[pattern.matrixRow[p]] = entries[p];
      }
      subtractSparseColumns(j);
      double pivot = j < pattern.sparse ? takeSparse(j) : takeDense(j - pattern.sparse);
      if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
        return false;
      }
      diagonal[j] = pivot;
      reciprocals[j] = 1 / pivot;
    }
    return true;
  }

  /** x becomes L^-1 x. */
  public void solveLower(double[] x) {
    for (int j = 0; j < pattern.sparse; j++) {
      double solved = x[j] * reciprocals[j];
      x[j] = solved;
      for (int p = pattern.start[j]; p < pattern.start[j + 1]; p++) {
        x[pattern.row[p]] -= values[p] * solved;
      }
    }
    System.arraycopy(x, pattern.sparse, tail, 0, tail.length);
    for (int j = 0; j < tail.length; j++) {
      tail[j] *= reciprocals[pattern.sparse + j];
      subtract(tail, tail[j], corner[j], j + 1);
    }
    System.arraycopy(tail, 0, x, pattern.sparse, tail.length);
  }

  /** x becomes L'^-1 x. */
  public void solveLowerTransposed(double[] x) {
    for (int j = tail.length - 1, i = pattern.size - 1; j >= 0; j--, i--) {
      x[i] = (x[i] - Dense.dot(corner[j], j + 1, x, i + 1, tail.length - j - 1)) * reciprocals[i];
    }
    for (int j = pattern.sparse - 1; j >= 0; j--) {
      double sum = x[j];
      for (int p = pattern.start[j]; p < pattern.start[j + 1]; p++) {
        sum -= values[p] * x[pattern.row[p]];
      }
      x[j] = sum * reciprocals[j];
    }
  }

  /** x becomes L'x. */
  public void multiplyTransposed(double[] x) {
    for (int j = 0; j < pattern.sparse; j++) {
      double sum = diagonal[j] * x[j];
      for (int p = pattern.start[j]; p < pattern.start[j + 1]; p++) {
        sum += values[p] * x[pattern.row[p]];
      }
      x[j] = sum;
    }
    for (int j = 0, i = pattern.sparse; j < tail.length; j++, i++) {
      x[i] = diagonal[i] * x[i] + Dense.dot(corner[j], j + 1, x, i + 1, tail.length - j - 1);
    }
  }

  /** log |A|. */
  public double logDeterminant() {
    return 2 * Logarithms.ofProduct(diagonal);
  }

  /**
   * The diagonal of S = A^-1, by Takahashi's recursion, which needs S only where L has entries.
   * With l = L[., j] / L[j, j] below the diagonal, S[., j] = -S l, and S[j, j] = L[j, j]^-2 + l'S
   * l.
   */
  public double[] inverseDiagonal() {
    int size = pattern.size;
    int[][] rows = new int[size][];
    double[][] below = new double[size][];
    double[] inverse = new double[size];
    double[] l = new double[size];
    double[] product = new double[size];
    for (int j = size - 1; j >= 0; j--) {
      boolean sparse = j < pattern.sparse;
      rows[j] =
          sparse
              ? Arrays.copyOfRange(pattern.row, pattern.start[j], pattern.start[j + 1])
              : IntStream.range(j + 1, size).toArray();
      for (int p = 0; p < rows[j].length; p++) {
        int i = rows[j][p];
        l[i] =
            (sparse ? values[pattern.start[j] + p] : corner[j - pattern.sparse][i - pattern.sparse])
                / diagonal[j];
        product[i] = inverse[i] * l[i];
      }
      for (int k : rows[j]) {
        for (int p = 0; p < rows[k].length; p++) {
          product[rows[k][p]] += below[k][p] * l[k];
          product[k] += below[k][p] * l[rows[k][p]];
        }
      }
      below[j] = Arrays.stream(rows[j]).mapToDouble(i -> -product[i]).toArray();
      inverse[j] = 1 / (diagonal[j] * diagonal[j]);
      for (int i : rows[j]) {
        inverse[j] += l[i] * product[i];
        l[i] = 0;
      }
    }
    return inverse;
  }

  /** Takes L[j, k] L[., k] from the work column, for each sparse column k that has row j. */
  private void subtractSparseColumns(int j) {
    for (int at = pattern.rowStart[j]; at < pattern.rowStart[j + 1]; at++) {
      int first = pattern.placeInRow[at];
      int end = pattern.start[pattern.columnInRow[at] + 1];
      double factor = values[first];
      for (int p = first; p < end; p++) {
        work[pattern.row[p]] -= factor * values[p];
      }
    }
  }

  /** Moves the work column into L, and returns its diagonal element. */
  private double takeSparse(int j) {
    double root = Math.sqrt(work[j]);
    work[j] = 0;
    for (int p = pattern.start[j]; p < pattern.start[j + 1]; p++) {
      values[p] = work[pattern.row[p]] / root;
      work[pattern.row[p]] = 0;
    }
    return root;
  }

  /**
   * Moves the work column into L's dense corner, less the corner's earlier columns, and returns its
   * diagonal element.
   */
  private double takeDense(int j) {
    double[] column = corner[j];
    System.arraycopy(work, pattern.sparse + j, column, j, column.length - j);
    Arrays.fill(work, pattern.sparse + j, work.length, 0);
    int k = 0;
    for (; k + 1 < j; k += 2) {
      subtractTwo(column, corner[k], corner[k + 1], j);
    }
    if (k < j) {
      subtract(column, corner[k][j], corner[k], j);
    }
    double root = Math.sqrt(column[j]);
    for (int i = j + 1; i < column.length; i++) {
      column[i] /= root;
    }
    return root;
  }

  private static void subtract(double[] y, double factor, double[] x, int from) {
    for (int i = from; i < y.length; i++) {
      y[i] -= factor * x[i];
    }
  }

  private static void subtractTwo(double[] y, double[] a, double[] b, int from) {
    double first = a[from];
    double second = b[from];
    for (int i = from; i < y.length; i++) {
      y[i] -= first * a[i] + second * b[i];
    }
  }
}
