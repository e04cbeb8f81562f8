package dev.canvass.family;

import dev.canvass.gibbs.Update;
import dev.canvass.numerics.math.Hermite;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * The distribution of a response, given one or more linear predictors and any parameters of its
 * own. Each predictor has the formula's fixed and random terms, with coefficients and effects of
 * its own. Given those, a row's value depends on no other response.
 *
 * <p>The first predictor locates the distribution: a larger one gives larger values, and only it
 * has the formula's offset. The sampler is exact for any family.
 *
 * <p>All chains share one family, so it must be immutable. The methods from {@link #isConcave} on
 * are optional fast paths. A model file finds a family by its {@link #name} through {@link
 * java.util.ServiceLoader}.
 */
public interface Family {
  /** Successes among trials, with a logit link. */
  static Family binomial() {
    return new Binomial();
  }

  /** A count, with a log link. */
  static Family poisson() {
    return new Poisson();
  }

  /** A count with a log link, and the variance m + (dispersion m)^2 about its mean m. */
  static Family negativeBinomial() {
    return new NegativeBinomial();
  }

  /** Those three, and then those in the jars of the class path and of {@code CANVASS_PLUGINS}. */
  static List<Family> installed() {
    return InstalledFamilies.all();
  }

  /** The installed family of this name. */
  static Optional<Family> named(String name) {
    return installed().stream().filter(family -> family.name().equals(name)).findFirst();
  }

  /** Its name in a model file and in stored chains. */
  String name();

  /** The values that one unit can take. */
  Support support();

  /** How the first predictor gives the mean. It sets the chains' starts and the priors' scales. */
  Link link();

  /**
   * The names of its predictors after the first. Their priors suit the scale of a log or a logit.
   */
  default List<String> furtherPredictors() {
    return List.of();
  }

  /**
   * Its own parameters. Where occasions have their own coefficients, they have their own of these.
   */
  default List<Parameter> parameters() {
    return List.of();
  }

  /** The log of the density at y, or of its probability if the values are whole numbers. */
  double logDensity(double y, Given given);

  /** P(Y &lt;= y), for a y within the support and below its upper end. */
  double cdf(double y, Given given);

  double mean(Given given);

  double variance(Given given);

  double draw(Given given, RandomGenerator random);

  /**
   * The update of its parameters given the predictors. The default is a slice step for each. Every
   * chain asks for its own for each response and occasion, so it may keep scratch values.
   */
  default Update<FamilyState> update() {
    return new ParameterSlices(parameters());
  }

  /** The family that the checks advise where the values vary more than this one allows. */
  default Optional<Family> wider() {
    return Optional.empty();
  }

  /**
   * Whether the log density is concave in the first predictor. Deleted residuals and predictions
   * can then integrate a cluster's effects out, which is more precise than using their draws.
   */
  default boolean isConcave() {
    return false;
  }

  /** The part of the log density that depends on the predictors. */
  default double logKernel(double y, Given given) {
    return logDensity(y, given);
  }

  /** The rest of the log density. Override this and {@link #logKernel} together. */
  default double logConstant(double y, Given given) {
    return 0;
  }

  /**
   * Writes each row's first derivative of the log kernel in one predictor, and its second
   * derivative with the sign changed. They only guide proposals, so the default's finite
   * differences leave the posterior exact.
   *
   * @param withSum whether the caller needs the result
   * @return the sum of the rows' log kernels
   */
  default double differentiate(
      FamilyRows rows, int predictor, double[] score, double[] curvature, boolean withSum) {
    return FiniteDifferences.differentiate(this, rows, predictor, score, curvature);
  }

  /** E Y and E Y^2, where the first predictor is normal about the given one with this variance. */
  default double[] moments(Given given, double predictorVariance) {
    Hermite rule = Hermite.forVariance(predictorVariance);
    double[] moments = new double[2];
    for (int i = 0; i < rule.nodes().length; i++) {
      Given at =
          given.withPredictor(given.predictor() + Math.sqrt(predictorVariance) * rule.nodes()[i]);
      double mean = mean(at);
      moments[0] += rule.weights()[i] * mean;
      moments[1] += rule.weights()[i] * (variance(at) + mean * mean);
    }
    return moments;
  }
}
