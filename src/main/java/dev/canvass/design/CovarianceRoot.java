package dev.canvass.design;

import dev.canvass.numerics.math.Vectors;

/**
 * The Cholesky factor L of a covariance matrix that may be singular. A variable that the earlier
 * ones determine gets no column. If no variables can have the given covariances, those of the later
 * ones are shrunk, so that L L' still has the given variances.
 */
final class CovarianceRoot {
  /** A variable is determined if the earlier ones leave less than this share of its variance. */
  private static final double DETERMINED = 1e-11;

  /** Gives the elements on and below the diagonal. */
  @FunctionalInterface
  interface Matrix {
    double at(int row, int column);
  }

  /** Each row ends at the diagonal. */
  private final double[][] lower;

  CovarianceRoot(int size, Matrix covariance) {
    this.lower = new double[size][];
    for (int a = 0; a < size; a++) {
      double[] row = new double[a + 1];
      lower[a] = row;
      double variance = covariance.at(a, a);
      if (!(variance > 0)) {
        continue;
      }
      for (int b = 0; b < a; b++) {
        if (lower[b][b] > 0) {
          row[b] = (covariance.at(a, b) - Vectors.dot(row, lower[b], b)) / lower[b][b];
        }
      }
      double explained = Vectors.dot(row, row, a);
      if (explained < (1 - DETERMINED) * variance) {
        row[a] = Math.sqrt(variance - explained);
      } else {
        Vectors.scale(row, Math.sqrt(variance / explained), a);
      }
    }
  }

  /** A row of L, up to its diagonal. */
  double[] row(int variable) {
    return lower[variable];
  }

  /** Solves L L' x = right, with 0 for each variable that the earlier ones determine. */
  double[] solve(double[] right) {
    double[] x = new double[right.length];
    for (int a = 0; a < x.length; a++) {
      x[a] = lower[a][a] > 0 ? (right[a] - Vectors.dot(lower[a], x, a)) / lower[a][a] : 0;
    }
    for (int a = x.length - 1; a >= 0; a--) {
      if (lower[a][a] > 0) {
        x[a] /= lower[a][a];
        Vectors.addScaled(x, -x[a], lower[a], a);
      }
    }
    return x;
  }
}
