package dev.canvass.numerics.math;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * A symmetric matrix as the sum of value * vector * vector'.
 *
 * @param vectors one for each value, orthonormal
 */
public record SymmetricEigen(double[] values, double[][] vectors) {
  public static SymmetricEigen of(double[][] matrix) {
    int n = matrix.length;
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, true, true);
    if (!eigen.decompose(new DMatrixRMaj(matrix))) {
      throw new ArithmeticException("An eigendecomposition did not converge.");
    }
    return new SymmetricEigen(
        IntStream.range(0, n).mapToDouble(k -> eigen.getEigenvalue(k).real).toArray(),
        IntStream.range(0, n)
            .mapToObj(k -> Arrays.copyOf(eigen.getEigenVector(k).data, n))
            .toArray(double[][]::new));
  }

  /**
   * Multiplies each eigenvector by a function of its eigenvalue, and leaves out those whose factor
   * is 0.
   */
  public double[][] scaledVectors(DoubleUnaryOperator factor) {
    return IntStream.range(0, values.length)
        .filter(k -> factor.applyAsDouble(values[k]) != 0)
        .mapToObj(
            k ->
                Arrays.stream(vectors[k])
                    .map(each -> each * factor.applyAsDouble(values[k]))
                    .toArray())
        .toArray(double[][]::new);
  }

  /** Returns the matrix of the vectors' inner products. */
  public static double[][] gram(double[][] vectors) {
    double[][] gram = new double[vectors.length][vectors.length];
    for (int a = 0; a < vectors.length; a++) {
      for (int b = 0; b <= a; b++) {
        gram[a][b] = Vectors.dot(vectors[a], vectors[b], vectors[a].length);
        gram[b][a] = gram[a][b];
      }
    }
    return gram;
  }
}
