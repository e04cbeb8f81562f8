package dev.canvass.sampler.gaussian;

import dev.canvass.sampler.covariance.CovarianceParameter;
import dev.canvass.sampler.products.ResidualPrecisions;

/**
 * The Cholesky factor L of the effects' precision C = Z'PZ + diag(K_t (x) Delta_t^-1), in one
 * chain. A vector over the effects is {@code [term][effect][level]}.
 */
public interface EffectFactor {
  /** Computes L. */
  void factorise(ResidualPrecisions precisions, CovarianceParameter[] delta);

  /** v becomes L^-1 v. */
  void whiten(double[][][] vector);

  /** v becomes L'^-1 v. */
  void colour(double[][][] vector);

  /** For a v that is zero before an equation. The effects that stay zero in L^-1 v may be empty. */
  double[][][] newVector(int firstEquation);
}
