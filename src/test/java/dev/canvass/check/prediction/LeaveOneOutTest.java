package dev.canvass.check.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Response;
import dev.canvass.SurveyFit;
import dev.canvass.check.Assessment;
import dev.canvass.fit.Results;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class LeaveOneOutTest {
  private static final int OUTLIER = 11;
  private static final int BATCHES = 20;

  private static Results fit(
      Simulation simulation, Columns sample, Function<Specification, Specification> more) {
    Specification specification =
        Fits.settings(simulation, sample).with(DataFiles::population, null);
    return Fits.run(more.apply(specification));
  }

  private static Assessment assess(Results results) {
    return results.assess();
  }

  /** The last row is alone in its cluster, row 11 is an outlier, and y2 is censored at 2.5. */
  @ParameterizedTest
  @ValueSource(strings = {"", "+ (0 + x | cluster) + (1 | region)"})
  @Tag("thorough")
  void deletedPredictorsMatchRefitsWithoutTheUnit(String more) {
    Simulation simulation =
        new Simulation(
            design -> {
              design.fixed = "x";
              design.occasions = 1;
              design.missing = true;
              design.more = more;
            });
    Columns full = simulation.sample(simulation.values(1));
    Columns sample =
        full.withCell("y1", OUTLIER, full.number("y1", OUTLIER) + 6)
            .withCell("cluster", full.rows() - 1, "lone")
            .with("y2", row -> Math.min(full.number("y2", row), 2.5));
    int censored =
        IntStream.range(0, sample.rows())
            .filter(row -> sample.number("y2", row) == 2.5)
            .findFirst()
            .orElseThrow();
    // The default prior's scale depends on the data, so a refit would have another prior.
    Function<Specification, Specification> model =
        specification ->
            specification
                .withEntry(
                    ModelSettings::responses,
                    "y2",
                    ResponseSettings.of(new Transformation.Identity())
                        .withBounds(Double.NEGATIVE_INFINITY, 2.5))
                .with(ModelSettings::clusterPrior, CovariancePrior.wishart(2, 1))
                .with(ModelSettings::unitPrior, CovariancePrior.wishart(2, 1))
                .with(SamplerSettings::chains, BATCHES)
                .with(SamplerSettings::warmup, 100)
                .with(SamplerSettings::draws, 400)
                .with(SamplerSettings::thin, 2);
    Results whole = fit(simulation, sample, model);
    List<LeaveOneOut> batches =
        IntStream.range(0, BATCHES)
            .mapToObj(
                chain ->
                    assess(
                            fit(
                                simulation,
                                sample,
                                model.andThen(
                                    specification ->
                                        specification
                                            .with(SamplerSettings::chains, 1)
                                            .with(SamplerSettings::seed, 1000L * (chain + 1)))))
                        .leaveOneOut())
            .toList();
    LeaveOneOut all = assess(whole).leaveOneOut();
    assertThat(all.units().get(OUTLIER).isOutlier(0)).isTrue();
    assertThat(all.units().get(OUTLIER).refitted()).isTrue();

    for (int row :
        IntStream.concat(IntStream.range(0, 8), IntStream.of(OUTLIER, censored, sample.rows() - 1))
            .toArray()) {
      Posterior without =
          fit(
                  simulation,
                  sample.where(other -> other != row),
                  model.andThen(specification -> specification.with(SamplerSettings::seed, 2)))
              .posterior();
      DeletedUnit deleted = all.units().get(row);
      for (int i = 0; i < deleted.unit().items(); i++) {
        int item = i;
        int response = deleted.unit().response()[item];
        List<double[]> refits =
            IntStream.range(0, BATCHES)
                .mapToObj(chain -> moments(chain(without, chain), sample, row, response))
                .toList();
        double[] refit = moments(without, sample, row, response);
        assertNear(
            "predictor of row " + row,
            deleted.refitted() ? 1 : BATCHES,
            deleted.predictor()[item],
            refit[0],
            batches.stream().mapToDouble(batch -> batch.units().get(row).predictor()[item]),
            refits.stream().mapToDouble(each -> each[0]));
        assertNear(
            "sd of row " + row,
            deleted.refitted() ? 1 : BATCHES,
            deleted.sd()[item],
            refit[1],
            batches.stream().mapToDouble(batch -> batch.units().get(row).sd()[item]),
            refits.stream().mapToDouble(each -> each[1]));
      }
    }
  }

  /**
   * A fit without the unit predicts it by other code. Priors that ignore the data keep the two
   * alike.
   */
  @Test
  @Tag("thorough")
  void aRoundedUnitUnderASpreadHasTheProbabilityThatARefitGivesIt() {
    Simulation simulation =
        new Simulation(
            design -> {
              design.responses = 1;
              design.occasions = 1;
              design.spread = "~ x + (1 | cluster)";
            });
    Columns sample = simulation.sample(Simulation.map(simulation.values(1), Math::rint));
    BiFunction<Columns, Integer, Results> fit =
        (rows, seed) ->
            fit(
                simulation,
                rows,
                specification ->
                    specification
                        .withEntry(
                            ModelSettings::responses,
                            "y1",
                            ResponseSettings.of(new Transformation.Identity()).withStep(1))
                        .with(ModelSettings::clusterPrior, CovariancePrior.wishart(2, 1))
                        .with(ModelSettings::unitPrior, CovariancePrior.wishart(2, 1))
                        .with(SamplerSettings::chains, 1)
                        .with(SamplerSettings::warmup, 50)
                        .with(SamplerSettings::draws, 190)
                        .with(SamplerSettings::thin, 2)
                        .with(SamplerSettings::seed, seed));
    List<LeaveOneOut> whole =
        IntStream.range(0, BATCHES)
            .mapToObj(seed -> assess(fit.apply(sample, seed)).leaveOneOut())
            .toList();
    for (int row : new int[] {0, 1, 2}) {
      double[] deleted =
          whole.stream().mapToDouble(each -> each.units().get(row).logCpo()).toArray();
      double[] refitted =
          IntStream.range(0, BATCHES)
              .mapToObj(seed -> fit.apply(sample.where(other -> other != row), BATCHES + seed))
              .mapToDouble(
                  without ->
                      new NewUnits(
                              without.posterior(),
                              null,
                              without.job().sample(),
                              sample.table(),
                              warning -> {})
                          .predict(row, 0)
                          .logScore(sample.number("y1", row)))
              .toArray();
      assertNear(
          "row " + row,
          BATCHES,
          Moments.mean(deleted),
          Moments.mean(refitted),
          Arrays.stream(deleted),
          Arrays.stream(refitted));
    }
  }

  @Test
  void aCensoredOutlierAloneInItsClusterIsRefitted() {
    Simulation simulation =
        new Simulation(
            design -> {
              design.responses = 1;
              design.occasions = 1;
            });
    Columns full = simulation.sample(Simulation.map(simulation.values(1), t -> Math.max(t, 0)));
    Columns sample = full.withCell("y1", 0, 12).withCell("cluster", 0, "lone");
    Results results =
        fit(
            simulation,
            sample,
            specification ->
                specification.withEntry(
                    ModelSettings::responses,
                    "y1",
                    ResponseSettings.of(new Transformation.Identity()).withBounds(0, 12)));
    DeletedUnit lone = assess(results).leaveOneOut().units().get(0);
    assertThat(lone.refitted()).isTrue();
    assertThat(lone.value()[0]).isGreaterThan(12);
    assertThat(lone.residual()[0])
        .isCloseTo((lone.value()[0] - lone.predictor()[0]) / lone.sd()[0], within(1e-9))
        .isGreaterThan(6);
  }

  @Test
  void residualsOfDataFromTheModelAreStandardNormal() {
    Simulation simulation =
        new Simulation(
            design -> {
              design.clusters = 200;
              design.sampledClusters = 200;
              design.fixed = "x";
              design.panel = true;
              design.missing = true;
            });
    Columns sample = simulation.sample(Simulation.map(simulation.values(1), t -> Math.min(t, 2.5)));
    ResponseSettings bounded =
        ResponseSettings.of(new Transformation.Identity())
            .withBounds(Double.NEGATIVE_INFINITY, 2.5);
    List<DeletedUnit> units =
        assess(
                fit(
                    simulation,
                    sample,
                    specification ->
                        specification
                            .with(ModelSettings::responses, Map.of("y1", bounded, "y2", bounded))
                            .with(SamplerSettings::draws, 100)
                            .with(SamplerSettings::warmup, 200)))
            .leaveOneOut()
            .units();
    NormalDistribution normal = new NormalDistribution();
    Stochastic.assertUniform(
        units.stream()
            .flatMapToDouble(unit -> Arrays.stream(unit.residual()))
            .map(normal::cumulativeProbability)
            .toArray());
    Stochastic.assertUniform(units.stream().mapToDouble(unit -> unit.pit()[0]).toArray());
  }

  @Test
  void theElpdPrefersTheTrueTransformationAndIsOnTheOriginalScale() {
    Simulation simulation = new Simulation(design -> design.responses = 1);
    double[][] t = simulation.values(1);
    Columns sample = simulation.sample(Simulation.map(t, Math::exp));
    Function<Response, SurveyFit> fit =
        response -> simulation.survey(sample).response("y1", response).fit();
    SurveyFit right = fit.apply(Response.log());
    assertThat(right.elpd())
        .isGreaterThan(fit.apply(Response.power(0.5)).elpd() + 10)
        .isGreaterThan(fit.apply(Response.identity()).elpd() + 10);
    double logJacobian = -Arrays.stream(simulation.sampled).mapToDouble(row -> t[0][row]).sum();
    // Both fits have the same latent values and seed, and so the same draws up to rounding.
    assertThat(right.elpd())
        .isCloseTo(
            simulation.survey(simulation.sample(t)).fit().elpd() + logJacobian, within(1e-4));
  }

  /** The mean and the sd of a row's latent value, predicted from draws that never saw it. */
  private static double[] moments(Posterior posterior, Columns sample, int row, int response) {
    Layout layout = posterior.sample().layout();
    DrawLayout places = posterior.places();
    double[] means = new double[posterior.draws()];
    double variance = 0;
    for (int draw = 0; draw < means.length; draw++) {
      means[draw] =
          posterior.get(draw, layout.coefficient(response, 0))
              + posterior.get(draw, layout.coefficient(response, 1)) * sample.number("x", row);
      variance += posterior.unitVariance(draw, response);
      for (int term = 0; term < layout.terms().size(); term++) {
        Layout.Term random = layout.terms().get(term);
        int level =
            posterior
                .sample()
                .terms()
                .get(term)
                .levels()
                .indexOf(sample.text(random.name().replace(".1", ""), row));
        double z = random.columns().equals(List.of("x")) ? sample.number("x", row) : 1;
        means[draw] +=
            level < 0 ? 0 : z * posterior.get(draw, places.effect(term, level, response));
        variance +=
            level < 0 ? z * z * posterior.get(draw, places.delta(term, response, response)) : 0;
      }
    }
    return new double[] {
      Moments.mean(means), Math.sqrt(variance / means.length + Moments.variance(means))
    };
  }

  private static Posterior chain(Posterior posterior, int chain) {
    return new Posterior(
        posterior.sample(),
        posterior.places(),
        (only, draw, place) -> posterior.values().get(chain, draw, place),
        1,
        posterior.drawsPerChain(),
        posterior.thin(),
        0);
  }

  /** The Monte Carlo error comes from the spread of the separate chains' results. */
  private static void assertNear(
      String what,
      int chains,
      double ours,
      double refit,
      DoubleStream ourChains,
      DoubleStream refitChains) {
    Stochastic.assertNear(
        what,
        ours,
        refit,
        Math.sqrt(
            Moments.variance(ourChains.toArray()) / chains
                + Moments.variance(refitChains.toArray()) / BATCHES));
  }
}
