package dev.canvass.numerics.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class GaussRuleTest {
  /** The values are ratio^j, and the masses decay^j. */
  @ParameterizedTest
  @CsvSource({"1,2,1", "2,3,1e-7", "3,2,1", "30,1.1,1", "30,1.000001,0.9", "30,3,0.1", "30,0.5,3"})
  void keepsFiveMoments(int size, double ratio, double decay) {
    double[] values = IntStream.range(0, size).mapToDouble(j -> Math.pow(ratio, j)).toArray();
    double[] masses = IntStream.range(0, size).mapToDouble(j -> Math.pow(decay, j)).toArray();
    GaussRule rule = new GaussRule();
    rule.fit(values, masses, size);
    assertThat(rule.points()).isEqualTo(Math.min(size, 3));
    for (int degree = 0; degree <= 5; degree++) {
      double exact = 0;
      for (int j = 0; j < size; j++) {
        exact += masses[j] * Math.pow(values[j] - 1, degree) / Arrays.stream(masses).sum();
      }
      double ofRule = 0;
      for (int k = 0; k < rule.points(); k++) {
        ofRule += rule.weight(k) * Math.pow(rule.point(k) - 1, degree);
      }
      assertThat(ofRule).as("degree %d", degree).isCloseTo(exact, withinPercentage(1e-4));
    }
  }
}
