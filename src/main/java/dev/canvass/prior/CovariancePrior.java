package dev.canvass.prior;

/**
 * A prior for a covariance matrix. Any log density will do, and a lambda can give it. Chains call
 * it from several threads.
 */
@FunctionalInterface
public interface CovariancePrior {
  /**
   * The log density up to a constant, with respect to the matrix's distinct elements. Negative
   * infinity rules the matrix out.
   */
  double logDensity(Covariance covariance);

  /** The default: Huang and Wand (2013) with nu = 2 and the reference scales. */
  static CovariancePrior huangWand() {
    return huangWand(2, 1);
  }

  /**
   * Huang and Wand (2013). Each standard deviation is half-t with nu degrees of freedom, and nu = 2
   * makes each correlation uniform.
   *
   * @param scale the half-t's scale as a multiple of the reference scale
   */
  static CovariancePrior huangWand(double nu, double scale) {
    return new HuangWand(nu, scale);
  }

  /**
   * Inverse-Wishart with nu + d - 1 degrees of freedom and the diagonal scale matrix nu (scale
   * A)^2, A being the reference scales. Each variance is then scaled inverse chi-square, as if nu
   * observations had shown a standard deviation of scale A.
   */
  static CovariancePrior inverseWishart(double nu, double scale) {
    return new InverseWishartPrior(nu, scale);
  }

  /**
   * The Wishart prior of Chung et al. (2015): |X|^((excess - 1) / 2) exp(-rate tr X). Their default
   * is an excess of 2 and a rate of 0.
   *
   * @param excess the degrees of freedom less the dimension
   * @param rate their theta, on the data's own scale
   */
  static CovariancePrior wishart(double excess, double rate) {
    return new WishartPrior(excess, rate);
  }

  /**
   * LKJ(eta) on the correlations, and independent half-t standard deviations.
   *
   * @param nu the half-t's degrees of freedom
   * @param scale the half-t's scale as a multiple of the reference scale
   */
  static CovariancePrior lkj(double eta, double nu, double scale) {
    return new Lkj(eta, nu, scale);
  }

  /** Nandram's (3.3): |X|^(-(d + 1) / 2). On Delta it makes the posterior improper. */
  static CovariancePrior jeffreys() {
    return new Jeffreys();
  }
}
