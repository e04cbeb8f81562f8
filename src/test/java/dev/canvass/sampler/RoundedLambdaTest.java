package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class RoundedLambdaTest {
  /** With all else fixed, lambda's density is the product of the intervals' probabilities. */
  @Test
  void lambdaHasTheDensityThatTheIntervalsGiveIt() {
    Simulation simulation =
        new Simulation(
            design -> {
              design.responses = 1;
              design.occasions = 1;
              design.sampledClusters = 10;
              design.spread = "~ x";
            });
    Columns rounded =
        simulation.sample(
            Simulation.map(
                simulation.values(1), t -> Math.min(3 * Math.rint(Math.exp(t / 2) / 1.5), 9)));
    Sample sample =
        SampleTable.of(
                rounded.table(),
                simulation.roles,
                Map.of("y1", ResponseSettings.learntBoxCox().withBounds(0, 9).withStep(3)),
                warning -> {})
            .sample();
    assertThat(sample.y()[0]).contains(0, 3, 6, 9);
    SurveyModel model =
        new SurveyModel(
            sample,
            Priors.of(List.of(CovariancePrior.huangWand()), CovariancePrior.huangWand(), sample),
            SurveyModel.Shortcut.BATCHED,
            true);
    ChainState state = new ChainState(model);
    model.basis.toWorking(new double[] {0.5}, state.coefficients.edit());
    state.setUnitCovariance(0, new double[] {5});
    state.spread.editSlopes()[0] = 0.8;

    RandomGenerator random = Simulation.random(1);
    double[] lambdas = new double[20_000];
    for (int i = -100; i < lambdas.length; i++) {
      new CensoredValuesUpdate().apply(state, random);
      new LambdaUpdate(0).apply(state, random);
      lambdas[Math.max(i, 0)] = state.responses.lambda(0);
    }

    double[] grid = IntStream.range(0, 600).mapToDouble(i -> (i + 0.5) / 100 - 3).toArray();
    double[] density = Arrays.stream(grid).map(lambda -> likelihood(sample, lambda)).toArray();
    for (int power : new int[] {1, 2}) {
      DoubleUnaryOperator moment = lambda -> Math.pow(lambda, power);
      Summary drawn = Summary.of("", Simulation.map(new double[][] {lambdas}, moment));
      Stochastic.assertNear(
          "moment " + power,
          drawn.mean(),
          Vectors.dot(Arrays.stream(grid).map(moment).toArray(), density, grid.length)
              / Arrays.stream(density).sum(),
          drawn.mcseMean());
    }
  }

  private static double likelihood(Sample sample, double lambda) {
    double centre = sample.scales().get(0).boxCox().centre();
    double product = 1;
    for (int row = 0; row < sample.rows(); row++) {
      double sd = Math.sqrt(5 * Math.exp(0.8 * sample.spread().w()[0][row]));
      DoubleUnaryOperator below =
          y -> Normal.cdf((centre * (Math.pow(y / centre, lambda) - 1) / lambda - 0.5) / sd);
      double y = sample.y()[0][row];
      product *=
          (y == 9 ? 1 : below.applyAsDouble(y + 1.5)) - (y == 0 ? 0 : below.applyAsDouble(y - 1.5));
    }
    return product;
  }
}
