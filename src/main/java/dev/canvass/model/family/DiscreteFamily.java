package dev.canvass.model.family;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * A count y that is the total of n units with one linear predictor eta. For the binomial they are
 * its trials. Given eta it depends on nothing else, but for the dispersion of a family that has
 * one.
 */
public sealed interface DiscreteFamily extends Family permits Binomial, Poisson, NegativeBinomial {
  static List<DiscreteFamily> all() {
    return List.of(new Binomial(), new Poisson(), new NegativeBinomial());
  }

  /** As in a model file. */
  String name();

  static Optional<DiscreteFamily> named(String name) {
    return all().stream().filter(family -> family.name().equals(name)).findFirst();
  }

  default boolean hasDispersion() {
    return false;
  }

  /** The largest count of n units. */
  default double most(double n) {
    return Double.POSITIVE_INFINITY;
  }

  /** The part of log p(y) that depends on eta. It is concave in eta. */
  double logKernel(double y, double n, double eta, double dispersion);

  /** The rest of log p(y). */
  double logConstant(double y, double n, double dispersion);

  /**
   * Writes each kernel's derivative in eta, and its second derivative with the sign changed.
   * Returns the kernels' sum if that is asked for, since it costs logarithms.
   */
  double differentiate(
      double[] y,
      double[] n,
      double[] eta,
      double dispersion,
      double[] score,
      double[] weight,
      boolean withSum);

  /** P(Y <= y), for a y from 0 that is less than the {@link #most}. */
  double cdf(double y, double n, double eta, double dispersion);

  /** E Y and E Y^2, where eta is normal. */
  double[] moments(double n, double etaMean, double etaVariance, double dispersion);

  /** Given eta. */
  double variance(double n, double eta, double dispersion);

  /** For a whole n. */
  double draw(double n, double eta, double dispersion, RandomGenerator random);

  /** One unit's count, given the total of n such units, where n is at least 2. */
  double drawPart(double total, double n, double dispersion, RandomGenerator random);

  @Override
  default double referenceScale(double[] working) {
    return 1;
  }

  @Override
  default void simulate(
      double[] values, double[] trials, double[] spreads, RandomGenerator random) {
    for (int i = 0; i < values.length; i++) {
      values[i] = draw(trials[i], values[i], spreads[i], random);
    }
  }
}
