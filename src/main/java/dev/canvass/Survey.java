package dev.canvass;

import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.formula.variable.Contrasts;
import dev.canvass.gibbs.Update;
import dev.canvass.job.BenchmarkSettings;
import dev.canvass.job.Caption;
import dev.canvass.job.ContrastsSection;
import dev.canvass.job.CvLimit;
import dev.canvass.job.EffectSettings;
import dev.canvass.job.FactorLevels;
import dev.canvass.job.Job;
import dev.canvass.job.MapFile;
import dev.canvass.job.ModelFile;
import dev.canvass.job.Settings;
import dev.canvass.model.term.Structure;
import dev.canvass.population.statistic.Request;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.table.Labels;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * A survey model to fit. Each setter changes this survey and returns it, and has the meaning and
 * the default of the model file's key of that name.
 *
 * <pre>{@code
 * SurveyFit fit =
 *     Survey.of("score ~ 1 + (1 | school)", Data.file(sample))
 *         .population(Frame.cells(Data.file(frame), "pupils"))
 *         .fit();
 * }</pre>
 *
 * <p>Data or settings that cannot be used give an {@link dev.canvass.input.InputException}. Nothing
 * is printed, and no file is written.
 */
public final class Survey {
  private final Settings settings;

  private Survey(Settings settings) {
    this.settings = settings;
  }

  /**
   * A formula in lme4's syntax, such as {@code cbind(a, b) ~ x + (1 | cluster)}, and the sample.
   */
  public static Survey of(String formula, Data sample) {
    return new Survey(new Settings(Formula.parse(formula), sample.source));
  }

  /** The survey that a model file describes. */
  public static Survey read(Path modelFile) {
    return new Survey(ModelFile.read(modelFile));
  }

  /** The column of occasions, and optionally all of them in their order. */
  public Survey occasion(String column, String... order) {
    settings.occasion = column;
    settings.occasionOrder = List.of(order);
    return this;
  }

  /**
   * Makes a column a factor with all its labels in this order. The first is a covariate's baseline.
   */
  public Survey levels(String column, String... order) {
    FactorLevels.state(column, List.of(order), settings);
    return this;
  }

  /**
   * Gives a factor R's contrasts "treatment", "sum", "helmert", "poly" or "SAS". The factor is
   * written as in the formula, and "." stands for all unordered ones without their own.
   */
  public Survey contrasts(String factor, String scheme) {
    ContrastsSection.state(factor, ContrastsSection.scheme(scheme), settings);
    return this;
  }

  /** Gives a factor a matrix of contrasts, with a row for each level and a name for each column. */
  public Survey contrasts(String factor, List<String> names, double[][] rows) {
    double[][] copy = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    ContrastsSection.state(factor, new Contrasts.Matrix(List.copyOf(names), copy), settings);
    return this;
  }

  /** The column of ids that link the sample to a census, and a panel's occasions to each other. */
  public Survey unit(String column) {
    settings.unit = column;
    return this;
  }

  /** Whether the same units recur over the occasions. */
  public Survey panel(boolean panel) {
    settings.panel = panel;
    return this;
  }

  /** Whether each occasion has its own coefficients, Sigma and effects, as it has by default. */
  public Survey perOccasion(boolean perOccasion) {
    settings.perOccasion = perOccasion;
    return this;
  }

  /**
   * The column of design weights, for the direct estimates, the check of the design and a weighted
   * fit.
   */
  public Survey weight(String column) {
    settings.weight = column;
    return this;
  }

  public Survey design(Design design) {
    settings.design = design.settings;
    return this;
  }

  public Survey population(Frame frame) {
    settings.population = frame.data.source;
    settings.frame = frame.settings;
    return this;
  }

  public Survey response(String name, Response response) {
    settings.responses.put(Labels.tidy(name), response.settings);
    return this;
  }

  /** What the units' variance depends on, such as {@code ~ size + (1 | area)}. */
  public Survey spread(String formula) {
    settings.spread = SpreadFormula.parse(formula);
    return this;
  }

  /** Adds an estimate. The population's means and their changes are always given. */
  public Survey estimate(Statistic statistic) {
    settings.requests.add(statistic.request);
    return this;
  }

  /** Adjusts each draw of a statistic's domains, so that they add up to a target. */
  public Survey benchmark(Statistic statistic, BenchmarkTarget target) {
    Request request = statistic.request;
    settings.benchmarks.add(
        new BenchmarkSettings(
            request.response(), request.by(), target.within, request.indicator(), target.figures));
    return this;
  }

  /** The report's title. */
  public Survey title(String title) {
    settings.title = title;
    return this;
  }

