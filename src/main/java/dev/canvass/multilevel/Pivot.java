package dev.canvass.multilevel;

import dev.canvass.numerics.math.Dense;

/**
 * One block's step of the elimination. M = F' W F holds the cross-products of its front, where W is
 * the inverse covariance that the blocks below it and the residual give; z is its own columns and o
 * the outer ones.
 *
 * @param own M_zz
 * @param cross M_zo
 * @param covariance K = (Gamma^-1 + M_zz)^-1, that of its effects given the outer coefficients
 * @param regression B = K M_zo
 */
record Pivot(double[][] own, double[][] cross, double[][] covariance, double[][] regression) {
  /** The same pivot without the first few outer columns. */
  Pivot skipping(int skipped, int outer) {
    return new Pivot(
        own,
        Matrices.columns(cross, skipped, outer),
        covariance,
        Matrices.columns(regression, skipped, outer));
  }

  /** U = I - M_zz K, which turns Z' W into Z' W+, where W+ includes this block's effects. */
  double[][] shrinkage() {
    return Matrices.addProduct(Matrices.diagonal(own.length, 1), -1, own, covariance);
  }

  /**
   * Extends a covariance S of the outer coefficients by this block's rows: [-B S, K + B S B'].
   *
   * @param uncertain false to leave K out, and so treat the coefficients as known
   */
  double[][] extend(double[][] outerCovariance, boolean uncertain) {
    double[][] spread = Matrices.timesSymmetric(regression, outerCovariance);
    int outer = outerCovariance.length;
    double[][] rows = Matrices.zeros(own.length, outer + own.length);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < outer; j++) {
        rows[i][j] = -spread[i][j];
      }
      for (int j = 0; j <= i; j++) {
        rows[i][outer + j] =
            (uncertain ? covariance[i][j] : 0) + Dense.dot(spread[i], 0, regression[j], 0, outer);
      }
    }
    return rows;
  }
}
