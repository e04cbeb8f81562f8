package dev.canvass.prior;

import java.util.random.RandomGenerator;

/**
 * A prior that is inverse-Wishart, perhaps given auxiliary variables. Its matrix is drawn from the
 * conditional, where other priors need Metropolis steps.
 */
public interface ConjugatePrior extends CovariancePrior {
  /** The inverse-Wishart's degrees of freedom. */
  double degreesOfFreedom(int dimension);

  /**
   * Draws any auxiliary variables given the current matrix, and adds the inverse-Wishart's scale
   * matrix to {@code scale}, which is row-major.
   */
  void addScale(Covariance current, RandomGenerator random, double[] scale);
}
