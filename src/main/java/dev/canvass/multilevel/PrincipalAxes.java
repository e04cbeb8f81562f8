package dev.canvass.multilevel;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DGrowArray;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;

/**
 * Gamma = Q diag(lengths)^2 Q', longest axis first.
 *
 * @param rotation Q, with an axis in each column
 */
record PrincipalAxes(double[][] rotation, double[] lengths) {
  /** An axis is null if its variance is below this share of the variance of a group's mean. */
  private static final double NULL_SHARE = 1e-8;

  /** From the singular values of a factor, which keep short axes accurate. */
  static PrincipalAxes of(double[][] factor) {
    int d = factor.length;
    DMatrixRMaj left = new DMatrixRMaj(d, d);
    DGrowArray values = new DGrowArray(d);
    if (!SingularOps_DDRM.svd(new DMatrixRMaj(factor), left, values, new DMatrixRMaj(d, d))) {
      throw new IllegalStateException("A covariance factor has no singular value decomposition.");
    }
    return new PrincipalAxes(left.get2DData(), Arrays.copyOf(values.data, d));
  }

  int rank(RandomDesign term) {
    return (int)
        Arrays.stream(lengths)
            .filter(length -> length * length * term.rowsPerGroup() > NULL_SHARE)
            .count();
  }

  /** A factor of Gamma after each axis is given another length. */
  double[][] factor(IntToDoubleFunction lengthOfAxis) {
    double[][] factor = Matrices.zeros(lengths.length, lengths.length);
    for (int i = 0; i < factor.length; i++) {
      double[] row = rotation[i];
      Arrays.setAll(factor[i], axis -> row[axis] * lengthOfAxis.applyAsDouble(axis));
    }
    return factor;
  }
}
