package dev.canvass.prior;

import dev.canvass.numerics.math.Variates;
import java.util.random.RandomGenerator;

/**
 * X | a ~ inverse-Wishart(nu + d - 1, 2 nu diag(1 / a)), a_r ~ inverse-gamma(1/2, 1 / A_r^2).
 * Without a, p(X) is proportional to |X|^(-(nu + 2d) / 2) prod (nu P_rr + 1 / A_r^2)^(-(nu + d) /
 * 2), where P = X^-1.
 */
record HuangWand(double nu, double scale) implements ConjugatePrior {
  HuangWand {
    PriorSettings.requirePositive("nu", nu);
    PriorSettings.requirePositive("scale", scale);
  }

  @Override
  public double logDensity(Covariance covariance) {
    int d = covariance.dimension();
    double log = 0;
    double product = 1;
    for (int r = 0; r < d; r++) {
      product *= 1 + nu * covariance.precision(r, r) * squaredScale(covariance, r);
      if (product > 1e100) {
        log += Math.log(product);
        product = 1;
      }
    }
    return -0.5
        * ((nu + 2 * d) * covariance.logDeterminant() + (nu + d) * (log + Math.log(product)));
  }

  @Override
  public double degreesOfFreedom(int dimension) {
    return nu + dimension - 1;
  }

  @Override
  public void addScale(Covariance current, RandomGenerator random, double[] matrix) {
    int d = current.dimension();
    for (int r = 0; r < d; r++) {
      double rate = nu * current.precision(r, r) + 1 / squaredScale(current, r);
      matrix[r * d + r] += 2 * nu * Variates.gamma((nu + d) / 2, random) / rate;
    }
  }

  private double squaredScale(Covariance covariance, int r) {
    double size = scale * covariance.referenceScale(r);
    return size * size;
  }

  @Override
  public String toString() {
    return "huang-wand (nu = " + nu + ", scale = " + scale + ")";
  }
}
