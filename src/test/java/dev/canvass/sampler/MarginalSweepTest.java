package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.gibbs.Draws;
import dev.canvass.gibbs.Sampler;
import dev.canvass.gibbs.Scheme;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Convergence;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.support.ProperPrior;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The marginal sweep against the Gibbs sweep, with which it shares no likelihood. */
final class MarginalSweepTest {
  private static SurveyModel model(
      Consumer<Simulation.Design> shape, ProperPrior prior, double coefficientPrecision) {
    Simulation simulation = simulation(shape, 330);
    return model(simulation, simulation.values(1), prior.prior(), coefficientPrecision);
  }

  private static Simulation simulation(Consumer<Simulation.Design> shape, int clusters) {
    return new Simulation(
        shape.andThen(
            design -> {
              design.clusters = clusters;
              design.sampledClusters = clusters;
              design.units = 5;
            }));
  }

  private static SurveyModel model(
      Simulation simulation,
      double[][] values,
      CovariancePrior prior,
      double coefficientPrecision) {
    Sample sample =
        SampleTable.of(simulation.sample(values).table(), simulation.roles, Map.of(), warning -> {})
            .sample();
    return new SurveyModel(
        sample,
        new Priors(
            Collections.nCopies(sample.terms().size(), prior),
            prior,
            new double[] {1, 1},
            new double[][] {{1}, {1}},
            Vectors.ones(sample.x().length),
            DoubleStream.generate(() -> coefficientPrecision)
                .limit(sample.layout().coefficients())
                .toArray()),
        SurveyModel.Shortcut.POOLED,
        false);
  }

  /** Few clusters under the default priors, in which the second response has no effects. */
  private static SurveyModel withAnSdOfZero() {
    Simulation simulation = simulation(design -> {}, 40);
    double[][] values = simulation.values(1);
    RandomGenerator random = Simulation.random(2);
    Arrays.setAll(values[1], row -> random.nextGaussian());
    return model(simulation, values, CovariancePrior.huangWand(), 0);
  }

  @ParameterizedTest
  @CsvSource({"HUANG_WAND, 0", "LKJ, 100"})
  void hasTheGibbsSweepsPosteriorAndMixesBetter(ProperPrior prior, double coefficientPrecision) {
    SurveyModel model = model(design -> {}, prior, coefficientPrecision);
    Draws marginal = new Sampler().draws(10_000).thin(1).run(model, chosen(model));
    Draws gibbs = new Sampler().draws(10_000).thin(3).seed(2).run(model, model.expandedScheme());
    for (String name : model.parameters()) {
      Summary ours = Summary.of(name, marginal.of(name));
      assertThat(ours.essBulk()).as(name).isGreaterThan(0.4 * 40_000);
      for (int power = 1; power <= 2; power++) {
        int exponent = power;
        DoubleUnaryOperator moment = value -> Math.pow(value - ours.median(), exponent);
        Summary a = Summary.of(name, Simulation.map(marginal.of(name), moment));
        Summary b = Summary.of(name, Simulation.map(gibbs.of(name), moment));
        Stochastic.assertNear(
            "moment " + power + " of " + name,
            a.mean(),
            b.mean(),
            Math.hypot(a.mcseMean(), b.mcseMean()));
      }
    }
  }

  /** Its 60 comparisons have a false-alarm rate of 4e-4. */
  @Test
  void trajectoriesAloneReachBothTailsOfASkewedPosterior() {
    SurveyModel model = withAnSdOfZero();
    assertThat(sweep(model).describe()).contains("In every sweep");
    Draws marginal = new Sampler().draws(10_000).thin(1).run(model, chosen(model));
    Draws gibbs = new Sampler().draws(10_000).thin(3).seed(2).run(model, model.expandedScheme());
    for (String name : model.parameters()) {
      double[] sorted = Moments.sorted(Moments.pool(gibbs.of(name)));
      for (double share : new double[] {0.01, 0.5, 0.99}) {
        double quantile = Moments.quantile(sorted, share);
        DoubleUnaryOperator below = value -> value < quantile ? 1 : 0;
        double[][] ours = Simulation.map(marginal.of(name), below);
        double[][] theirs = Simulation.map(gibbs.of(name), below);
        Stochastic.assertNear(
            "share of " + name + " below its quantile " + share,
            Moments.mean(Moments.pool(ours)),
            share,
            Math.sqrt(
                share
                    * (1 - share)
                    * (1 / Convergence.meanEss(ours) + 1 / Convergence.meanEss(theirs))));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void dependsOnNothingButTheSavedState(boolean withGibbsSweeps) {
    SurveyModel model =
        withGibbsSweeps ? model(design -> {}, ProperPrior.HUANG_WAND, 0) : withAnSdOfZero();
    Scheme<ChainState> scheme = chosen(model);
    RandomGenerator random = Simulation.random(1);
    ChainState unbroken = model.start(random);
    IntStream.range(0, 50).forEach(sweep -> scheme.apply(unbroken, random));
    ChainState resumed = model.start(random);
    model.restore(resumed, model.save(unbroken));
    Scheme<ChainState> another = chosen(model);
    for (int sweep = 0; sweep < 50; sweep++) {
      scheme.apply(unbroken, Simulation.random(sweep));
      another.apply(resumed, Simulation.random(sweep));
    }
    assertThat(model.save(resumed)).isEqualTo(model.save(unbroken));
  }

  @Test
  void leavesOtherModelsToTheGibbsSweep() {
    for (Consumer<Simulation.Design> shape :
        List.<Consumer<Simulation.Design>>of(
            design -> design.missing = true,
            design -> design.panel = true,
            design -> design.fixed = "x",
            design -> design.perOccasion = false,
            design -> design.more = "+ (1 | region)")) {
      assertThat(chosen(model(shape, ProperPrior.HUANG_WAND, 0)).names()).contains("Sigma");
    }
  }

  @Test
  void theSchemeTellsOfMarginalStepsJustWhenTheyRun() {
    SurveyModel model = model(design -> {}, ProperPrior.HUANG_WAND, 0);
    assertThat(sweep(model).describe()).contains("2. Sigma", "In 3 sweeps of 4, marginal steps");
    Sweep replaced =
        new Sweep(
            model.sample,
            model.priors,
            false,
            Map.of("Sigma", (state, random) -> {}),
            Map.of(),
            false);
    assertThat(replaced.describe())
        .isEqualTo(replaced.scheme().toString())
        .doesNotContain("marginal");
  }

  private static Sweep sweep(SurveyModel model) {
    return new Sweep(model.sample, model.priors, false, Map.of(), Map.of(), false);
  }

  private static Scheme<ChainState> chosen(SurveyModel model) {
    return sweep(model).scheme();
  }
}
