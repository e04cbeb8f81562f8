package dev.canvass.check.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.fit.Results;
import dev.canvass.input.InputException;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Convergence;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.ParetoSmoothing;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.RadixSort;
import dev.canvass.spec.DataFiles;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.CountSurvey;
import dev.canvass.support.Fits;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Deleted and new units' probabilities, against refits and plain simulation. */
final class DeletedCountsTest {
  private static final int REPEATS = 20;

  private static LeaveOneOut leaveOneOut(Results results) {
    return LeaveOneOut.of(
        results.posterior(),
        (part, index) -> {
          throw new InputException("No refits.");
        },
        2,
        share -> {});
  }

  static Stream<CountSurvey> shapes() {
    return Stream.of(
        new CountSurvey(Family.binomial(), 30, area -> 1 + area % 4, 1, 0, 1.5),
        new CountSurvey(Family.binomial(), 30, area -> 1 + area % 2, 5000, -1, 0.5),
        new CountSurvey(Family.poisson(), 30, area -> 1 + area % 3, 1, 3, 1),
        new CountSurvey(Family.negativeBinomial(), 30, area -> 3, 1, 2, 1));
  }

  /** The second row shares its area with another, so a refit without it keeps that area. */
  @ParameterizedTest
  @MethodSource("shapes")
  @Tag("thorough")
  void aDeletedUnitIsPredictedAsByARefit(CountSurvey shape) {
    Columns sample = shape.draw(1);
    DeletedUnit deleted = leaveOneOut(fit(shape.settings(sample))).units().get(1);
    Results refit = fit(shape.settings(sample.where(row -> row != 1)));
    Posterior posterior = refit.posterior();
    double y = sample.number("y", 1);
    double[] mass = new double[posterior.draws()];
    double[] upTo = new double[mass.length];
    double[] mean = new double[mass.length];
    for (int draw = 0; draw < mass.length; draw++) {
      double eta =
          posterior.get(draw, 0)
              + sample.number("x", 1) * posterior.get(draw, 1)
              + posterior.get(
                  draw, posterior.places().effect(0, (int) sample.number("area", 1), 0));
      double[] dispersion = posterior.familyParameters(draw, 0);
      Family family = shape.family();
      mass[draw] =
          Math.exp(
              family.logKernel(y, Given.of(shape.trials(), eta, dispersion))
                  + family.logConstant(y, Given.of(shape.trials(), 0, dispersion)));
      upTo[draw] =
          y == family.support().most(shape.trials())
              ? 1
              : family.cdf(y, Given.of(shape.trials(), eta, dispersion));
      mean[draw] = family.moments(Given.of(shape.trials(), eta, dispersion), 0)[0];
    }
    assertNear("probability", Math.exp(deleted.logCpo()), mass);
    assertNear("mean", deleted.predictor()[0], mean);
    double slack = Stochastic.STANDARD_ERRORS * standardError(upTo);
    assertThat(deleted.pit()[0])
        .isBetween(Moments.mean(upTo) - Moments.mean(mass) - slack, Moments.mean(upTo) + slack);
  }

  @Test
  void aUnitWithANormalAndABinaryItemIsPredictedAsByARefit() {
    Simulation simulation =
        new Simulation(
            design -> {
              design.occasions = 1;
              design.sampledUnits = 2;
              design.settings =
                  Map.of(
                      "y1",
                      ResponseSettings.of(new Transformation.Identity())
                          .withFamily(Family.binomial()));
            });
    Columns sample = simulation.sample(simulation.values(1));
    Function<Columns, Results> fit =
        rows -> {
          Specification specification =
              Fits.settings(simulation, rows)
                  .with(DataFiles::population, null)
                  .with(ModelSettings::responses, simulation.design.settings);
          return fit(specification);
        };
    Results full = fit.apply(sample);
    Posterior refit = fit.apply(sample.where(row -> row != 0)).posterior();
    double[] density = new double[refit.draws()];
    for (int draw = 0; draw < density.length; draw++) {
      double p =
          1 / (1 + Math.exp(-refit.get(draw, 0) - refit.get(draw, refit.places().effect(0, 0, 0))));
      density[draw] =
          (sample.number("y1", 0) == 1 ? p : 1 - p)
              * new NormalDistribution(
                      null,
                      refit.get(draw, 1) + refit.get(draw, refit.places().effect(0, 0, 1)),
                      Math.sqrt(refit.sigma(draw, 0)[0]))
                  .density(sample.number("y2", 0));
    }
    Sample all = full.posterior().sample();
    List<ObservedUnit> cluster =
        IntStream.range(0, 2).mapToObj(row -> ObservedUnit.of(all, new int[] {row})).toList();
    for (int[] integrated : new int[][] {{}, {0}}) {
      DeletedUnit deleted =
          new ClusterDeletion(new DrawArrays(full.posterior(), integrated), cluster)
              .delete(
                  cluster.get(0),
                  0,
                  null,
                  logs ->
                      ParetoSmoothing.of(
                          Arrays.stream(logs).map(log -> -log).toArray(), new RadixSort()),
                  forecast -> {});
      assertNear("density", Math.exp(deleted.logCpo()), density);
    }
  }

