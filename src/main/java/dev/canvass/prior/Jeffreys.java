package dev.canvass.prior;

import java.util.random.RandomGenerator;

/** |X|^(-(d + 1) / 2): the inverse-Wishart with no degrees of freedom and a zero scale. */
record Jeffreys() implements ConjugatePrior {
  @Override
  public double logDensity(Covariance covariance) {
    return -0.5 * (covariance.dimension() + 1) * covariance.logDeterminant();
  }

  @Override
  public double degreesOfFreedom(int dimension) {
    return 0;
  }

  @Override
  public void addScale(Covariance current, RandomGenerator random, double[] scale) {}

  @Override
  public String toString() {
    return "jeffreys";
  }
}
