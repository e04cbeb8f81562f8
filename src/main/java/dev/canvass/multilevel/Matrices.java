package dev.canvass.multilevel;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * Kernels on arrays of rows. They work by whole rows and skip zeros, so one code serves the tiny
 * blocks of nested groups and the large, partly sparse block of crossed ones. A symmetric matrix
 * called {@code lower} is read and written only up to its diagonal.
 */
final class Matrices {
  private Matrices() {}

  static double[][] zeros(int rows, int columns) {
    // Java's two-dimensional allocation is several times slower than this loop.
    double[][] zeros = new double[rows][];
    for (int i = 0; i < rows; i++) {
      zeros[i] = new double[columns];
    }
    return zeros;
  }

  static double[][] diagonal(int order, double value) {
    double[][] diagonal = zeros(order, order);
    for (int i = 0; i < order; i++) {
      diagonal[i][i] = value;
    }
    return diagonal;
  }

  /** A copy of some columns. */
  static double[][] columns(double[][] a, int from, int to) {
    double[][] part = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      part[i] = Arrays.copyOfRange(a[i], from, to);
    }
    return part;
  }

  /** The symmetric matrix whose lower triangle starts at a column of these rows. */
  static double[][] symmetric(double[][] lower, int from) {
    double[][] full = zeros(lower.length, lower.length);
    for (int i = 0; i < lower.length; i++) {
      for (int j = 0; j <= i; j++) {
        full[i][j] = lower[i][from + j];
        full[j][i] = lower[i][from + j];
      }
    }
    return full;
  }

  /** a + scale b. */
  static double[][] sum(double[][] a, double scale, double[][] b) {
    double[][] sum = columns(a, 0, width(a));
    for (int i = 0; i < a.length; i++) {
      Vectors.addScaled(sum[i], scale, b[i], sum[i].length);
    }
    return sum;
  }

  static double[][] scaled(double scale, double[][] a) {
    return sum(zeros(a.length, width(a)), scale, a);
  }

  /** a b. */
  static double[][] product(double[][] a, double[][] b) {
    return addProduct(zeros(a.length, width(b)), 1, a, b);
  }

  /** Adds scale a b to c, and returns c. */
  static double[][] addProduct(double[][] c, double scale, double[][] a, double[][] b) {
    for (int i = 0; i < a.length; i++) {
      for (int k = 0; k < b.length; k++) {
        if (a[i][k] != 0) {
          Vectors.addScaled(c[i], scale * a[i][k], b[k], b[k].length);
        }
      }
    }
    return c;
  }

  /** a b'. */
  static double[][] outer(double[][] a, double[][] b) {
    double[][] c = zeros(a.length, b.length);
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < b.length; j++) {
        c[i][j] = Dense.dot(a[i], 0, b[j], 0, a[i].length);
      }
    }
    return c;
  }

  /** a' s a. */
  static double[][] congruence(double[][] a, double[][] s) {
    return product(Vectors.transpose(a), product(s, a));
  }

  /** a times the leading rows and columns of a symmetric matrix. */
  static double[][] timesSymmetric(double[][] a, double[][] lower) {
    double[][] c = zeros(a.length, width(a));
    for (int r = 0; r < a.length; r++) {
      double[] in = a[r];
      double[] out = c[r];
      for (int i = 0; i < in.length; i++) {
        Vectors.addScaled(out, in[i], lower[i], i);
        out[i] = Vectors.dot(lower[i], in, i + 1);
      }
    }
    return c;
  }

  /** Adds the lower triangle of scale a' b, where a and b are single rows. */
  static void addLower(double[][] lower, double scale, double[] a, double[] b) {
    for (int i = 0; i < a.length; i++) {
      if (a[i] != 0) {
        Vectors.addScaled(lower[i], scale * a[i], b, i + 1);
      }
    }
  }

  /** tr(a b'). */
  static double inner(double[][] a, double[][] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Dense.dot(a[i], 0, b[i], 0, a[i].length);
    }
    return sum;
  }

  /**
   * Replaces a by its lower Cholesky factor.
   *
   * @param tolerance the share of a diagonal element that its pivot must exceed
   * @return the first row that fails, or the order of a
   */
  static int cholesky(double[][] a, double tolerance) {
    for (int i = 0; i < a.length; i++) {
      double[] row = a[i];
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - Vectors.dot(row, a[j], j)) / a[j][j];
        a[j][i] = 0;
      }
      double pivot = row[i] - Vectors.dot(row, row, i);
      if (!(pivot > tolerance * Math.abs(row[i]))) {
        return i;
      }
      row[i] = Math.sqrt(pivot);
    }
    return a.length;
  }

  /** b' (L L')^-1 b for a square b. */
  static double[][] inverseForm(double[][] factor, double[][] b) {
    int order = b.length;
    double[][] solved = columns(b, 0, order);
    double[][] form = zeros(order, order);
    for (int i = 0; i < order; i++) {
      double[] row = solved[i];
      for (int k = 0; k < i; k++) {
        Vectors.addScaled(row, -factor[i][k], solved[k], order);
      }
      for (int j = 0; j < order; j++) {
        row[j] /= factor[i][i];
      }
      addLower(form, 1, row, row);
    }
    return symmetric(form, 0);
  }

  /** The inverse, if the matrix is positive definite. */
  static Optional<double[][]> inverse(double[][] a) {
    double[][] factor = columns(a, 0, a.length);
    return cholesky(factor, 0) == a.length
        ? Optional.of(inverseForm(factor, diagonal(a.length, 1)))
        : Optional.empty();
  }

  static double[] times(double[][] a, double[] x) {
    return Arrays.stream(a).mapToDouble(row -> Vectors.dot(row, x, x.length)).toArray();
  }

  private static int width(double[][] a) {
    return a.length == 0 ? 0 : a[0].length;
  }
}
