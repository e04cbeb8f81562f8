package dev.canvass.design.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.design.DesignSettings;
import dev.canvass.fit.Results;
import dev.canvass.formula.Formula;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.population.statistic.ThresholdMeasure;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Columns;
import dev.canvass.support.Designs;
import dev.canvass.support.Fits;
import dev.canvass.support.Simulation;
import dev.canvass.support.Township;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.Test;

/** The calibrated fill-in, against a plain computation and against populations' truths. */
final class CalibratedFillInTest {
  private static final String FORMULA = "y ~ x + (1 | area)";
  private static final Columns UNITS = Township.population(4000, 1);

  /** Zeros, a heap at 2 and a long tail. */
  private static final Columns INCOMES =
      Township.with(
          UNITS,
          score ->
              score < -0.7
                  ? 0
                  : Math.abs(score - 0.6) < 0.1 ? 2 : Math.exp(score + Math.max(0, score - 1)));

  private static final Request SHARE =
      new Request(new Indicator.AtValue(ThresholdMeasure.SHARE_BELOW, 2), List.of(), null);

  /** The designs of the sample and the population, by their numbers of rows. */
  private final Map<Integer, double[][]> designs = new HashMap<>();

  private static Columns lowScoresOversampled(Columns population) {
    return Designs.poisson(
        population, row -> Math.exp(-0.6 * population.number("score", row)), 600, new Random(2));
  }

  /**
   * The plain way takes a latent value t to the weighted sample's quantile at G(t), with
   * exponential weights and no table. It starts from the same draws of the parameters.
   */
  @Test
  void agreesWithAPlainComputation() {
    Columns rows = lowScoresOversampled(INCOMES);
    Results results =
        Fits.run(
            Specification.of(Formula.parse(FORMULA), new TableSource.InMemory(rows.table()))
                .with(DataFiles::population, new TableSource.InMemory(INCOMES.table()))
                .with(ModelSettings::unit, "id")
                .with(EstimateSettings::weight, "weight")
                .with(EstimateSettings::design, DesignSettings.DIRECT)
                .with(EstimateSettings::requests, List.of(SHARE))
                .with(SamplerSettings::chains, 1)
                .with(SamplerSettings::warmup, 60)
                .with(SamplerSettings::draws, 600)
                .with(SamplerSettings::thin, 1));
    double[] ours = results.draws(results.rows().get(results.rows().size() - 1));
    RandomGenerator random = Simulation.random(3);
    double[] pulls = pulls(results, rows);
    double[] plain =
        IntStream.range(0, ours.length)
            .mapToDouble(draw -> plainShare(results, rows, pulls, draw, random))
            .toArray();
    double standardError = Moments.sd(plain) * Math.sqrt(2.0 / ours.length);
    assertThat(Moments.mean(ours)).isCloseTo(Moments.mean(plain), within(4 * standardError));
    assertThat(Moments.sd(ours))
        .isCloseTo(Moments.sd(plain), within(4 * standardError / Math.sqrt(2)));
  }

  /**
   * The share below the heap. A value is there if its latent one lies below the t at which G(t) is
   * the sample's share.
   */
  private double plainShare(
      Results results, Columns rows, double[] pulls, int draw, RandomGenerator random) {
    double[] weights = Township.values(rows, "weight");
    double scale = INCOMES.rows() / Arrays.stream(weights).sum();
    double[] a =
        Arrays.stream(weights).map(w -> (scale * w - 1) * random.nextExponential()).toArray();
    double[] y = Township.values(rows, "y");
    double below = IntStream.range(0, y.length).mapToDouble(i -> y[i] < 2 ? a[i] : 0).sum();
    double[][] sampled = meansAndSds(results, rows, draw);
    double pull = Vectors.dot(a, pulls, a.length) / Arrays.stream(a).sum();
    double t =
        new BrentSolver(1e-6)
            .solve(
                100,
                at ->
                    IntStream.range(0, y.length)
                            .mapToDouble(
                                i -> a[i] * Normal.cdf((at - sampled[0][i] + pull) / sampled[1][i]))
                            .sum()
                        - below,
                -10,
                10);
    Set<Double> ids =
        Arrays.stream(Township.values(rows, "id")).boxed().collect(Collectors.toSet());
    double[][] all = meansAndSds(results, INCOMES, draw);
    long filled =
        IntStream.range(0, INCOMES.rows())
            .filter(
                id ->
                    !ids.contains((double) id)
                        && all[0][id] + all[1][id] * random.nextGaussian() < t)
            .count();
    return (filled + Arrays.stream(y).filter(value -> value < 2).count()) / (double) INCOMES.rows();
  }

