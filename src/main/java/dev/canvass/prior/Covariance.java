package dev.canvass.prior;

/**
 * A positive definite matrix as a prior sees it, on the transformed responses' own scale. It is
 * valid only during the call that receives it. Canvass implements it; programs do not.
 */
public interface Covariance {
  int dimension();

  double get(int row, int column);

  /** An element of the inverse. */
  double precision(int row, int column);

  double logDeterminant();

  /**
   * A size for this component that the data suggest: the standard deviation of its response's
   * transformed values, divided by that of the covariate for a slope.
   */
  double referenceScale(int component);
}
