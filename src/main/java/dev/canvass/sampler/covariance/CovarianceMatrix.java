package dev.canvass.sampler.covariance;

import dev.canvass.numerics.math.Dense;
import dev.canvass.prior.Covariance;
import dev.canvass.prior.CovariancePrior;
import java.util.Arrays;

/** A positive definite matrix that keeps its inverse, determinant and prior density once asked. */
public final class CovarianceMatrix implements Covariance {
  private final int dimension;
  private final CovariancePrior prior;
  private final double[] referenceScales;
  private final double[] values;
  private final double[] root;
  private final double[] inverse;
  private boolean inverted;
  private boolean moved;
  private double logDeterminant = Double.NaN;
  private double logPrior = Double.NaN;

  public CovarianceMatrix(CovariancePrior prior, double[] referenceScales) {
    this.dimension = referenceScales.length;
    this.prior = prior;
    this.referenceScales = referenceScales;
    this.values = new double[dimension * dimension];
    this.root = new double[values.length];
    this.inverse = new double[values.length];
  }

  /** The elements. After writing to them, call {@link #factorise}. */
  public double[] values() {
    return values;
  }

  /** Takes up new elements, or returns false if they are not positive definite. */
  public boolean factorise() {
    forget();
    return Dense.cholesky(values, root, dimension);
  }

  private void forget() {
    moved = false;
    inverted = false;
    logDeterminant = Double.NaN;
    logPrior = Double.NaN;
  }

  /**
   * Becomes M X M' for a map of one row, without a factorisation. Rounding then differs from that
   * of a matrix read from a checkpoint, so {@link #settle} must follow.
   */
  void setMoved(CovarianceMatrix from, RowMap map) {
    System.arraycopy(from.values, 0, values, 0, values.length);
    System.arraycopy(from.inverse(), 0, inverse, 0, values.length);
    map.applyToBothSides(values);
    double determinant = map.applyInverseToPrecision(inverse);
    logDeterminant =
        from.logDeterminant() + (determinant == 1 ? 0 : Math.log(determinant * determinant));
    logPrior = Double.NaN;
    inverted = true;
    moved = true;
  }

  /** Writes the lower triangle of its Cholesky factor. */
  public void locate(double[] coordinates, int start) {
    int at = start;
    for (int i = 0; i < dimension; at += ++i) {
      System.arraycopy(root, i * dimension, coordinates, at, i + 1);
    }
  }

  /** Undoes {@link #locate}, or returns false unless every diagonal element is positive. */
  public boolean moveTo(double[] coordinates, int start) {
    Arrays.fill(root, 0);
    for (int i = 0, at = start; i < dimension; at += ++i) {
      if (!(coordinates[at + i] > 0)) {
        return false;
      }
      System.arraycopy(coordinates, at, root, i * dimension, i + 1);
    }
    Dense.outerSquare(root, values, dimension);
    return factorise();
  }

  /** The prior times the Jacobian of L L'. */
  public double logPriorOfCoordinates() {
    double log = logPrior();
    for (int i = 0; i < dimension; i++) {
      log += (dimension - i) * Math.log(root[i * dimension + i]);
    }
    return log;
  }

  /** Factorises it if it has only been moved. Returns false if it is singular. */
  boolean settle() {
    return !moved || factorise();
  }

  public double[] inverse() {
    if (!inverted) {
      Dense.inverseFromCholesky(root, inverse, dimension);
      inverted = true;
    }
    return inverse;
  }

  public double logPrior() {
    if (Double.isNaN(logPrior)) {
      logPrior = prior.logDensity(this);
    }
    return logPrior;
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public double get(int row, int column) {
    return values[row * dimension + column];
  }

  @Override
  public double precision(int row, int column) {
    return inverse()[row * dimension + column];
  }

  @Override
  public double logDeterminant() {
    if (Double.isNaN(logDeterminant)) {
      logDeterminant = Dense.logDeterminant(root, dimension);
    }
    return logDeterminant;
  }

  @Override
  public double referenceScale(int component) {
    return referenceScales[component];
  }
}
