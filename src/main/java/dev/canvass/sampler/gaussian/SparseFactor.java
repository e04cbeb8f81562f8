package dev.canvass.sampler.gaussian;

import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.ResidualPrecisions;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;

/** The factor for any terms and structures: a sparse Cholesky factor with a fixed ordering. */
public final class SparseFactor implements EffectFactor {
  private final SparsePrecision precision;
  private final CrossProducts products;
  private final DMatrixSparseCSC matrix;
  private final CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
  private final double[] flat;

  public SparseFactor(SparsePrecision precision, CrossProducts products) {
    this.precision = precision;
    this.products = products;
    this.matrix = precision.newMatrix();
    this.flat = new double[matrix.numRows];
    cholesky.setStructureLocked(true);
  }

  @Override
  public void factorise(ResidualPrecisions precisions, CovarianceParameter[] delta) {
    precision.assemble(precisions, delta, matrix);
    if (!cholesky.decompose(matrix)) {
      throw CovarianceParameter.singular("Sigma or Delta");
    }
  }

  @Override
  public void whiten(double[][][] vector) {
    flatten(vector);
    TriangularSolver_DSCC.solveL(cholesky.getL(), flat);
    unflatten(vector);
  }

  @Override
  public void colour(double[][][] vector) {
    flatten(vector);
    TriangularSolver_DSCC.solveTranL(cholesky.getL(), flat);
    unflatten(vector);
  }

  @Override
  public double[][][] newVector(int firstEquation) {
    return products.newEffects();
  }

  private void flatten(double[][][] vector) {
    for (int term = 0; term < vector.length; term++) {
      int stride = vector[term].length;
      for (int i = 0; i < stride; i++) {
        double[] effect = vector[term][i];
        for (int level = 0, row = precision.row(term, 0, i);
            level < effect.length;
            level++, row += stride) {
          flat[row] = effect[level];
        }
      }
    }
  }

  private void unflatten(double[][][] vector) {
    for (int term = 0; term < vector.length; term++) {
      int stride = vector[term].length;
      for (int i = 0; i < stride; i++) {
        double[] effect = vector[term][i];
        for (int level = 0, row = precision.row(term, 0, i);
            level < effect.length;
            level++, row += stride) {
          effect[level] = flat[row];
        }
      }
    }
  }
}
