package dev.canvass;

import dev.canvass.data.table.Labels;
import dev.canvass.fit.Job;
import dev.canvass.formula.Formula;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.formula.variable.Contrasts;
import dev.canvass.gibbs.Update;
import dev.canvass.input.InputException;
import dev.canvass.model.term.Structure;
import dev.canvass.population.statistic.Request;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.spec.BenchmarkSettings;
import dev.canvass.spec.Caption;
import dev.canvass.spec.ContrastsSection;
import dev.canvass.spec.CvLimit;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.Edit;
import dev.canvass.spec.EffectSettings;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.LevelsSection;
import dev.canvass.spec.MapFile;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.ReportSettings;
import dev.canvass.spec.RunSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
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
  private Specification specification;

  private Survey(Specification specification) {
    this.specification = specification;
  }

  /**
   * A formula in lme4's syntax, such as {@code cbind(a, b) ~ x + (1 | cluster)}, and the sample.
   */
  public static Survey of(String formula, Data sample) {
    return new Survey(Specification.of(Formula.parse(formula), sample.source));
  }

  /** The survey that a model file describes. */
  public static Survey read(Path modelFile) {
    return new Survey(ModelFile.read(modelFile));
  }

  /**
   * Fits the model as it is written and nothing more, as {@code model = "as-written"} does. Without
   * this, a fit with a population is adaptive.
   */
  public Survey asWritten() {
    return become(specification.with(ModelSettings::adaptive, false));
  }

  /** The column of occasions, and optionally all of them in their order. */
  public Survey occasion(String column, String... order) {
    return become(
        specification
            .with(ModelSettings::occasion, column)
            .with(ModelSettings::occasionOrder, List.of(order)));
  }

  /**
   * Makes a column a factor with all its labels in this order. The first is a covariate's baseline.
   */
  public Survey levels(String column, String... order) {
    return become(LevelsSection.state(column, List.of(order), specification));
  }

  /**
   * Gives a factor R's contrasts "treatment", "sum", "helmert", "poly" or "SAS". The factor is
   * written as in the formula, and "." stands for all unordered ones without their own.
   */
  public Survey contrasts(String factor, String scheme) {
    return become(ContrastsSection.state(factor, ContrastsSection.scheme(scheme), specification));
  }

  /** Gives a factor a matrix of contrasts, with a row for each level and a name for each column. */
  public Survey contrasts(String factor, List<String> names, double[][] rows) {
    double[][] copy = Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    return become(
        ContrastsSection.state(
            factor, new Contrasts.ContrastMatrix(List.copyOf(names), copy), specification));
  }

  /** The column of ids that link the sample to a census, and a panel's occasions to each other. */
  public Survey unit(String column) {
    return become(specification.with(ModelSettings::unit, column));
  }

  /** Whether the same units recur over the occasions. */
  public Survey panel(boolean panel) {
    return become(specification.with(ModelSettings::panel, panel));
  }

  /** Whether each occasion has its own coefficients, Sigma and effects, as it has by default. */
  public Survey perOccasion(boolean perOccasion) {
    return become(specification.with(ModelSettings::perOccasion, perOccasion));
  }

  /**
   * The column of design weights, for the direct estimates, the check of the design and a weighted
   * fit.
   */
  public Survey weight(String column) {
    return become(specification.with(EstimateSettings::weight, column));
  }

  public Survey design(Design design) {
    return become(specification.with(EstimateSettings::design, design.settings));
  }

  public Survey population(Frame frame) {
    return become(
        specification
            .with(DataFiles::population, frame.data.source)
            .with(EstimateSettings::frame, frame.settings));
  }

  public Survey response(String name, Response response) {
    return become(
        specification.withEntry(ModelSettings::responses, Labels.tidy(name), response.settings));
  }

  /** What the units' variance depends on, such as {@code ~ size + (1 | area)}. */
  public Survey spread(String formula) {
    return become(specification.with(ModelSettings::spread, SpreadFormula.parse(formula)));
  }

  /** Adds an estimate. The population's means and their changes are always given. */
  public Survey estimate(Statistic statistic) {
    return become(specification.withAdded(EstimateSettings::requests, statistic.request));
  }

  /** Adjusts each draw of a statistic's domains, so that they add up to a target. */
  public Survey benchmark(Statistic statistic, BenchmarkTarget target) {
    Request request = statistic.request;
    return become(
        specification.withAdded(
            EstimateSettings::benchmarks,
            new BenchmarkSettings(
                request.response(),
                request.by(),
                target.within,
                request.indicator(),
                target.figures)));
  }

  /** The report's title. */
  public Survey title(String title) {
    return become(specification.with(ReportSettings::title, title));
  }

  /**
   * The report's words for a response, the occasion or a column of domains, and a response's unit.
   * Either may be empty.
   */
  public Survey label(String column, String label, String unit) {
    return become(
        specification.withEntry(
            ReportSettings::captions, Labels.tidy(column), new Caption(label, unit)));
  }

  /** The coefficient of variation beyond which an estimate is marked as unreliable. */
  public Survey cvLimit(double limit) {
    return become(specification.with(ReportSettings::cvLimit, new CvLimit(limit)));
  }

  /**
   * A figure that rests on fewer respondents alone is withheld. The default is 3, and 1 gives all.
   */
  public Survey leastRespondents(int least) {
    return become(specification.with(ReportSettings::leastRespondents, least));
  }

  /**
   * Maps the estimates by a column, in the report and in estimates.geojson.
   *
   * @param file GeoJSON with a polygon for each domain
   * @param key the features' property that holds the column's values
   */
  public Survey map(String column, Path file, String key) {
    return become(
        specification.withEntry(ReportSettings::maps, Labels.tidy(column), new MapFile(file, key)));
  }

  /** The prior of Delta, in every term that has none of its own. */
  public Survey clusterPrior(CovariancePrior prior) {
    return become(specification.with(ModelSettings::clusterPrior, prior));
  }

  /**
   * The prior of one term's Delta.
   *
   * @param term its grouping columns, such as {@code "county:district"}, in any order
   */
  public Survey effectPrior(String term, CovariancePrior prior) {
    return become(specification.withEffect(term, EffectSettings::prior, prior));
  }

  /**
   * How a term's levels depend on each other: "independent", "spatial", "random-walk" or "ar1".
   *
   * @param term as for {@link #effectPrior}
   */
  public Survey structure(String term, String structure) {
    return become(
        specification.withEffect(
            term, EffectSettings::structure, Structure.Dependence.named(structure)));
  }

  /** A term's neighbours, as two columns of ids or as an adjacency matrix. */
  public Survey neighbours(String term, Data pairs) {
    return become(
        specification.withEffect(
            term, EffectSettings::neighbours, new EffectSettings.Neighbours(pairs.source, null)));
  }

  /**
   * A term's neighbours, from the borders in a GeoJSON file whose features have their ids in a
   * property.
   */
  public Survey neighbours(String term, Path borders, String key) {
    return become(
        specification.withEffect(
            term,
            EffectSettings::neighbours,
            new EffectSettings.Neighbours(Data.file(borders).source, key)));
  }

  /** The prior of each Sigma. */
  public Survey unitPrior(CovariancePrior prior) {
    return become(specification.with(ModelSettings::unitPrior, prior));
  }

  /**
   * Whether to use Nandram's centred scheme, which mixes far more slowly than the default, and fits
   * the model as written.
   */
  public Survey centred(boolean centred) {
    return become(specification.with(SamplerSettings::centred, centred));
  }

  /**
   * Puts an update in every step of this name. The model is then fitted as written, so {@code
   * asWritten().scheme()} lists the names.
   */
  public Survey replace(String step, Update<SurveyState> update) {
    return become(specification.withEntry(SamplerSettings::replacements, step, update));
  }

  /**
   * Adds a step of this name to the end of each sweep. With a step of your own, the model is fitted
   * as written, and the sweep holds every level's effects and takes no marginal steps.
   */
  public Survey add(String step, Update<SurveyState> update) {
    return become(specification.withEntry(SamplerSettings::additions, step, update));
  }

  /**
   * Changes the model as a check of its fit advises. Whatever the advice says of the data is left
   * to you. Fit again before you follow another check, since each piece of advice starts from the
   * model that was fitted.
   */
  public Survey follow(ModelCheck failed) {
    if (!failed.advisesEdit()) {
      throw new InputException(
          "The check \"%s\" advises no change to the model. Follow only checks whose advisesEdit() is true."
              .formatted(failed.check()));
    }
    Specification edited = specification;
    for (Edit edit : failed.check.edits()) {
      edited = edit.applyTo(edited);
    }
    return become(edited);
  }

  public Survey chains(int chains) {
    return become(specification.with(SamplerSettings::chains, chains));
  }

  public Survey warmup(int sweeps) {
    return become(specification.with(SamplerSettings::warmup, sweeps));
  }

  /** The draws to keep from each chain. */
  public Survey draws(int draws) {
    return become(specification.with(SamplerSettings::draws, draws));
  }

  /** Keeps one sweep in this many. Without it, the warm-up chooses. */
  public Survey thin(int sweeps) {
    return become(specification.with(SamplerSettings::thin, SamplerSettings.fixedThin(sweeps)));
  }

  public Survey seed(long seed) {
    return become(specification.with(SamplerSettings::seed, seed));
  }

  /** They never change a result. The default is all cores. */
  public Survey threads(int threads) {
    return become(specification.with(RunSettings::threads, threads));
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
   * known, in closed form. It takes the model as written, and needs untransformed, unbounded
   * responses and known cluster sizes.
   *
   * @param clusterCovariance Delta, as {@link SurveyState} lays it out; with several terms, their
   *     matrices end to end in the order of {@link SurveyState#terms}
   * @param unitCovariances each block's Sigma, likewise
   */
  public List<Estimate> closedForm(double[] clusterCovariance, double[]... unitCovariances) {
    Specification whole =
        specification
            .with(ModelSettings::adaptive, false)
            .with(EstimateSettings::sliceRows, Integer.MAX_VALUE);
    return new Job(whole, warning -> {})
        .closedForm(clusterCovariance, unitCovariances).stream()
            .map(row -> new Estimate(row, () -> new double[0], () -> Double.NaN))
            .toList();
  }

  private Survey become(Specification changed) {
    specification = changed;
    return this;
  }

  private Job job() {
    return new Job(specification, warning -> {});
  }
}
