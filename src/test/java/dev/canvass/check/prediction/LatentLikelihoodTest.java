package dev.canvass.check.prediction;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Normal;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Three items with correlations of 0.6: one rounded, one censored above and another rounded. */
final class LatentLikelihoodTest {
  private static final int DRAWS = 4000;
  private static final double[] FROM = {0.2, 0.5, -1};
  private static final double[] TO = {1.7, Double.POSITIVE_INFINITY, 0.1};
  private static final double[] COVARIANCE = {1, 0.6, 0.6, 0.6, 1, 0.6, 0.6, 0.6, 1};

  private final RandomGenerator random = Simulation.random(1);

  @Test
  void drawnLatentValuesAverageToTheProbability() {
    assertMean(Arrays.stream(logLikelihood(random)).map(Math::exp).toArray(), probability());
  }

  @Test
  void aDrawsOwnLatentValuesGiveExactImportanceRatios() {
    assertMean(
        Arrays.stream(logLikelihood(null)).map(log -> Math.exp(-log)).toArray(), 1 / probability());
  }

  private static void assertMean(double[] values, double expected) {
    Stochastic.assertNear(
        "mean", Moments.mean(values), expected, Moments.sd(values) / Math.sqrt(DRAWS));
  }

  /** The items are independent given a common factor, which the midpoint rule integrates out. */
  private static double probability() {
    double sum = 0;
    for (double factor = -8; factor < 8; factor += 0.01) {
      double product = 0.01 * Math.exp(Normal.logDensity(factor));
      for (int i = 0; i < 3; i++) {
        double mean = Math.sqrt(0.6) * factor;
        product *=
            Normal.cdf((TO[i] - mean) / Math.sqrt(0.4))
                - Normal.cdf((FROM[i] - mean) / Math.sqrt(0.4));
      }
      sum += product;
    }
    return sum;
  }

  private double[] logLikelihood(RandomGenerator unseen) {
    List<double[]> inside =
        Stream.generate(() -> Truth.normal(COVARIANCE, random))
            .filter(t -> IntStream.range(0, 3).allMatch(i -> t[i] > FROM[i] && t[i] < TO[i]))
            .limit(DRAWS)
            .toList();
    LatentLikelihood.ItemInterval[] items = new LatentLikelihood.ItemInterval[3];
    Arrays.setAll(
        items,
        i ->
            new LatentLikelihood.ItemInterval(
                constant(FROM[i]),
                constant(TO[i]),
                inside.stream().mapToDouble(t -> t[i]).toArray()));
    double[][][] covariance = new double[3][3][];
    IntStream.range(0, 9).forEach(i -> covariance[i / 3][i % 3] = constant(COVARIANCE[i]));
    return LatentLikelihood.of(items, covariance, unseen);
  }

  private static double[] constant(double value) {
    return DoubleStream.generate(() -> value).limit(DRAWS).toArray();
  }
}
