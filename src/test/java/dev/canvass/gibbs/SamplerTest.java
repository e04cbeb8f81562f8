package dev.canvass.gibbs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.util.List;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

final class SamplerTest {
  private static final Model<double[]> ONE_NUMBER =
      new Model<>() {
        @Override
        public double[] start(RandomGenerator random) {
          return new double[] {10 * random.nextGaussian()};
        }

        @Override
        public List<String> parameters() {
          return List.of("x");
        }

        @Override
        public void record(double[] state, double[] values) {
          values[0] = state[0];
        }
      };

  /** Its autocorrelation time is (1 + rho) / (1 - rho). */
  private static Scheme<double[]> autoregression(double rho) {
    return Scheme.of(
        "x", (x, random) -> x[0] = rho * x[0] + Math.sqrt(1 - rho * rho) * random.nextGaussian());
  }

  @Test
  void drawsDependOnTheSeedAndNotOnTheThreads() {
    double[][] serial = new Sampler().threads(1).run(ONE_NUMBER, autoregression(0.5)).of("x");
    assertThat(new Sampler().threads(3).run(ONE_NUMBER, autoregression(0.5)).of("x"))
        .isDeepEqualTo(serial);
    assertThat(new Sampler().seed(2).run(ONE_NUMBER, autoregression(0.5)).of("x")[0])
        .isNotEqualTo(serial[0]);
    assertThat(serial[1]).isNotEqualTo(serial[0]);
  }

  @Test
  void keepsEveryNthSweepAfterTheWarmUp() {
    Scheme<double[]> counter =
        Scheme.of("x", (x, random) -> x[0] = x[0] == Math.rint(x[0]) ? x[0] + 1 : 1);
    Draws draws = new Sampler().chains(1).warmup(10).draws(3).thin(4).run(ONE_NUMBER, counter);
    assertThat(draws.of("x")[0]).containsExactly(14, 18, 22);
  }

  @Test
  void thinsByTheAutocorrelationTime() {
    // From 20,000 watched sweeps, an estimate of 19 has a standard error near 2.
    Draws draws = new Sampler().warmup(10_000).run(ONE_NUMBER, autoregression(0.9));
    Stochastic.assertNear("thinning", draws.thin(), 19, 2);
    assertThat(new Sampler().run(ONE_NUMBER, autoregression(0)).thin()).isEqualTo(1);
  }

  @Test
  void aModelMayAskForLessThinning() {
    Model<double[]> costly =
        new Model<>() {
          @Override
          public double[] start(RandomGenerator random) {
            return ONE_NUMBER.start(random);
          }

          @Override
          public List<String> parameters() {
            return ONE_NUMBER.parameters();
          }

          @Override
          public void record(double[] state, double[] values) {
            ONE_NUMBER.record(state, values);
          }

          @Override
          public long thinning(double autocorrelationTime) {
            return Math.round(autocorrelationTime) / 2;
          }
        };
    assertThat(new Sampler().run(costly, autoregression(0.9)).thin())
        .isEqualTo(new Sampler().run(ONE_NUMBER, autoregression(0.9)).thin() / 2);
    assertThat(new Sampler().run(costly, autoregression(0)).thin()).isEqualTo(1);
  }

  @Test
  void printsASchemeAndReplacesEveryStepOfAName() {
    Scheme<double[]> scheme =
        Scheme.<double[]>of("add", (x, random) -> x[0] += 1)
            .then("double", (x, random) -> x[0] *= 2)
            .then("add", (x, random) -> x[0] += 1);
    assertThat(scheme).hasToString("1. add\n2. double\n3. add\n");
    double[] state = {0};
    scheme.replace("add", (x, random) -> x[0] += 10).apply(state, Simulation.random(1));
    assertThat(state).containsExactly(30);
    assertThatThrownBy(() -> scheme.replace("subtract", (x, random) -> {}))
        .hasMessageContaining("2. double");
  }

  @Test
  void passesOnWhatAnUpdateThrows() {
    Scheme<double[]> failing =
        Scheme.of(
            "x",
            (x, random) -> {
              throw new IllegalStateException("stuck");
            });
    assertThatThrownBy(() -> new Sampler().run(ONE_NUMBER, failing)).hasMessageContaining("stuck");
  }
}
