package dev.canvass;

import dev.canvass.multilevel.GroupEffects;
import dev.canvass.multilevel.MixedModel;
import dev.canvass.multilevel.ModelFrame;
import dev.canvass.multilevel.RandomDesign;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The results of {@link Multilevel#fit}. Look at {@link #converged} and {@link #warnings} first.
 */
public final class MultilevelFit {
  /** An estimate with its standard error. */
  public record Coefficient(String name, double estimate, double standardError) {}

  /**
   * The covariance matrix of one random term's coefficients.
   *
   * @param group the grouping; a second term on it is named {@code group.1}, as in lme4
   * @param standardErrors of the matrix's elements; NaN if it is singular
   */
  public record RandomTerm(
      String group,
      int groups,
      List<String> terms,
      double[][] covariance,
      double[][] standardErrors) {
    /** NaN where a variance is 0. */
    public double correlation(int i, int j) {
      double ratio = covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]);
      return Math.max(-1, Math.min(1, ratio));
    }
  }

  /** A group's predicted effect, and its variance given the data and all the estimates. */
  public record GroupEffect(
      String group, String level, String term, double estimate, double variance) {}

  private final ModelFrame frame;
  private final MixedModel model;
  private final List<String> warnings;

  MultilevelFit(ModelFrame frame, MixedModel model, List<String> dataWarnings) {
    this.frame = frame;
    this.model = model;
    Stream<String> singular =
        model.variances().singularities().stream()
            .map(
                fault ->
                    "The fit is singular: "
                        + fault
                        + ". The Bayes modal fit (--method bayes-modal) stays off the boundary.");
    warnings =
        Stream.of(dataWarnings.stream(), model.warnings().stream(), singular)
            .flatMap(s -> s)
            .toList();
  }

  public boolean converged() {
    return model.converged();
  }

  /** The cycles of IGLS or RIGLS that led to the estimate. */
  public int iglsCycles() {
    return model.iglsCycles();
  }

  /** The steps of Newton's method that followed, as on the boundary or with a prior. */
  public int newtonSteps() {
    return model.newtonSteps();
  }

  /** Whether a covariance matrix is on the boundary. A warning then names the component. */
  public boolean singular() {
    return !model.variances().singularities().isEmpty();
  }

  /** All that the command line would have warned of. */
  public List<String> warnings() {
    return warnings;
  }

  /** How many rows were fitted. */
  public int rows() {
    return frame.design().rows();
  }

  public List<Coefficient> fixedEffects() {
    double[][] covariance = model.fixedCovariance();
    return coefficients(
        frame.design().fixedNames(), model.fixedEffects(), c -> Math.sqrt(covariance[c][c]));
  }

  /** In the order of {@link #fixedEffects}. */
  public double[][] fixedCovariance() {
    return model.fixedCovariance();
  }

  /** Those with more groups come first. */
  public List<RandomTerm> randomTerms() {
    List<RandomTerm> terms = new ArrayList<>();
    for (RandomDesign random : frame.design().random()) {
      int term = terms.size();
      double[][] errors = new double[random.names().size()][random.names().size()];
      for (int i = 0; i < errors.length; i++) {
        for (int j = 0; j <= i; j++) {
          errors[i][j] = model.variances().standardError(term, i, j);
          errors[j][i] = errors[i][j];
        }
      }
      terms.add(
          new RandomTerm(
              random.name(),
              random.groupCount(),
              random.names(),
              model.variances().covariance(term),
              errors));
    }
    return List.copyOf(terms);
  }

  /** If it depends on covariates, its value where all their terms are 0. */
  public Coefficient residualVariance() {
    double variance = Math.exp(model.variances().logVariance()[0]);
    return new Coefficient("Residual", variance, variance * model.variances().logVarianceError(0));
  }

  /** The coefficients of the residual's log variance. A constant one has only the intercept. */
  public List<Coefficient> logResidualVariance() {
    return coefficients(
        Stream.concat(Stream.of("(Intercept)"), frame.design().varianceNames().stream()).toList(),
        model.variances().logVariance(),
        model.variances()::logVarianceError);
  }

  /** By random term, then group, then coefficient. */
  public List<GroupEffect> groupEffects() {
    GroupEffects predicted = model.groupEffects();
    List<GroupEffect> effects = new ArrayList<>();
    for (int term = 0; term < frame.design().random().size(); term++) {
      RandomDesign random = frame.design().random().get(term);
      for (int group = 0; group < random.groupCount(); group++) {
        String level = frame.grouping(term).label(group);
        double[] mean = predicted.mean(term, group);
        double[][] covariance = predicted.covariance(term, group);
        for (int i = 0; i < mean.length; i++) {
          effects.add(
              new GroupEffect(
                  random.name(), level, random.names().get(i), mean[i], covariance[i][i]));
        }
      }
    }
    return List.copyOf(effects);
  }

  /** The restricted one for the REML methods. It never includes the prior. */
  public double logLikelihood() {
    return model.logLikelihood();
  }

  public double aic() {
    return -2 * logLikelihood() + 2.0 * model.parameterCount();
  }

  public double bic() {
    return -2 * logLikelihood() + Math.log(rows()) * model.parameterCount();
  }

  /**
   * The predictive density of a new observation for each row.
   *
   * @param level the probability of each interval, such as 0.95
   */
  public Predictions predict(Data newRows, Predictions.Rule rule, double level) {
    return new Predictions(frame, model, newRows, rule, level);
  }

  private static List<Coefficient> coefficients(
      List<String> names, double[] estimates, IntToDoubleFunction errors) {
    return IntStream.range(0, estimates.length)
        .mapToObj(c -> new Coefficient(names.get(c), estimates[c], errors.applyAsDouble(c)))
        .toList();
  }
}
