package dev.canvass.check;

import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Findings;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.prediction.LeaveOneOut;
import dev.canvass.check.residual.ResidualTests;
import dev.canvass.check.residual.Suspects;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.Population;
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
    LeaveOneOut leaveOneOut, List<PredictiveCheck> predictive, Findings findings) {
  /**
   * The size of a larger residual would give its unit's value away, and a count's is not resolved
   * much beyond this.
   */
  public static final double LARGEST_RESIDUAL_SHOWN = 7;

  /**
   * What was fitted, and to what end.
   *
   * @param weights the fitted rows' design weights; empty if there are none
   * @param weighted whether the estimates allow for them, so that residuals may follow them
   * @param leastRespondents no check shows a statistic of fewer
   */
  public record Fit(
      SampleTable table,
      Posterior posterior,
      Priors priors,
      Optional<Population> population,
      double[] weights,
      boolean weighted,
      int leastRespondents) {
    private double[] ignoredWeights() {
      return weighted ? new double[0] : weights;
    }
  }

  /**
   * The deleted residuals come last, so that a huge sample's are not held beside the tests'
   * columns.
   */
  public static Assessment of(Fit fit, Supplier<LeaveOneOut> deletion, long seed, int threads) {
    SampleTable table = fit.table();
    List<PredictiveChecks.Published> published =
        fit.population().map(Assessment::published).orElse(List.of());
    ResidualTests tests =
        ResidualTests.of(table, fit.posterior(), fit.priors(), suspects(fit), seed, threads);
    List<PredictiveCheck> predictive =
        PredictiveChecks.all(fit.posterior(), published, fit.leastRespondents(), seed, threads);
    LeaveOneOut leaveOneOut = deletion.get();
    List<Evidence> evidence = new ArrayList<>();
    // Areas are matched with the population one by one, before the fit.
    fit.population()
        .filter(population -> !table.sample().layout().areaLevel())
        .ifPresent(
            population -> evidence.addAll(CovariateComparison.all(population, fit.weights())));
    evidence.addAll(tests.evidence());
    for (int r = 0; r < table.sample().y().length; r++) {
      int response = r;
      Remedy remedy = tests.shapeRemedies().get(response);
      String name = table.sample().layout().responses().get(response);
      double[] thresholds =
          published.stream()
              .filter(
                  each ->
                      each.response() == response
                          && each.indicator() instanceof Indicator.AtValue at
                          && at.measure().isShare())
              .mapToDouble(each -> each.indicator().setting())
              .distinct()
              .toArray();
      if (table.sample().layout().componentOf(response) != Layout.NONE) {
        evidence.addAll(Ties.of(table, fit.posterior(), response, thresholds));
      }
      evidence.addAll(Outliers.of(table, leaveOneOut, response, remedy));
      predictive.stream()
          .filter(check -> check.response().equals(name))
          .forEach(check -> evidence.add(PredictiveChecks.evidence(check, remedy)));
    }
    return new Assessment(
        leaveOneOut,
        predictive,
        Findings.weigh(
            evidence,
            fit.population().filter(population -> population.settings.means()).isPresent()));
  }

  public boolean fails(PredictiveCheck check) {
    return findings.checks().stream()
        .anyMatch(each -> !each.passed() && each.subject().equals(check.subject()));
  }

  /** What needs no warning, in a sentence or two each. */
  public List<String> describe() {
    return Stream.concat(leaveOneOut.describe().stream(), findings.note().stream()).toList();
  }

  /**
   * The whole mean is among the moments, and a function given from Java may need the whole
   * population.
   */
  private static List<PredictiveChecks.Published> published(Population population) {
    return population.quantities.published().stream()
        .filter(
            series ->
                series.response() != Quantities.ALL_RESPONSES
                    && !(series.breakdown() == 0 && series.indicator().equals(Indicator.Sum.MEAN)))
        .flatMap(
            series ->
                domains(population, series.breakdown())
                    .map(
                        domains ->
                            new PredictiveChecks.Published(
                                series.indicator(), series.response(), domains))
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
    if (fit.population().isEmpty()) {
      return new Suspects(List.of(), fit.ignoredWeights(), new double[0], allSampled, false);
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
        population.bootstrap != null);
  }
}
