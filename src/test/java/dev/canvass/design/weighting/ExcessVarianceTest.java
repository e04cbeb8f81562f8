package dev.canvass.design.weighting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

final class ExcessVarianceTest {
  /** With P = I, the positive part of D - P keeps the eigenvalues of D above 1. */
  @Test
  void onlyTheExcessOfVarianceIsAdded() {
    double[][] directions =
        ExcessVariance.directions(
            new double[][] {{2.25, 175}, {175, 22_500}}, new double[][] {{1, 0}, {0, 10_000}});
    assertThat(directions).hasNumberOfRows(1);
    assertThat(Arrays.stream(directions[0]).map(Math::abs).toArray())
        .containsExactly(new double[] {Math.sqrt(1.5), 100 * Math.sqrt(1.5)}, within(1e-9));
  }

  /** The excess is 1.5 (1, 100)(1, 100)', so its root has two equal rows. */
  @Test
  void theSymmetricRootHasTheSameCovariance() {
    double[][] directions =
        ExcessVariance.symmetricDirections(
            new double[][] {{2.25, 175}, {175, 22_500}}, new double[][] {{1, 0}, {0, 10_000}});
    double entry = Math.sqrt(1.5 / 2);
    assertThat(directions).hasNumberOfRows(2);
    for (double[] direction : directions) {
      assertThat(direction).containsExactly(new double[] {entry, 100 * entry}, within(1e-9));
    }
  }
}
