package dev.canvass.model.family;

import java.util.random.RandomGenerator;

/** What ties a response to its linear predictor eta. */
public sealed interface Family permits NormalFamily, DiscreteFamily {
  /** The value that the Gaussian block regresses on eta for an observed y, or starts from. */
  double workingValue(double y, double trials);

  /**
   * A, which scales the priors of its standard deviations, from the working values less the offset.
   */
  double referenceScale(double[] working);

  /**
   * Turns linear predictors into draws of the response.
   *
   * @param spreads each one's standard deviation about eta, or the family's dispersion
   */
  void simulate(double[] values, double[] trials, double[] spreads, RandomGenerator random);
}
