package dev.canvass.sampler.marginal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.model.sample.Sample;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.prior.CovariancePrior;
import dev.canvass.sampler.covariance.Priors;
import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A wrong force would only slow the chains, so the tests of their draws cannot show one. */
final class MarginalPosteriorTest {
  private static final double STEP = 1e-5;

  @ParameterizedTest
  @CsvSource({"1, 1, false", "2, 2, false", "3, 1, false", "1, 3, false", "2, 2, true"})
  void theForceIsTheLogDensitysGradient(int responses, int occasions, boolean lkj) {
    Simulation simulation =
        new Simulation(
            design -> {
              design.responses = responses;
              design.occasions = occasions;
            });
    Sample sample =
        SampleTable.of(
                simulation.sample(simulation.values(1)).table(),
                simulation.roles,
                Map.of(),
                warning -> {})
            .sample();
    CovariancePrior prior = lkj ? CovariancePrior.lkj(2, 3, 1) : CovariancePrior.huangWand();
    MarginalPosterior posterior =
        new MarginalPosterior(
            sample.layout(), Priors.of(List.of(prior), prior, sample), new ClusterMeans(sample));
    RandomGenerator random = Simulation.random(1);
    double[] point = Arrays.stream(posterior.guess()).map(x -> x + random.nextGaussian()).toArray();
    assertThat(posterior.moveTo(point)).isTrue();
    double[] force = posterior.force.clone();
    for (int i = 0; i < point.length; i++) {
      double rise = logDensity(posterior, point, i, STEP) - logDensity(posterior, point, i, -STEP);
      assertThat(force[i]).isCloseTo(rise / (2 * STEP), within(1e-5 * (1 + Math.abs(force[i]))));
    }
  }

  @ParameterizedTest
  @CsvSource({"0, -3", "0.05, 40", "0.8, -12", "0.8, 0.3", "0.8, 300"})
  void anSdIsFoundWhereItsCoordinatePutIt(double bend, double x) {
    SdCoordinate coordinate = new SdCoordinate(-2, bend);
    assertThat(coordinate.locate(coordinate.logSd(x))).isCloseTo(x, within(1e-7));
  }

  private static double logDensity(
      MarginalPosterior posterior, double[] point, int coordinate, double shift) {
    double[] near = point.clone();
    near[coordinate] += shift;
    assertThat(posterior.moveTo(near)).isTrue();
    return posterior.logDensity();
  }
}