  /**
   * Each sampled unit's fitted mean less the one that the others give it: h r / (1 - h), for the
   * leverage h.
   */
  private double[] pulls(Results results, Columns rows) {
    Posterior posterior = results.posterior();
    Sample sample = posterior.sample();
    double[][][] draws =
        IntStream.range(0, posterior.draws())
            .mapToObj(draw -> meansAndSds(results, rows, draw))
            .toArray(double[][][]::new);
    double[] pulls = new double[rows.rows()];
    for (int i = 0; i < pulls.length; i++) {
      int row = i;
      double[] means = Arrays.stream(draws).mapToDouble(draw -> draw[0][row]).toArray();
      double leverage =
          Moments.variance(means)
              * Arrays.stream(draws)
                  .mapToDouble(draw -> Math.pow(draw[1][row], -2))
                  .average()
                  .orElseThrow();
      double latent =
          sample.isLatent(0, row)
              ? posterior.mean(posterior.places().latent(0, row))
              : sample.scales().get(0).toLatent(sample.y()[0][row]);
      pulls[row] = leverage * (latent - Moments.mean(means)) / (1 - leverage);
    }
    return pulls;
  }

  /** All areas are sampled, and every term and the spread group by them. */
  private double[][] meansAndSds(Results results, Columns units, int draw) {
    Posterior posterior = results.posterior();
    Layout layout = posterior.sample().layout();
    DrawLayout places = posterior.places();
    double[][] design =
        designs.computeIfAbsent(units.rows(), key -> results.job().sample().design(units.table()));
    double[] beta = posterior.beta(draw);
    double[] gamma = posterior.spreadSlopes(draw);
    double[][] moments = new double[2][units.rows()];
    for (int row = 0; row < units.rows(); row++) {
      int area = posterior.sample().clusters().indexOf(units.text("area", row));
      for (int c = 0; c < beta.length; c++) {
        moments[0][row] += beta[c] * design[c][row];
      }
      for (int term = 0; term < layout.terms().size(); term++) {
        moments[0][row] +=
            design[layout.firstColumn(term)][row]
                * posterior.get(draw, places.effect(term, area, 0));
      }
      double variance =
          posterior.unitVariance(draw, 0) * posterior.get(draw, places.spreadVariance(area));
      for (int c = 0; c < gamma.length; c++) {
        variance *= Math.exp(gamma[c] * design[layout.spreadColumn(c)][row]);
      }
      moments[1][row] = Math.sqrt(variance);
    }
    return moments;
  }

  @Test
  void anInformativeDesignGivesThePopulationsFiguresAndPossibleValues() {
    Columns sample = lowScoresOversampled(INCOMES);
    SurveyFit fit =
        Township.survey(FORMULA, sample, INCOMES)
            .estimate(Statistic.custom("zeros", units -> share(units.values("y"), y -> y == 0)))
            .estimate(Statistic.custom("heap", units -> share(units.values("y"), y -> y == 2)))
            .estimate(Statistic.custom("negative", units -> share(units.values("y"), y -> y < 0)))
            .fit();
    double[] y = Township.values(INCOMES, "y");

    assertNear(fit.estimates().get(0), Moments.mean(y));
    assertNear(fit.estimates().get(1), share(y, value -> value == 0));
    assertNear(fit.estimates().get(2), share(y, value -> value == 2));
    double[] unweighted = Township.values(sample, "y");
    assertThat(fit.estimates().get(0).lower()).isGreaterThan(Moments.mean(unweighted));
    assertThat(fit.estimates().get(1).upper()).isLessThan(share(unweighted, value -> value == 0));
    assertThat(fit.estimates().get(3).draws()).containsOnly(0);
  }

  /** The respondents' mean is eight sds too low, and their other response tells so. */
  @Test
  void itemsThatAreMissingAtRandomBiasNothing() {
    Columns population =
        Township.with(UNITS, score -> score)
            .with("z", row -> UNITS.number("score", row) + 0.3 * UNITS.number("noise", row));
    Columns whole = Township.sample(population, 800);
    Columns sample =
        whole.with(
            "z", row -> whole.number("y", row) > 0 && row % 4 > 0 ? "" : whole.text("z", row));
    SurveyFit fit = Township.survey("cbind(y, z) ~ x + (1 | area)", sample, population).fit();
    Estimate z = fit.estimates().get(1);
    assertNear(z, Moments.mean(Township.values(population, "z")));
    assertThat(z.direct()).isLessThan(z.estimate() - 4 * z.sd());
  }

  @Test
  void threadsChangeNoDigit() {
    Survey survey =
        Township.survey(FORMULA, lowScoresOversampled(INCOMES), INCOMES)
            .estimate(Statistic.gini().by("region"))
            .chains(2)
            .draws(40);
    List<Estimate> one = survey.threads(1).fit().estimates();
    List<Estimate> three = survey.threads(3).fit().estimates();
    assertThat(three.stream().map(Estimate::draws))
        .containsExactlyElementsOf(one.stream().map(Estimate::draws).toList());
  }

  private static void assertNear(Estimate estimate, double truth) {
    assertThat(estimate.estimate())
        .as(estimate.name())
        .isCloseTo(truth, within(3.5 * estimate.sd()));
  }

  private static double share(double[] values, DoublePredicate holds) {
    return Arrays.stream(values).filter(holds).count() / (double) values.length;
  }
}
