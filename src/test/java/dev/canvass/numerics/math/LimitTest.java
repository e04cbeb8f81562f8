package dev.canvass.numerics.math;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.numerics.diagnostics.Verdict;
import org.junit.jupiter.api.Test;

/** Rounding never moves a figure to the other side of its limit. */
final class LimitTest {
  @Test
  void onlyAFigureThatWouldLookLikeItsLimitGetsMoreDigits() {
    assertThat(Verdict.RHAT.show(1.0103, 3)).isEqualTo("1.0103");
    assertThat(Verdict.RHAT.show(1.0100004, 3)).isEqualTo("1.0100004");
    assertThat(Verdict.RHAT.show(1.0099, 3)).isEqualTo("1.010");
    assertThat(Verdict.RHAT.show(1.2345, 3)).isEqualTo("1.235");
    assertThat(Verdict.ESS.show(399.96, 0)).isEqualTo("399.96");
    assertThat(Verdict.ESS.show(400.3, 0)).isEqualTo("400");
  }

  @Test
  void theShownFigureFailsExactlyWhenTheFigureDoes() {
    for (double limit : new double[] {0.3, 2.0 / 3, 1.01, 400}) {
      for (double gap = 0.1; gap > 1e-17; gap /= 3) {
        for (double figure : new double[] {limit - gap, limit + gap}) {
          assertThat(Double.parseDouble(Limit.atMost(limit).show(figure, 1)) > limit)
              .isEqualTo(figure > limit);
          assertThat(Double.parseDouble(Limit.atLeast(limit).show(figure, 1)) < limit)
              .isEqualTo(figure < limit);
        }
      }
    }
  }
}
