package dev.canvass.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.model.response.RoundingSteps;
import dev.canvass.support.Simulation;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

final class StepsTest {
  private static RoundingSteps apparent(DoubleUnaryOperator record) {
    RandomGenerator random = Simulation.random(1);
    return Steps.apparent(
        DoubleStream.generate(random::nextGaussian).limit(400).map(record).sorted().toArray());
  }

  @Test
  void findsDecimalsFractionsAndMidpoints() {
    assertThat(apparent(z -> Math.rint(10 * z) / 10).width()).isEqualTo(0.1);
    assertThat(apparent(z -> Math.rint(7 * z) / 7).width()).isEqualTo(1 / 7.0);
    assertThat(apparent(z -> 1000 * Math.floor(4 * z) + 500).nearest(1400)).isEqualTo(1500);
  }

  @Test
  void findsTheStepsThatMostValuesHeapOn() {
    assertThat(
            apparent(
                    z ->
                        Math.rint(1e6 * z) % 4 == 0 ? Math.rint(3000 * z) : 1000 * Math.rint(3 * z))
                .width())
        .isEqualTo(1000);
  }

  @Test
  void findsNoneInExactValuesOrInOneHeap() {
    assertThat(apparent(z -> z).rounds()).isFalse();
    assertThat(apparent(z -> Math.max(z, 0.5)).rounds()).isFalse();
  }

  @Test
  void aRoundedValueEqualsTheThresholdThatIsWrittenAlike() {
    assertThat(RoundingSteps.through(new double[] {0.1, 0.2}, 0.1).nearest(0.31)).isEqualTo(0.3);
  }
}
