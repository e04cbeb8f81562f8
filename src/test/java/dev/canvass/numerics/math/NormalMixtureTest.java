package dev.canvass.numerics.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Simulation;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class NormalMixtureTest {
  private static final int N = 3000;

  @ParameterizedTest
  @CsvSource({"0, 1", "0, 3", "0.9, 1", "5, 1.1", "20, 4", "1e6, 2"})
  void mergingKeepsTheDistributionOfThePlainSum(double range, double largestSd) {
    RandomGenerator random = Simulation.random(1);
    double[] means = random.doubles(N).map(u -> 1000 + range * u * u).toArray();
    double[] sds = random.doubles(N).map(u -> Math.pow(largestSd, u)).toArray();
    double[] weights = random.doubles(N, 1, 10).toArray();
    Vectors.scale(weights, 1 / Vectors.sum(weights, 0, N), N);
    NormalMixture mixture = NormalMixture.of(weights, means, sds);

    for (int step = 0; step <= 40; step++) {
      double t = 1000 - 3 * largestSd + (range + 6 * largestSd) * step / 40;
      double plain =
          IntStream.range(0, N)
              .mapToDouble(i -> weights[i] * Normal.cdf((t - means[i]) / sds[i]))
              .sum();
      assertThat(mixture.cdf(t)).isCloseTo(plain, within(0.0003));
      assertThat(mixture.excess(1, t) - mixture.excess(-1, t))
          .isCloseTo(Vectors.dot(weights, means, N) - t, within(0.0001));
    }
  }
}
