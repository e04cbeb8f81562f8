package dev.canvass.check.prediction;

import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/** Algebra on a matrix for each draw, stored as {@code [row][column][draw]}. */
final class Stacks {
  /** The share of a variance below which what is left of it is rounding error. */
  private static final double SINGULAR = 1e-12;

  private Stacks() {}

  /** The inverses of positive definite matrices, by sweeping; their log determinants are added. */
  static double[][][] invert(double[][][] matrices, double[] logDeterminants) {
    int n = matrices.length;
    int draws = logDeterminants.length;
    double[][][] a = copy(matrices);
    for (int k = 0; k < n; k++) {
      double[] pivot = a[k][k];
      for (int draw = 0; draw < draws; draw++) {
        logDeterminants[draw] += Math.log(pivot[draw]);
        pivot[draw] = 1 / pivot[draw];
      }
      for (int j = 0; j < n; j++) {
        if (j != k) {
          Vectors.multiply(a[k][j], a[k][j], pivot, draws);
        }
      }
      for (int i = 0; i < n; i++) {
        if (i != k) {
          double[] factor = a[i][k];
          a[i][k] = new double[draws];
          for (int j = 0; j < n; j++) {
            Vectors.subtractProduct(a[i][j], factor, a[k][j], draws);
          }
        }
      }
    }
    return a;
  }

  /** The inverses of a matrix whose elements lie at these places of each draw. */
  static double[][][] inverse(Posterior posterior, int order, IntBinaryOperator places) {
    double[][][] matrices = new double[order][order][];
    for (int a = 0; a < order; a++) {
      for (int b = 0; b < order; b++) {
        matrices[a][b] = posterior.drawsOf(places.applyAsInt(a, b));
      }
    }
    return invert(matrices, new double[posterior.draws()]);
  }

  /** The lower Cholesky factors, at some of the draws, of matrices that may be singular. */
  static double[][][] roots(double[][][] matrices, int[] draws) {
    double[][][] root = new double[matrices.length][][];
    for (int a = 0; a < root.length; a++) {
      root[a] = new double[a + 1][];
      for (int b = 0; b <= a; b++) {
        double[] rest = Vectors.pick(matrices[a][b], draws);
        root[a][b] = rest;
        for (int c = 0; c < b; c++) {
          Vectors.subtractProduct(rest, root[a][c], root[b][c], draws.length);
        }
        double[] pivots = root[b][b];
        for (int i = 0; b < a && i < rest.length; i++) {
          rest[i] = pivots[i] > 0 ? rest[i] / pivots[i] : 0;
        }
      }
      double[] left = root[a][a];
      double[] variances = matrices[a][a];
      for (int i = 0; i < left.length; i++) {
        left[i] = left[i] <= SINGULAR * variances[draws[i]] ? 0 : Math.sqrt(left[i]);
      }
    }
    return root;
  }

  static double[][][] copy(double[][][] matrices) {
    return Arrays.stream(matrices).map(Vectors::copy).toArray(double[][][]::new);
  }

  /** A v, for vectors as {@code [row][draw]}. */
  static double[][] times(double[][][] matrices, double[][] vectors) {
    int draws = vectors.length == 0 ? 0 : vectors[0].length;
    double[][] product = new double[matrices.length][draws];
    for (int a = 0; a < matrices.length; a++) {
      for (int b = 0; b < vectors.length; b++) {
        Vectors.addProduct(product[a], matrices[a][b], vectors[b], draws);
      }
    }
    return product;
  }
}
