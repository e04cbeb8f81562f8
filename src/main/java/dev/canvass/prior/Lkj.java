package dev.canvass.prior;

/**
 * X = diag(s) R diag(s), with p(R) proportional to |R|^(eta - 1) and half-t s. The map from (s, R)
 * to X has the Jacobian prod s_r^d, and |R| = |X| / prod s_r^2.
 */
record Lkj(double eta, double nu, double scale) implements CovariancePrior {
  Lkj {
    PriorSettings.requirePositive("eta", eta);
    PriorSettings.requirePositive("nu", nu);
    PriorSettings.requirePositive("scale", scale);
  }

  @Override
  public double logDensity(Covariance covariance) {
    int d = covariance.dimension();
    double log = (eta - 1) * covariance.logDeterminant();
    for (int r = 0; r < d; r++) {
      double variance = covariance.get(r, r);
      double size = scale * covariance.referenceScale(r);
      log -= (eta - 1 + 0.5 * d) * Math.log(variance);
      log -= 0.5 * (nu + 1) * Math.log1p(variance / (nu * size * size));
    }
    return log;
  }

  @Override
  public String toString() {
    return "lkj (eta = " + eta + ", nu = " + nu + ", scale = " + scale + ")";
  }
}
