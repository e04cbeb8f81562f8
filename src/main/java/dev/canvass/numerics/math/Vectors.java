package dev.canvass.numerics.math;

import java.util.Arrays;

/**
 * Element-wise kernels over the first n elements of long arrays. Each is a loop that the JIT can
 * vectorise, or a sum unrolled in a fixed order.
 */
public final class Vectors {
  private Vectors() {}

  /** y += factor x. */
  public static void addScaled(double[] y, double factor, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += factor * x[i];
    }
  }

  /**
   * y += the sum of factors[firstFactor + c] columns[firstColumn + c] over c below the count. Each
   * column has its own length. Four of one length share a pass, with the rounding of four passes.
   */
  public static void addCombination(
      double[] y,
      double[] factors,
      int firstFactor,
      double[][] columns,
      int firstColumn,
      int count) {
    for (int c = 0; c < count; ) {
      int at = firstColumn + c;
      int n = columns[at].length;
      if (c + 3 < count
          && columns[at + 1].length == n
          && columns[at + 2].length == n
          && columns[at + 3].length == n) {
        addFour(y, factors, firstFactor + c, columns, at, n);
        c += 4;
      } else {
        addScaled(y, factors[firstFactor + c], columns[at], n);
        c++;
      }
    }
  }

  private static void addFour(
      double[] y, double[] factors, int firstFactor, double[][] columns, int firstColumn, int n) {
    double f0 = factors[firstFactor];
    double f1 = factors[firstFactor + 1];
    double f2 = factors[firstFactor + 2];
    double f3 = factors[firstFactor + 3];
    double[] x0 = columns[firstColumn];
    double[] x1 = columns[firstColumn + 1];
    double[] x2 = columns[firstColumn + 2];
    double[] x3 = columns[firstColumn + 3];
    for (int i = 0; i < n; i++) {
      y[i] = y[i] + f0 * x0[i] + f1 * x1[i] + f2 * x2[i] + f3 * x3[i];
    }
  }

  /** y = factor x + constant. */
  public static void setAffine(double[] y, double factor, double[] x, double constant, int n) {
    for (int i = 0; i < n; i++) {
      y[i] = factor * x[i] + constant;
    }
  }

  /** y *= factor. */
  public static void scale(double[] y, double factor, int n) {
    for (int i = 0; i < n; i++) {
      y[i] *= factor;
    }
  }

  /** y[rows[i]] += factor x[i]. */
  public static void scatterScaled(double[] y, int[] rows, double factor, double[] x) {
    for (int i = 0; i < rows.length; i++) {
      y[rows[i]] += factor * x[i];
    }
  }

  /** Sums the values of each class. A value whose class is negative is left out. */
  public static double[] sumByClass(double[] values, int[] classOfValue, int classes) {
    double[] sums = new double[classes];
    for (int i = 0; i < values.length; i++) {
      if (classOfValue[i] >= 0) {
        sums[classOfValue[i]] += values[i];
      }
    }
    return sums;
  }

  /** y[rows[i]] += a[i] b[i]. */
  public static void scatterProduct(double[] y, int[] rows, double[] a, double[] b) {
    for (int i = 0; i < rows.length; i++) {
      y[rows[i]] += a[i] * b[i];
    }
  }

  /** Sets {@code sums[c][k]} to the sum of a[i] columns[c][i] over the i of class k. */
  public static void sumProductsByClass(
      double[][] sums, int[] classOfValue, double[] a, double[][] columns) {
    for (int c = 0; c < columns.length; c++) {
      Arrays.fill(sums[c], 0);
    }
    int c = 0;
    for (; c + 3 < columns.length; c += 4) {
      scatterFourProducts(sums, classOfValue, a, columns, c);
    }
    for (; c < columns.length; c++) {
      scatterProduct(sums[c], classOfValue, a, columns[c]);
    }
  }

  /** A class's values mostly lie together, so its sums stay in registers while they do. */
  private static void scatterFourProducts(
      double[][] sums, int[] classOfValue, double[] a, double[][] columns, int first) {
    double[] x0 = columns[first];
    double[] x1 = columns[first + 1];
    double[] x2 = columns[first + 2];
    double[] x3 = columns[first + 3];
    for (int i = 0; i < classOfValue.length; ) {
      int k = classOfValue[i];
      double s0 = sums[first][k];
      double s1 = sums[first + 1][k];
      double s2 = sums[first + 2][k];
      double s3 = sums[first + 3][k];
      for (; i < classOfValue.length && classOfValue[i] == k; i++) {
        s0 += a[i] * x0[i];
        s1 += a[i] * x1[i];
        s2 += a[i] * x2[i];
        s3 += a[i] * x3[i];
      }
      sums[first][k] = s0;
      sums[first + 1][k] = s1;
      sums[first + 2][k] = s2;
      sums[first + 3][k] = s3;
    }
  }

  /** y[i] = x[rows[i]]. */
  public static void gather(double[] y, double[] x, int[] rows) {
    for (int i = 0; i < rows.length; i++) {
      y[i] = x[rows[i]];
    }
  }

  /** x[rows], as a new array. */
  public static double[] pick(double[] x, int[] rows) {
    double[] picked = new double[rows.length];
    gather(picked, x, rows);
    return picked;
  }

  public static int[] pick(int[] x, int[] rows) {
    int[] picked = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = x[rows[i]];
    }
    return picked;
  }

  /** Returns the given rows of each column. */
  public static double[][] pick(double[][] columns, int[] rows) {
    return Arrays.stream(columns).map(column -> pick(column, rows)).toArray(double[][]::new);
  }

  public static double[] ones(int n) {
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    return ones;
  }

  public static double[][] transpose(double[][] rows) {
    double[][] columns = new double[rows.length == 0 ? 0 : rows[0].length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        columns[j][i] = rows[i][j];
      }
    }
    return columns;
  }

  public static double[][] copy(double[][] columns) {
    return Arrays.stream(columns).map(double[]::clone).toArray(double[][]::new);
  }

  /** y += a b. */
  public static void addProduct(double[] y, double[] a, double[] b, int n) {
    for (int i = 0; i < n; i++) {
      y[i] += a[i] * b[i];
    }
  }

  /** y -= a b. */
  public static void subtractProduct(double[] y, double[] a, double[] b, int n) {
    for (int i = 0; i < n; i++) {
      y[i] -= a[i] * b[i];
    }
  }

  /** y = a b. */
  public static void multiply(double[] y, double[] a, double[] b, int n) {
    for (int i = 0; i < n; i++) {
      y[i] = a[i] * b[i];
    }
  }

  /** y = numerator / x. */
  public static void divide(double[] y, double numerator, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      y[i] = numerator / x[i];
    }
  }

  /** y = 1 / sqrt(y). */
  public static void reciprocalRoot(double[] y, int n) {
    for (int i = 0; i < n; i++) {
      y[i] = 1 / Math.sqrt(y[i]);
    }
  }

  public static double dot(double[] a, double[] b, int n) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < n - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < n; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Writes a's products with the first rows, two at a time, since loads are what limits them. */
  public static void dots(
      double[] a, double[][] rows, int count, int n, double[] products, int at) {
    for (int row = 0; row < count - 1; row += 2) {
      dotPair(a, rows[row], rows[row + 1], n, products, at + row);
    }
    if (count % 2 == 1) {
      products[at + count - 1] = dot(a, rows[count - 1], n);
    }
  }

  private static void dotPair(
      double[] a, double[] b, double[] c, int n, double[] products, int at) {
    double b0 = 0;
    double b1 = 0;
    double c0 = 0;
    double c1 = 0;
    int i = 0;
    for (; i < n - 1; i += 2) {
      b0 += a[i] * b[i];
      c0 += a[i] * c[i];
      b1 += a[i + 1] * b[i + 1];
      c1 += a[i + 1] * c[i + 1];
    }
    if (i < n) {
      b0 += a[i] * b[i];
      c0 += a[i] * c[i];
    }
    products[at] = b0 + b1;
    products[at + 1] = c0 + c1;
  }

  /** Returns the largest value in a range, leaving out any NaN. */
  public static double max(double[] a, int from, int to) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int i = from; i < to; i++) {
      if (a[i] > largest) {
        largest = a[i];
      }
    }
    return largest;
  }

  /** Returns the least value in a range, leaving out any NaN. */
  public static double min(double[] a, int from, int to) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = from; i < to; i++) {
      if (a[i] < least) {
        least = a[i];
      }
    }
    return least;
  }

  public static double sum(double[] a, int from, int to) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      s0 += a[i];
      s1 += a[i + 1];
      s2 += a[i + 2];
      s3 += a[i + 3];
    }
    for (; i < to; i++) {
      s0 += a[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** y = min(y, ceilings). */
  public static void limit(double[] y, double[] ceilings, int n) {
    for (int i = 0; i < n; i++) {
      y[i] = Math.min(y[i], ceilings[i]);
    }
  }
}
