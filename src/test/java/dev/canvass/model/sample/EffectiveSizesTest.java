package dev.canvass.model.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.response.Transformation;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Effective sizes against the true sizes and the true shares of many simulated areas. */
final class EffectiveSizesTest {
  private static final int AREAS = 3000;
  private static final ResponseScale SHARE =
      ResponseSettings.of(new Transformation.Logit())
          .withError(new SamplingError("se", false))
          .withErrorsModelled(true)
          .scaleFor("y", Columns.of(List.of("y"), List.of(List.of(0.5))).table().column("y"));

  private final double[] x = new double[AREAS];
  private final double[] truth = new double[AREAS];
  private final double[] n = new double[AREAS];
  private final double[] y = new double[AREAS];
  private final double[] errors = new double[AREAS];

  private void simulate(double level, double weightVariance) {
    RandomGenerator random = Simulation.random(1);
    for (int area = 0; area < AREAS; area++) {
      x[area] = random.nextGaussian();
      truth[area] = 1 / (1 + Math.exp(-level - 0.5 * x[area] - 0.4 * random.nextGaussian()));
      n[area] = Math.ceil(30 * Math.exp(0.6 * random.nextGaussian()));
      double[] sums = new double[2];
      double[] squares = new double[2];
      for (int unit = 0; unit < n[area]; unit++) {
        double weight = weightVariance > 0 ? Variates.gamma(1 / weightVariance, random) : 1;
        int answer = random.nextDouble() < truth[area] ? 1 : 0;
        sums[answer] += weight;
        squares[answer] += weight * weight;
      }
      double total = sums[0] + sums[1];
      y[area] = sums[1] / total;
      double error =
          Math.sqrt(squares[0] * Math.pow(y[area], 2) + squares[1] * Math.pow(1 - y[area], 2));
      errors[area] = error > 0 ? error / total : Double.NaN;
    }
  }

  private double[] sizes(int[] area) {
    return EffectiveSizes.of(
        SHARE, y, errors, area, new double[][] {Vectors.ones(AREAS), x}, new double[AREAS]);
  }

  private double[] sizes() {
    return sizes(IntStream.range(0, AREAS).toArray());
  }

  /** The likelihood's score at the true shares, in its standard errors. */
  private double score(double[] sizes) {
    double[] scores =
        IntStream.range(0, AREAS).mapToDouble(i -> sizes[i] * (y[i] - truth[i])).toArray();
    return Moments.mean(scores) / Moments.sd(scores) * Math.sqrt(AREAS);
  }

  @ParameterizedTest
  @CsvSource({
    "-1.8, 0, false",
    "-3.5, 0, false",
    "3.5, 0, false",
    "-1.8, 1, false",
    "-1.8, 0, true",
    "-3.5, 0, true"
  })
  void theyLeaveTheLikelihoodUnbiased(double level, double weightVariance, boolean smoothed) {
    simulate(level, weightVariance);
    double mean = Moments.mean(y);
    for (int area = 0; smoothed && area < AREAS; area++) {
      errors[area] = Math.sqrt(mean * (1 - mean) / n[area]);
    }
    Stochastic.assertNear("score", score(sizes()), 0, 1);
  }

  @Test
  void sizesThatIgnoreTheWeightsNoiseFailThatTest() {
    simulate(-1.8, 1);
    double[] sizes = sizes();
    Arrays.setAll(
        sizes, i -> errors[i] > 0 ? y[i] * (1 - y[i]) / (errors[i] * errors[i]) : sizes[i]);
    assertThat(score(sizes)).isLessThan(-Stochastic.STANDARD_ERRORS);
  }

  @Test
  void zerosGetTheSmallerSizesThatTheyHave() {
    simulate(-3, 0);
    int[] zeros = IntStream.range(0, AREAS).filter(area -> y[area] == 0).toArray();
    double[] own = Vectors.pick(n, zeros);
    double error = Moments.sd(own) / Math.sqrt(own.length);
    assertThat(Moments.mean(n) - Moments.mean(own)).isGreaterThan(10 * error);
    Stochastic.assertNear(
        "size", Moments.mean(Vectors.pick(sizes(), zeros)), Moments.mean(own), error);
  }

  @Test
  void aZeroGetsTheSizeOfItsAreasOtherOccasions() {
    simulate(-3, 0);
    int[] zeros =
        IntStream.range(0, AREAS)
            .filter(area -> y[area] == 0 && n[area] > 20 && n[area] < 50)
            .toArray();
    double[] sizes = sizes(Arrays.stream(n).mapToInt(size -> (int) size).toArray());
    assertThat(zeros).isNotEmpty();
    Arrays.stream(zeros).forEach(row -> assertThat(sizes[row] / n[row]).isCloseTo(1, within(0.15)));
  }
}
