package dev.canvass;

import dev.canvass.formula.Formula;
import dev.canvass.formula.Terms;
import dev.canvass.input.InputException;
import dev.canvass.multilevel.MixedModel;
import dev.canvass.multilevel.ModelFrame;
import dev.canvass.multilevel.Prior;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A linear mixed model to fit by likelihood. Each setter changes this model and returns it.
 *
 * <pre>{@code
 * MultilevelFit fit =
 *     Multilevel.of("score ~ age + (age | school)", Data.file(pupils))
 *         .method(Multilevel.Method.BAYES_MODAL)
 *         .fit();
 * }</pre>
 *
 * <p>A random coefficient is named as in {@code age|school} or {@code (Intercept)|school}. Data or
 * settings that cannot be used give an {@link dev.canvass.input.InputException}. Nothing is
 * printed.
 */
public final class Multilevel {
  /** What is maximised. */
  public enum Method {
    /** The likelihood, by IGLS. */
    ML,
    /** The restricted likelihood, by RIGLS. */
    REML,
    /** The likelihood times a prior that keeps every covariance matrix positive definite. */
    BAYES_MODAL,
    /** The restricted likelihood times that prior. */
    BAYES_MODAL_REML
  }

  private final Formula formula;
  private final Data data;
  private Method method = Method.REML;
  private Terms varianceTerms = ModelFrame.CONSTANT_VARIANCE;
  private OptionalDouble degreesOfFreedom = OptionalDouble.empty();
  private OptionalDouble scale = OptionalDouble.empty();
  private final Map<String, Double> deviations = new TreeMap<>();
  private final Map<List<String>, Prior.Correlation> correlations = new LinkedHashMap<>();

  private Multilevel(Formula formula, Data data) {
    this.formula = formula;
    this.data = data;
  }

  /** A formula in lme4's syntax, with one response and at least one random term. */
  public static Multilevel of(String formula, Data data) {
    return new Multilevel(Formula.parse(formula), data);
  }

  /** REML by default. */
  public Multilevel method(Method method) {
    this.method = method;
    return this;
  }

  /**
   * Makes the log of the residual variance linear in some terms, such as {@code sex + log(age)}.
   */
  public Multilevel residualVariance(String terms) {
    String response = formula.left().get(0).label();
    Formula parsed = Formula.parse(response + " ~ " + terms.replaceFirst("^\\s*~", ""));
    if (!parsed.random().isEmpty()
        || !parsed.fixed().intercept()
        || !parsed.offset().isEmpty()
        || parsed.hasDot()) {
      throw new InputException(
          "The residual variance \"%s\" must keep its intercept and have no random term, offset or dot. Name only covariates."
              .formatted(terms));
    }
    varianceTerms = parsed.fixed();
    return this;
  }

  /** For Bayes modal fits: above each random term's dimension plus 1. By default that plus 2. */
  public Multilevel wishartDegreesOfFreedom(double degreesOfFreedom) {
    this.degreesOfFreedom = OptionalDouble.of(degreesOfFreedom);
    return this;
  }

  /**
   * For Bayes modal fits: the Wishart's scale matrix is this times I. By default it is infinite.
   */
  public Multilevel wishartScale(double scale) {
    this.scale = OptionalDouble.of(scale);
    return this;
  }

  /**
   * For Bayes modal fits: multiplies the prior by gamma(2, 2 / plausible) for a standard deviation.
   */
  public Multilevel priorSd(String coefficient, double plausible) {
    deviations.put(coefficient, plausible);
    return this;
  }

  /** For Bayes modal fits: multiplies the prior by N(plausible, sd^2) for a correlation. */
  public Multilevel priorCorrelation(String first, String second, double plausible, double sd) {
    correlations.put(
        Stream.of(first, second).sorted().toList(),
        new Prior.Correlation(first, second, plausible, sd));
    return this;
  }

  public MultilevelFit fit() {
    Optional<Prior> prior = prior();
    List<String> warnings = new ArrayList<>();
    ModelFrame frame =
        new ModelFrame(formula, varianceTerms, data.source.read(warnings::add), warnings::add);
    boolean restricted = method == Method.REML || method == Method.BAYES_MODAL_REML;
    return new MultilevelFit(frame, MixedModel.fit(frame.design(), restricted, prior), warnings);
  }

  private Optional<Prior> prior() {
    if (method == Method.BAYES_MODAL || method == Method.BAYES_MODAL_REML) {
      return Optional.of(
          new Prior(
              degreesOfFreedom,
              scale.orElse(Double.POSITIVE_INFINITY),
              deviations,
              List.copyOf(correlations.values())));
    }
    if (degreesOfFreedom.isPresent()
        || scale.isPresent()
        || !deviations.isEmpty()
        || !correlations.isEmpty()) {
      throw new InputException(
          "A prior is given, but %s uses none. Choose the Bayes modal method, or remove the prior."
              .formatted(method));
    }
    return Optional.empty();
  }
}
