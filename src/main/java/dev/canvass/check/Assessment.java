package dev.canvass.check;

import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Findings;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.prediction.LeaveOneOut;
import dev.canvass.check.residual.ResidualTests;
import dev.canvass.check.residual.Suspects;
import dev.canvass.design.SampleDesign;
import dev.canvass.design.calibration.FillInCalibration;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Population;
import dev.canvass.population.fill.Calibrations;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.sampler.covariance.Priors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The evidence on whether the model fits, and the verdict on it. */
public record Assessment(
    LeaveOneOut leaveOneOut,
    List<PredictiveCheck> predictive,
    List<Agreement> agreements,
    Findings findings) {
  /**
   * The size of a larger residual would give its unit's value away, and a count's is not resolved
   * much beyond this.
   */
  public static final double LARGEST_RESIDUAL_SHOWN = 7;

  /**
   * What was fitted, and to what end.
   *
   * @param posterior the chains' draws
   * @param estimated those that the estimates rest on, which differ in a weighted fit
   * @param weights the fitted rows' design weights; empty if there are none
   * @param weighted whether the estimates allow for them, so that residuals may follow them
   * @param leastRespondents no check shows a statistic of fewer
   */
  public record Fit(
      SampleTable table,
      Posterior posterior,
      Posterior estimated,
      Optional<FillInCalibration> calibration,
      Priors priors,
      Optional<Population> population,
      SampleDesign design,
      double[] weights,
      boolean weighted,
      int leastRespondents) {
    private double[] ignoredWeights() {
      return weighted ? new double[0] : weights;
    }

    /** In a direct estimate, a row also counts by its members. */
    private double[] directWeights() {
      int[] fitted = table.all().fitted();
      return table.sample().layout().areaLevel()
          ? Vectors.ones(fitted.length)
          : IntStream.range(0, fitted.length)
              .mapToDouble(
                  row ->
                      (weights.length == 0 ? 1 : weights[row])
                          * design.attributes().members(fitted[row]))
              .toArray();
    }

    private Calibrations calibrations() {
      return calibration.isPresent()
          ? calibration.get()
          : Calibrations.none(table.sample().layout());
    }

    /** Whether a response's filled-in values take the weighted sample's shape, heaps included. */
    boolean matchesDistribution(int response) {
      return calibration.filter(made -> made.matchesDistribution(response)).isPresent();
    }
  }

  /**
   * The deleted residuals come last, so that a huge sample's are not held beside the tests'
   * columns.
   */
  public static Assessment of(Fit fit, Supplier<LeaveOneOut> deletion, long seed, int threads) {
    SampleTable table = fit.table();
    List<Published> published = fit.population().map(Assessment::published).orElse(List.of());
    ResidualTests tests =
        ResidualTests.of(table, fit.posterior(), fit.priors(), suspects(fit), seed, threads);
    List<PredictiveCheck> predictive = new ArrayList<>();
    List<Agreement> agreements = new ArrayList<>();
    for (int outcome = 0; outcome < table.sample().layout().outcomes(); outcome++) {
      if (hasEnough(table.sample(), outcome, fit.leastRespondents())) {
        OutcomeSimulator simulator = new OutcomeSimulator(table.sample(), outcome);
        // A matched distribution gives the published statistics other values than the model does.
        predictive.addAll(
            new PredictiveChecks(
                    simulator, fit.matchesDistribution(simulator.response) ? List.of() : published)
                .run(fit.posterior(), seed, threads));
        agreements.addAll(
            new AgreementChecks(simulator, published, fit.directWeights())
                .run(fit.estimated(), fit.calibrations(), seed, threads));
      }
    }
    LeaveOneOut leaveOneOut = deletion.get();
    List<Evidence> evidence = new ArrayList<>();
    // Areas are matched with the population one by one, before the fit.
    fit.population()
        .filter(population -> !table.sample().layout().areaLevel())
        .ifPresent(
            population -> evidence.addAll(CovariateComparison.all(population, fit.weights())));
    evidence.addAll(tests.evidence());
    for (int response = 0; response < table.sample().y().length; response++) {
      Remedy remedy = tests.shapeRemedies().get(response);
      String name = table.sample().layout().responses().get(response);
      if (table.sample().layout().componentOf(response) != Layout.NONE
          && (!fit.matchesDistribution(response) || isYesOrNo(table.sample().y()[response]))) {
        evidence.addAll(Ties.of(table, fit.posterior(), response, thresholds(published, response)));
      }
      evidence.addAll(Outliers.of(table, leaveOneOut, response, remedy));
      predictive.stream()
          .filter(check -> check.response().equals(name))
          .forEach(check -> evidence.add(PredictiveChecks.evidence(check, remedy)));
    }
    agreements.forEach(agreement -> evidence.add(agreement.evidence()));
    return new Assessment(leaveOneOut, predictive, agreements, verdict(fit, evidence, agreements));
  }

  private static Findings verdict(Fit fit, List<Evidence> evidence, List<Agreement> agreements) {
    boolean hasMeans = fit.population().filter(listed -> listed.settings.means()).isPresent();
    Findings strict = Findings.weigh(evidence, hasMeans);
    return fit.calibration().isEmpty()
        ? strict
        : Findings.weigh(Stakes.excuse(fit, evidence, agreements, strict), hasMeans);
  }

  /** The sample's statistics are shown, and the mean and sd of two values give both away. */
  private static boolean hasEnough(Sample sample, int outcome, int leastRespondents) {
    int[] rows = sample.rowsOf(outcome);
    double[] trials = sample.trials(sample.layout().responseOf(outcome), rows);
    return rows.length > 1 && Vectors.sum(trials, 0, rows.length) >= leastRespondents;
  }

  /** Such values need the binomial family, although a calibrated fill-in would reproduce them. */
  private static boolean isYesOrNo(double[] values) {
    return Arrays.stream(values).allMatch(y -> y == 0 || y == 1 || Double.isNaN(y));
  }

  /** Those of a response's published shares. */
  private static double[] thresholds(List<Published> published, int response) {
    return published.stream()
        .filter(
            each ->
                each.response() == response
                    && each.indicator() instanceof Indicator.AtValue at
                    && at.measure().isShare())
        .mapToDouble(each -> each.indicator().setting())
        .distinct()
        .toArray();
  }

  /** What needs no warning, in a sentence or two each. */
  public List<String> describe() {
    return Stream.concat(leaveOneOut.describe().stream(), findings.note().stream()).toList();
  }

  /**
   * The whole mean is among the moments, and a function given from Java may need the whole
   * population.
   */
  private static List<Published> published(Population population) {
    return population.quantities.published().stream()
        .filter(
            series ->
                series.response() != Quantities.ALL_RESPONSES
                    && !(series.breakdown() == 0 && series.indicator().equals(Indicator.Sum.MEAN)))
        .flatMap(
            series ->
                domains(population, series.breakdown())
                    .map(domains -> new Published(series.indicator(), series.response(), domains))
                    .stream())
        .toList();
  }

  /** Empty if the sample's domains are unknown. Rows in none form one more. */
  private static Optional<Suspects.Domains> domains(Population population, int breakdown) {
    int[] domain = population.fittedDomains(breakdown);
    return domain.length == 0
        ? Optional.empty()
        : Optional.of(
            new Suspects.Domains(
                population.frame.breakdowns().get(breakdown).columns(),
                Arrays.stream(domain).map(each -> each + 1).toArray(),
                Arrays.stream(domain).filter(each -> each >= 0).distinct().count()
                    == population.frame.breakdowns().get(breakdown).domains().size()));
  }

  private static Suspects suspects(Fit fit) {
    Sample sample = fit.table().sample();
    boolean[] allSampled = new boolean[sample.terms().size()];
    boolean[] matched = new boolean[sample.y().length];
    for (int response = 0; response < matched.length; response++) {
      matched[response] = fit.matchesDistribution(response);
    }
    if (fit.population().isEmpty()) {
      return new Suspects(
          List.of(), fit.ignoredWeights(), new double[0], allSampled, false, matched);
    }
    Population population = fit.population().get();
    for (int term = 0; term < allSampled.length; term++) {
      allSampled[term] =
          population.bootstrap == null
              && population.frame.groups().levels()[term] == sample.terms().get(term).sampled();
    }
    double[][] sizes = population.sampledClusterSizes();
    int[] cluster = sample.cluster();
    double[] ofRow =
        IntStream.range(0, sample.rows())
            .mapToDouble(row -> sizes[cluster[row]][sample.occasion()[row]])
            .toArray();
    return new Suspects(
        IntStream.range(1, population.frame.breakdowns().size())
            .boxed()
            .flatMap(breakdown -> domains(population, breakdown).stream())
            .toList(),
        fit.ignoredWeights(),
        Arrays.stream(ofRow).allMatch(size -> size > 0) ? ofRow : new double[0],
        allSampled,
        population.bootstrap != null,
        matched);
  }
}
