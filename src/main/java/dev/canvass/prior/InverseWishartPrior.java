package dev.canvass.prior;

import java.util.random.RandomGenerator;

/** X ~ inverse-Wishart(nu + d - 1, nu diag(scale A)^2). */
record InverseWishartPrior(double nu, double scale) implements ConjugatePrior {
  InverseWishartPrior {
    PriorSettings.requirePositive("nu", nu);
    PriorSettings.requirePositive("scale", scale);
  }

  @Override
  public double logDensity(Covariance covariance) {
    int d = covariance.dimension();
    double trace = 0;
    for (int r = 0; r < d; r++) {
      trace += diagonal(covariance, r) * covariance.precision(r, r);
    }
    return -0.5 * ((nu + 2 * d) * covariance.logDeterminant() + trace);
  }

  @Override
  public double degreesOfFreedom(int dimension) {
    return nu + dimension - 1;
  }

  @Override
  public void addScale(Covariance current, RandomGenerator random, double[] matrix) {
    int d = current.dimension();
    for (int r = 0; r < d; r++) {
      matrix[r * d + r] += diagonal(current, r);
    }
  }

  private double diagonal(Covariance covariance, int r) {
    double size = scale * covariance.referenceScale(r);
    return nu * size * size;
  }

  @Override
  public String toString() {
    return "inverse-wishart (nu = " + nu + ", scale = " + scale + ")";
  }
}