  /**
   * The report's words for a response, the occasion or a column of domains, and a response's unit.
   * Either may be empty.
   */
  public Survey label(String column, String label, String unit) {
    settings.captions.put(Labels.tidy(column), new Caption(label, unit));
    return this;
  }

  /** The coefficient of variation beyond which an estimate is marked as unreliable. */
  public Survey cvLimit(double limit) {
    settings.cvLimit = new CvLimit(limit);
    return this;
  }

  /**
   * Maps the estimates by a column, in the report and in estimates.geojson.
   *
   * @param file GeoJSON with a polygon for each domain
   * @param key the features' property that holds the column's values
   */
  public Survey map(String column, Path file, String key) {
    settings.maps.put(Labels.tidy(column), new MapFile(file, key));
    return this;
  }

  /** The prior of Delta, in every term that has none of its own. */
  public Survey clusterPrior(CovariancePrior prior) {
    settings.clusterPrior = prior;
    return this;
  }

  /**
   * The prior of one term's Delta.
   *
   * @param term its grouping columns, such as {@code "county:district"}, in any order
   */
  public Survey effectPrior(String term, CovariancePrior prior) {
    Arrays.stream(settings.formula.termsNamed(term))
        .forEach(place -> settings.effectPriors.put(place, prior));
    return this;
  }

  /**
   * How a term's levels depend on each other: "independent", "spatial", "random-walk" or "ar1".
   *
   * @param term as for {@link #effectPrior}
   */
  public Survey structure(String term, String structure) {
    Structure.Kind kind = Structure.Kind.named(structure);
    settings.changeEffect(term, effect -> effect.with(kind));
    return this;
  }

  /** A term's neighbours, as two columns of ids or as an adjacency matrix. */
  public Survey neighbours(String term, Data pairs) {
    settings.changeEffect(
        term, effect -> effect.with(new EffectSettings.Neighbours(pairs.source, null)));
    return this;
  }

  /**
   * A term's neighbours, from the borders in a GeoJSON file whose features have their ids in a
   * property.
   */
  public Survey neighbours(String term, Path borders, String key) {
    settings.changeEffect(
        term, effect -> effect.with(new EffectSettings.Neighbours(Data.file(borders).source, key)));
    return this;
  }

  /** The prior of each Sigma. */
  public Survey unitPrior(CovariancePrior prior) {
    settings.unitPrior = prior;
    return this;
  }

  /** Whether to use Nandram's centred scheme, which mixes far more slowly than the default. */
  public Survey centred(boolean centred) {
    settings.centred = centred;
    return this;
  }

  /** Puts an update in every step of this name. {@link #scheme} lists the names. */
  public Survey replace(String step, Update<SurveyState> update) {
    settings.replacements.put(
        step, (state, random) -> update.apply(new SurveyState(state), random));
    return this;
  }

  public Survey chains(int chains) {
    settings.chains = chains;
    return this;
  }

  public Survey warmup(int sweeps) {
    settings.warmup = sweeps;
    return this;
  }

  /** The draws to keep from each chain. */
  public Survey draws(int draws) {
    settings.draws = draws;
    return this;
  }

  /** Keeps one sweep in this many. Without it, the warm-up chooses. */
  public Survey thin(int sweeps) {
    settings.thinBy(sweeps);
    return this;
  }

  public Survey seed(long seed) {
    settings.seed = seed;
    return this;
  }

  /** They never change a result. The default is all cores. */
  public Survey threads(int threads) {
    settings.threads = threads;
    return this;
  }

  /**
   * The steps of the sweep that {@link #fit} runs, numbered, one on each line. A last line tells if
   * marginal steps take their place. It reads and checks the data.
   */
  public String scheme() {
    return job().describeSweep();
  }

  /** Checks the data, samples, and fills the population in. */
  public SurveyFit fit() {
    return new SurveyFit(job().run(null));
  }

  /**
   * Nandram's (2.7): the Bayes estimator of each mean, total and change when the covariances are
   * known, in closed form. It needs untransformed, unbounded responses and known cluster sizes.
   *
   * @param clusterCovariance Delta, as {@link SurveyState} lays it out; with several terms, their
   *     matrices end to end in the order of {@link SurveyState#terms}
   * @param unitCovariances each block's Sigma, likewise
   */
  public List<Estimate> closedForm(double[] clusterCovariance, double[]... unitCovariances) {
    Settings whole = settings.copy();
    whole.sliceRows = Integer.MAX_VALUE;
    return new Job(whole, warning -> {})
        .closedForm(clusterCovariance, unitCovariances).stream()
            .map(row -> new Estimate(row, () -> new double[0], () -> Double.NaN))
            .toList();
  }

  private Job job() {
    return new Job(settings.copy(), warning -> {});
  }
}