  /** With a level for each row, nothing but the integral over its effect can predict it. */
  @ParameterizedTest
  @MethodSource("levelForEachRow")
  void residualsOfATrueModelAreNormal(CountSurvey shape) {
    Specification specification =
        shape
            .settings(shape.draw(2))
            .with(SamplerSettings::warmup, 100)
            .with(SamplerSettings::draws, 250);
    LeaveOneOut leaveOneOut = leaveOneOut(Fits.run(specification));
    Stochastic.assertUniform(
        leaveOneOut.units().stream().mapToDouble(unit -> Normal.cdf(unit.residual()[0])).toArray());
    assertThat(leaveOneOut.units()).noneMatch(unit -> unit.isUnreliable(1000));
  }

  static Stream<CountSurvey> levelForEachRow() {
    return Stream.of(
        new CountSurvey(Family.binomial(), 400, area -> 1, 1e6, -2, 0.5),
        new CountSurvey(Family.poisson(), 400, area -> 1, 1, 0.5, 1));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void aUnitOfANewAreaIsPredictedAsBySimulation(CountSurvey shape) {
    Columns sample = shape.draw(1);
    Results results = fit(shape.settings(sample));
    Posterior posterior = results.posterior();
    Predictive predictive =
        new NewUnits(
                posterior,
                null,
                results.job().sample(),
                sample.with("area", row -> "new").table(),
                warning -> {})
            .predict(0, 0);
    RandomGenerator random = Simulation.random(2);
    double[] counts =
        IntStream.range(0, REPEATS * posterior.draws())
            .map(i -> i / REPEATS)
            .mapToDouble(
                draw ->
                    shape
                        .family()
                        .draw(
                            Given.of(
                                shape.trials(),
                                posterior.get(draw, 0)
                                    + sample.number("x", 0) * posterior.get(draw, 1)
                                    + Math.sqrt(posterior.delta(draw, 0)[0])
                                        * random.nextGaussian(),
                                posterior.familyParameters(draw, 0)),
                            random))
            .toArray();
    Stochastic.assertNear(
        "mean",
        predictive.moments()[0],
        Moments.mean(counts),
        Moments.sd(counts) / Math.sqrt(counts.length));
    for (double probability : new double[] {0.025, 0.5, 0.975}) {
      double quantile = predictive.quantile(probability);
      double slack =
          Stochastic.STANDARD_ERRORS * Math.sqrt(probability * (1 - probability) / counts.length);
      assertThat(share(counts, y -> y <= quantile)).isGreaterThan(probability - slack);
      assertThat(share(counts, y -> y < quantile)).isLessThan(probability + slack);
      double mass = Math.exp(predictive.logScore(quantile));
      Stochastic.assertNear(
          "mass", share(counts, y -> y == quantile), mass, Math.sqrt(mass / counts.length));
    }
    assertThat(predictive.grid().stream().mapToDouble(row -> row[2]).sum())
        .isCloseTo(1, within(1e-9));
  }

  private static double share(double[] values, DoublePredicate which) {
    return (double) Arrays.stream(values).filter(which).count() / values.length;
  }

  private static Results fit(Specification specification) {
    specification = specification.with(SamplerSettings::warmup, 200);
    return Fits.run(specification);
  }

  private static void assertNear(String what, double actual, double[] draws) {
    Stochastic.assertNear(what, actual, Moments.mean(draws), standardError(draws));
  }

  /** Of a difference between two fits that are about as precise. */
  private static double standardError(double[] draws) {
    double sd = Moments.sd(draws);
    return sd == 0 ? 0 : sd * Math.sqrt(2 / Convergence.meanEss(new double[][] {draws}));
  }
}
