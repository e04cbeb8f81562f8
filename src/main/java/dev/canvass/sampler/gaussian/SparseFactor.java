package dev.canvass.sampler.gaussian;

import dev.canvass.numerics.math.Logarithms;
import dev.canvass.numerics.math.SparseCholesky;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.cache.Revision;
import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.covariance.LevelPrecision;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.ResidualPrecisions;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The factor for any terms and structures: a sparse Cholesky factor with a fixed ordering. */
public final class SparseFactor implements EffectFactor {
  private final SparsePrecision precision;
  private final CrossProducts products;
  private final double[] entries;
  private final SparseCholesky cholesky;
  private final double[] flat;
  private final LevelPrecision[] levelPrecisions;

  /** The columns of V. */
  private final double[][] basis;

  /** Those of L^-1 A', each less its projection on the earlier ones. */
  private final double[] lengths;

  public SparseFactor(
      SparsePrecision precision, CrossProducts products, LevelPrecision[] levelPrecisions) {
    this.levelPrecisions = levelPrecisions;
    this.basis = new double[precision.constraints.length][precision.pattern.size()];
    this.lengths = new double[basis.length];
    this.precision = precision;
    this.products = products;
    this.entries = new double[precision.pattern.entries()];
    this.cholesky = new SparseCholesky(precision.pattern);
    this.flat = new double[precision.pattern.size()];
  }

  @Override
  public void factorise(ResidualPrecisions precisions, CovarianceParameter[] delta) {
    precision.assemble(products, precisions, delta, levelPrecisions, entries);
    if (!cholesky.factorise(entries)) {
      throw CovarianceParameter.singular("Sigma or Delta");
    }
    for (int c = 0; c < basis.length; c++) {
      double[] column = basis[c];
      Arrays.fill(column, 0);
      for (int row : precision.constraints[c]) {
        column[row] = 1;
      }
      cholesky.solveLower(column);
      project(column, c);
      lengths[c] = Math.sqrt(Vectors.dot(column, column, column.length));
      Vectors.scale(column, 1 / lengths[c], column.length);
    }
  }

  @Override
  public Stream<Revision> revisions() {
    return Arrays.stream(levelPrecisions).map(k -> k.revision);
  }

  @Override
  public void whiten(double[][][] vector) {
    flatten(vector);
    cholesky.solveLower(flat);
    project(flat, basis.length);
    unflatten(vector);
  }

  @Override
  public void colour(double[][][] vector) {
    flatten(vector);
    project(flat, basis.length);
    cholesky.solveLowerTransposed(flat);
    unflatten(vector);
  }

  @Override
  public void uncolour(double[][][] vector, RandomGenerator random) {
    flatten(vector);
    cholesky.multiplyTransposed(flat);
    for (double[] column : basis) {
      Vectors.addScaled(flat, random.nextGaussian(), column, flat.length);
    }
    unflatten(vector);
  }

  @Override
  public double logDeterminant() {
    return cholesky.logDeterminant() + 2 * Logarithms.ofProduct(lengths);
  }

  @Override
  public double[][][] newVector(int firstEquation) {
    return products.newEffects();
  }

  /** Takes out of v its part along the first columns of V. */
  private void project(double[] v, int columns) {
    for (int c = 0; c < columns; c++) {
      Vectors.addScaled(v, -Vectors.dot(v, basis[c], v.length), basis[c], v.length);
    }
  }

  private void flatten(double[][][] vector) {
    for (int term = 0; term < vector.length; term++) {
      int[] first = precision.firstRow[term];
      for (int i = 0; i < vector[term].length; i++) {
        double[] effect = vector[term][i];
        for (int level = 0; level < first.length; level++) {
          flat[first[level] + i] = effect[level];
        }
      }
    }
  }

  private void unflatten(double[][][] vector) {
    for (int term = 0; term < vector.length; term++) {
      int[] first = precision.firstRow[term];
      for (int i = 0; i < vector[term].length; i++) {
        double[] effect = vector[term][i];
        for (int level = 0; level < first.length; level++) {
          effect[level] = flat[first[level] + i];
        }
      }
    }
  }
}
