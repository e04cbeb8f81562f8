package dev.canvass.numerics.math;

import java.util.random.RandomGenerator;

/**
 * Draws X with density proportional to |X|^(-(nu + d + 1) / 2) exp(-tr(S X^-1) / 2). With S = L L'
 * and Bartlett's upper triangular A, X = (L A'^-1)(L A'^-1)'.
 */
public final class InverseWishart {
  private final int dimension;
  private final double[] root;
  private final double[] bartlett;

  public InverseWishart(int dimension) {
    this.dimension = dimension;
    this.root = new double[dimension * dimension];
    this.bartlett = new double[dimension];
  }

  /** Writes a draw, or returns false if the scale S is not positive definite. */
  public boolean draw(double nu, double[] scale, RandomGenerator random, double[] result) {
    int d = dimension;
    if (!Dense.cholesky(scale, root, d)) {
      return false;
    }
    // Solves R A' = L in place, a column of R from a row of A.
    for (int j = d - 1; j >= 0; j--) {
      double diagonal = Math.sqrt(Variates.chiSquare(nu - d + 1 + j, random));
      for (int k = j + 1; k < d; k++) {
        bartlett[k] = random.nextGaussian();
      }
      for (int i = j; i < d; i++) {
        double sum = root[i * d + j];
        for (int k = j + 1; k <= i; k++) {
          sum -= root[i * d + k] * bartlett[k];
        }
        root[i * d + j] = sum / diagonal;
      }
    }
    Dense.outerSquare(root, result, d);
    return true;
  }
}
