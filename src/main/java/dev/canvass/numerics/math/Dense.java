package dev.canvass.numerics.math;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Kernels for small square matrices, row-major in the first n * n elements of a flat array. They
 * allocate nothing and check nothing: they run millions of times on matrices of order 2 to 10.
 */
public final class Dense {
  private Dense() {}

  /**
   * Writes L, where L L' = a, reading only a's lower triangle. The two may be one array.
   *
   * @return false if a is not positive definite
   */
  public static boolean cholesky(double[] a, double[] lower, int n) {
    for (int j = 0; j < n; j++) {
      double pivot = a[j * n + j];
      for (int k = 0; k < j; k++) {
        pivot -= lower[j * n + k] * lower[j * n + k];
      }
      if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
        return false;
      }
      double root = Math.sqrt(pivot);
      double reciprocal = 1 / root;
      lower[j * n + j] = root;
      for (int i = j + 1; i < n; i++) {
        double sum = a[i * n + j];
        for (int k = 0; k < j; k++) {
          sum -= lower[i * n + k] * lower[j * n + k];
        }
        lower[i * n + j] = sum * reciprocal;
        lower[j * n + i] = 0;
      }
    }
    return true;
  }

  /** x becomes L^-1 x. */
  public static void solveLower(double[] lower, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      double sum = x[i];
      for (int k = 0; k < i; k++) {
        sum -= lower[i * n + k] * x[k];
      }
      x[i] = sum / lower[i * n + i];
    }
  }

  /** The same for an x that may start with many zeros, which stay. */
  public static void solveLowerPastZeros(double[] lower, double[] x, int n) {
    int first = 0;
    while (first < n && x[first] == 0) {
      first++;
    }
    for (int i = first; i < n; i++) {
      x[i] = (x[i] - dot(lower, i * n + first, x, first, i - first)) / lower[i * n + i];
    }
  }

  /** x becomes L'^-1 x. */
  public static void solveLowerTransposed(double[] lower, double[] x, int n) {
    for (int i = n - 1; i >= 0; i--) {
      double sum = x[i];
      for (int k = i + 1; k < n; k++) {
        sum -= lower[k * n + i] * x[k];
      }
      x[i] = sum / lower[i * n + i];
    }
  }

  /** x becomes a normal draw with precision Q = L L' and mean Q^-1 x. */
  public static void drawNormal(double[] lower, double[] x, int n, RandomGenerator random) {
    solveLower(lower, x, n);
    for (int i = 0; i < n; i++) {
      x[i] += random.nextGaussian();
    }
    solveLowerTransposed(lower, x, n);
  }

  /** x becomes L x. */
  public static void multiplyLower(double[] lower, double[] x, int n) {
    for (int i = n - 1; i >= 0; i--) {
      double sum = 0;
      for (int k = 0; k <= i; k++) {
        sum += lower[i * n + k] * x[k];
      }
      x[i] = sum;
    }
  }

  /** Writes (L L')^-1 into another array. */
  public static void inverseFromCholesky(double[] lower, double[] inverse, int n) {
    // L' P = L^-1 is triangular, so P follows from the last row and column backwards.
    for (int i = n - 1; i >= 0; i--) {
      double reciprocal = 1 / lower[i * n + i];
      for (int j = n - 1; j >= i; j--) {
        double sum = i == j ? reciprocal : 0;
        for (int k = i + 1; k < n; k++) {
          sum -= lower[k * n + i] * inverse[k * n + j];
        }
        inverse[i * n + j] = sum * reciprocal;
        inverse[j * n + i] = sum * reciprocal;
      }
    }
  }

  /** log |L L'|. */
  public static double logDeterminant(double[] lower, int n) {
    double log = 0;
    double product = 1;
    for (int i = 0; i < n; i++) {
      product *= lower[i * n + i];
      if (product < 1e-100 || product > 1e100) {
        log += Math.log(product);
        product = 1;
      }
    }
    return 2 * (log + Math.log(product));
  }

  /** Copies the rows and columns {@code indices} of a into a smaller matrix. */
  public static void select(double[] a, int n, int[] indices, double[] selected) {
    int m = indices.length;
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < m; j++) {
        selected[i * m + j] = a[indices[i] * n + indices[j]];
      }
    }
  }

  public static void setIdentity(double[] a, int n) {
    Arrays.fill(a, 0, n * n, 0);
    for (int i = 0; i < n; i++) {
      a[i * n + i] = 1;
    }
  }

  /** Writes a a' into another array. */
  public static void outerSquare(double[] a, double[] square, int n) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = dot(a, i * n, a, j * n, n);
        square[i * n + j] = sum;
        square[j * n + i] = sum;
      }
    }
  }

  public static double dot(double[] a, int fromA, double[] b, int fromB, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += a[fromA + i] * b[fromB + i];
    }
    return sum;
  }
}
