package dev.canvass.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.SurveyState;
import dev.canvass.gibbs.CheckResult;
import dev.canvass.gibbs.Checks;
import dev.canvass.gibbs.Draws;
import dev.canvass.gibbs.Sampler;
import dev.canvass.gibbs.Update;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.junit.jupiter.api.Test;

/** The examples of docs/plug-ins.md, which use the public API alone. */
final class PlugInTest {
  @Test
  void aModelOfOnesOwnGivesItsPosterior() {
    Draws draws = new Sampler().seed(7).run(new PumpModel(5, 1, 0, 3), PumpModel.SCHEME);
    double[][] b = draws.of("b");

    // With the rates integrated out, each count is geometric: b / (1 + b)^(count + 1).
    UnivariateFunction density =
        x -> Math.pow(x, 4 + 4) * Math.exp(-5 * x) / Math.pow(1 + x, 9 + 4);
    double mean =
        new SimpsonIntegrator().integrate(100_000, x -> x * density.value(x), 0, 10)
            / new SimpsonIntegrator().integrate(100_000, density, 0, 10);
    Summary summary = Summary.of("b", b);
    Stochastic.assertNear("b", summary.mean(), mean, summary.mcseMean());
  }

  @Test
  void theDensityCheckPassesARightUpdateAndFailsAWrongOne() {
    assertThat(checkOfB(PumpModel.B).passed()).isTrue();
    assertThat(checkOfB(PlugInTest::wrongShape).passed()).isFalse();
  }

  @Test
  void theJointCheckPassesARightSchemeAndFailsAWrongOne() {
    assertThat(checkOf(PumpModel.SCHEME).passed()).isTrue();
    assertThat(checkOf(PumpModel.SCHEME.replace("b", PlugInTest::wrongShape)).passed()).isFalse();
  }

  @Test
  void aPriorOfOnesOwnGivesWhatItsBuiltInTwinDoes() {
    // |X|^(1/2) exp(-3 tr X)
    CovariancePrior own =
        x -> {
          double trace = IntStream.range(0, x.dimension()).mapToDouble(i -> x.get(i, i)).sum();
          return 0.5 * x.logDeterminant() - 3 * trace;
        };
    SurveyFit fit = survey().clusterPrior(own).fit();

    Stochastic.assertSame(
        fit, survey().clusterPrior(CovariancePrior.wishart(2, 3)).seed(2).fit(), estimate -> 1);
    Summary delta = Summary.of("", fit.draws("Delta[y1:1,y1:1]"));
    Summary pinned =
        Summary.of(
            "",
            survey()
                .clusterPrior(x -> -300 * x.get(0, 0) + own.logDensity(x))
                .fit()
                .draws("Delta[y1:1,y1:1]"));
    assertThat(pinned.q95()).isLessThan(delta.q5());
  }

  @Test
  void aStepCanBeReplaced() {
    double[] known = {0.4, 0.1, 0.1, 0.3};
    SurveyFit fit =
        survey()
            .replace("Delta", (state, random) -> state.setClusterCovariance(known))
            .replace("expansion", (state, random) -> {})
            .fit();
    assertThat(fit.draws("Delta[y2:1,y1:1]")[0]).containsOnly(0.1);
    assertThat(fit.converged()).as("a constant is no failure to converge").isTrue();
    assertThat(survey().scheme())
        .startsWith("1. coefficients and effects\n2. Sigma\n3. Delta\n4. expansion\n");
  }

  @Test
  void aStepCanBeAddedAndSeesTheUnknownsAndTheData() {
    DoubleAdder discrepancy = new DoubleAdder();
    Update<SurveyState> watch =
        (state, random) -> {
          double[] y = state.values(0);
          int[] cluster = state.levelOfRows(0);
          double intercept = state.coefficients()[0];
          double squares = 0;
          for (int row = 0; row < y.length; row++) {
            squares += Math.pow(y[row] - intercept - state.effects(0, cluster[row])[0], 2);
          }
          discrepancy.add(Math.abs(squares - state.unitScatter(0, random)[0]) / squares);
        };
    Survey survey =
        survey()
            .add("watch", watch)
            .add("pin", (state, random) -> state.setParameter("beta[y2:1,(Intercept)]", 7));
    assertThat(survey.scheme()).endsWith("watch\n8. pin\n");
    SurveyFit fit = survey.draws(100).warmup(100).fit();
    assertThat(discrepancy.sum()).isPositive().isLessThan(1e-8);
    assertThat(fit.draws("beta[y2:1,(Intercept)]")[0])
        .containsOnly(new double[] {7}, within(1e-12));
  }

  private static CheckResult checkOfB(Update<PumpModel.State> update) {
    PumpModel.State state = new PumpModel(5, 1).start(new Random(1));
    state.rates = new double[] {2, 0.5};
    return Checks.againstDensity(
        state,
        update,
        s -> new double[] {Math.log(s.b)},
        logB -> 7 * logB[0] - 7.5 * Math.exp(logB[0]),
        20_000,
        1);
  }

  private static CheckResult checkOf(Update<PumpModel.State> scheme) {
    Update<PumpModel.State> newData =
        (s, random) ->
            Arrays.setAll(
                s.failures, i -> PoissonSampler.of(random::nextLong, s.rates[i]).sample());
    return Checks.<PumpModel.State>jointDistribution(
        random -> {
          PumpModel.State s = new PumpModel(0, 0, 0).start(random);
          s.b = PumpModel.gamma(5, 5, random);
          Arrays.setAll(s.rates, i -> random.nextExponential() / s.b);
          newData.apply(s, random);
          return s;
        },
        newData,
        scheme,
        s -> new double[] {Math.log(s.b), s.b * s.rates[0]},
        20_000,
        1);
  }

  private static void wrongShape(PumpModel.State s, RandomGenerator random) {
    s.b = PumpModel.gamma(4 + s.rates.length, 5 + Arrays.stream(s.rates).sum(), random);
  }

  private static Survey survey() {
    Simulation simulation = new Simulation(design -> design.occasions = 1);
    return simulation.survey(simulation.sample(simulation.values(1)));
  }
}
