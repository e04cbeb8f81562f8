package dev.canvass.sampler.gaussian;

import dev.canvass.math.SparseCholesky;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.ResidualPrecisions;

/** The factor for any terms and structures: a sparse Cholesky factor with a fixed ordering. */
public final class SparseFactor implements EffectFactor {
  private final SparsePrecision precision;
  private final CrossProducts products;
  private final double[] entries;
  private final SparseCholesky cholesky;
  private final double[] flat;

  public SparseFactor(SparsePrecision precision, CrossProducts products) {
    this.precision = precision;
    this.products = products;
    this.entries = new double[precision.pattern.entries()];
    this.cholesky = new SparseCholesky(precision.pattern);
    this.flat = new double[precision.pattern.size()];
  }

  @Override
  public void factorise(ResidualPrecisions precisions, CovarianceParameter[] delta) {
    precision.assemble(products, precisions, delta, entries);
    if (!cholesky.factorise(entries)) {
      throw CovarianceParameter.singular("Sigma or Delta");
    }
  }

  @Override
  public void whiten(double[][][] vector) {
    flatten(vector);
    cholesky.solveLower(flat);
    unflatten(vector);
  }

  @Override
  public void colour(double[][][] vector) {
    flatten(vector);
    cholesky.solveLowerTransposed(flat);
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
