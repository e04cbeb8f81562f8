package dev.canvass.numerics.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class BinomialQuantileTest {
  /** Just either side of each jump of the cdf, which is summed from the ratios of the masses. */
  @ParameterizedTest
  @CsvSource({
    "1,0.3",
    "40,0.5",
    "41,0.49",
    "1000,0.0199",
    "1000,0.0201",
    "1000,0.93",
    "100000,0.4",
    "2147483647,1e-9",
    "2147483647,1e-8",
    "2147483647,0.5",
    "2000000000,0.99999"
  })
  void stepsWhereTheCdfDoes(double trials, double p) {
    double reach = 12 * Math.sqrt(trials * p * (1 - p)) + 20;
    double least = Math.max(Math.floor(trials * p - reach), 0);
    double[] sums = new double[(int) (Math.min(trials * p + reach, trials) - least) + 1];
    sums[0] = 1;
    for (int i = 1; i < sums.length; i++) {
      sums[i] = sums[i - 1] * (trials - (least + i - 1)) / (least + i) * p / (1 - p);
    }
    Arrays.parallelPrefix(sums, Double::sum);
    int jumps = 0;
    for (int i = 0; i < sums.length; i += 1 + sums.length / 500) {
      double z = Normal.quantile(sums[i] / sums[sums.length - 1]);
      if (Math.abs(z) < 5) {
        assertThat(BinomialQuantile.atScore(trials, p, z - 1e-6)).isEqualTo(least + i);
        assertThat(BinomialQuantile.atScore(trials, p, z + 1e-6)).isEqualTo(least + i + 1);
        jumps++;
      }
    }
    assertThat(jumps).isPositive();
  }
}
