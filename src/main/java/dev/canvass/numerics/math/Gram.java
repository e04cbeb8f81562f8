package dev.canvass.numerics.math;

import java.util.Arrays;

/**
 * The symmetric matrix of products of many long columns. The JIT vectorises no sum of products, so
 * this computes eight at a time from six columns, which nearly halves the loads and keeps the
 * adders busy.
 */
public final class Gram {
  /** So many rows of all the columns stay in the processor's cache. */
  private static final int BLOCK = 512;

  private Gram() {}

  /**
   * Sets {@code products[a][b]} to left[a]'right[b] over the first n rows, for each b up to a. It
   * may also write above the diagonal.
   */
  public static void lower(double[][] left, double[][] right, int n, double[][] products) {
    int untiled = left.length % 4;
    for (int a = 0; a < untiled; a++) {
      Vectors.dots(left[a], right, a + 1, n, products[a], 0);
    }
    for (int a = untiled; a < left.length; a++) {
      Arrays.fill(products[a], 0, left.length, 0);
    }
    for (int from = 0; from < n; from += BLOCK) {
      int to = Math.min(n, from + BLOCK);
      for (int a = untiled; a < left.length; a += 4) {
        // Where a is odd, the last tile has one column, whose second copy is dropped.
        for (int b = 0; b < a + 4; b += 2) {
          addTile(left, a, right[b], right[Math.min(b + 1, a + 3)], from, to, products, b);
        }
      }
    }
  }

  private static void addTile(
      double[][] left, int a, double[] u, double[] v, int from, int to, double[][] sums, int b) {
    double[] x0 = left[a];
    double[] x1 = left[a + 1];
    double[] x2 = left[a + 2];
    double[] x3 = left[a + 3];
    double u0 = 0;
    double u1 = 0;
    double u2 = 0;
    double u3 = 0;
    double v0 = 0;
    double v1 = 0;
    double v2 = 0;
    double v3 = 0;
    for (int i = from; i < to; i++) {
      u0 += x0[i] * u[i];
      v0 += x0[i] * v[i];
      u1 += x1[i] * u[i];
      v1 += x1[i] * v[i];
      u2 += x2[i] * u[i];
      v2 += x2[i] * v[i];
      u3 += x3[i] * u[i];
      v3 += x3[i] * v[i];
    }
    sums[a][b] += u0;
    sums[a + 1][b] += u1;
    sums[a + 2][b] += u2;
    sums[a + 3][b] += u3;
    if (b < a + 3) {
      sums[a][b + 1] += v0;
      sums[a + 1][b + 1] += v1;
      sums[a + 2][b + 1] += v2;
      sums[a + 3][b + 1] += v3;
    }
  }
}
