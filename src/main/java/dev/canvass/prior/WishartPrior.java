package dev.canvass.prior;

import dev.canvass.input.InputException;

/** X ~ Wishart(d + excess, I / (2 rate)). A rate of 0 is the improper limit. */
record WishartPrior(double excess, double rate) implements CovariancePrior {
  WishartPrior {
    if (!(excess > -1 && Double.isFinite(excess))) {
      throw new InputException("The prior's excess is " + excess + ". Make it more than -1.");
    }
    if (rate != 0) {
      PriorSettings.requirePositive("rate", rate);
    }
  }

  @Override
  public double logDensity(Covariance covariance) {
    double trace = 0;
    for (int r = 0; r < covariance.dimension(); r++) {
      trace += covariance.get(r, r);
    }
    return 0.5 * (excess - 1) * covariance.logDeterminant() - rate * trace;
  }

  @Override
  public String toString() {
    return "wishart (excess = " + excess + ", rate = " + rate + ")";
  }
}
