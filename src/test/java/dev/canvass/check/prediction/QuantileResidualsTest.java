package dev.canvass.check.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class QuantileResidualsTest {
  private static final int DEGREES = 5;
  private static final int DRAWS = 4000;
  private static final double CORRELATION = 0.6;

  /**
   * Normals mixed over a gamma precision are a bivariate t. Given its first value a, the second is
   * a t with one more degree of freedom, and its variance grows by (nu + a^2) / (nu + 1).
   */
  @ParameterizedTest
  @CsvSource({"0.3, -1", "-5, 2", "4, 9"})
  void matchThoseOfABivariateT(double first, double second) {
    GammaDistribution precision = new GammaDistribution(DEGREES / 2.0, 2.0 / DEGREES);
    double[] precisions =
        IntStream.range(0, DRAWS).mapToDouble(i -> (i + 0.5) * 12 / DRAWS).toArray();
    double[] variances = Arrays.stream(precisions).map(each -> 1 / each).toArray();
    double[] covariances = Arrays.stream(variances).map(each -> CORRELATION * each).toArray();
    double[][] excess = new double[2][DRAWS];
    Arrays.fill(excess[0], first);
    Arrays.fill(excess[1], second);
    double whitened = (second - CORRELATION * first) / Math.sqrt(1 - CORRELATION * CORRELATION);
    double[] residuals = {first, whitened};

    QuantileResiduals.replace(
        residuals,
        excess,
        new double[][][] {{variances, covariances}, {covariances, variances}},
        Arrays.stream(precisions).map(precision::density).toArray());

    assertThat(residuals)
        .containsExactly(
            new double[] {
              score(first, DEGREES),
              score(whitened * Math.sqrt((DEGREES + 1) / (DEGREES + first * first)), DEGREES + 1)
            },
            within(1e-3));
  }

  private static double score(double t, int degrees) {
    return new NormalDistribution()
        .inverseCumulativeProbability(new TDistribution(degrees).cumulativeProbability(t));
  }
}
