package dev.canvass.model.response;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The piecewise transformation, against its knots and its own differences. */
final class PiecewiseTest {
  private static final Knots KNOTS =
      new Knots(new double[] {1, 2.7, 2.7, 9}, new double[] {-1, 0, 0.5, 2}, 3, 0.5);

  private static ResponseScale scale(Transformation base) {
    return new ResponseScale(
            "y",
            base,
            0.3,
            -0.3,
            Double.POSITIVE_INFINITY,
            false,
            false,
            RoundingSteps.NONE,
            null,
            null)
        .through(KNOTS);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, -1})
  void isInvertedAndHasTheSlopeOfItsJacobian(double power) {
    ResponseScale scale = scale(new Transformation.Power(power));
    for (double y : new double[] {0.2, 1.5, 2.69, 5, 400}) {
      double slope = (scale.toLatent(y + 1e-6) - scale.toLatent(y - 1e-6)) / 2e-6;
      assertThat(scale.toOriginal(scale.toLatent(y))).isCloseTo(y, within(1e-9 * y));
      assertThat(Math.signum(power) * Math.exp(scale.logJacobian(y)))
          .isCloseTo(slope, within(1e-3 * Math.abs(slope)));
    }
  }

  @Test
  void aHeapStandsForItsScoresAndComesBackExactly() {
    ResponseScale scale = scale(new Transformation.Log());
    assertThat(scale.isLatent(2.7)).isTrue();
    assertThat(scale.isLatent(9)).isFalse();
    assertThat(scale.latentFrom(2.7)).isCloseTo(0, within(1e-12));
    assertThat(scale.latentTo(2.7)).isCloseTo(0.5, within(1e-12));
    assertThat(DoubleStream.of(0.001, 0.3, 0.499).map(scale::toOriginal)).containsOnly(2.7);
  }

  @Test
  void goesOnAlongTheBaseBeyondTheLastKnot() {
    assertThat(scale(new Transformation.Log()).toOriginal(5))
        .isCloseTo(9.3 * Math.exp(3 / 0.5) - 0.3, within(1e-7));
  }
}
