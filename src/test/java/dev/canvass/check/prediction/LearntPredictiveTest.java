package dev.canvass.check.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.model.response.Knots;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Normal;
import dev.canvass.support.Columns;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A prediction on a learnt scale, against evenly spread latent values that are taken back singly.
 */
final class LearntPredictiveTest {
  private static final int VALUES = 400_000;
  private static final double[] MEANS = {0.1, 0.5};
  private static final double[] SDS = {1, 0.7};

  /** There is a floor at 1, heaps at 3, 6 and 7, and no value between the last two. */
  private static final Knots KNOTS =
      new Knots(
          new double[] {1, 2.2, 3, 3, 6, 6, 7, 7, 30},
          new double[] {-1.2, -1, -0.5, 0.1, 0.6, 0.9, 0.9, 1, 1.8},
          1,
          1.5);

  @ParameterizedTest
  @ValueSource(doubles = {1, 0, -1})
  void heapsArePointMasses(double power) {
    Columns column = Columns.of(List.of("y"), List.of(List.of(1), List.of(3)));
    ResponseScale scale =
        (power == 0 ? ResponseSettings.of(new Transformation.Log()) : ResponseSettings.power(power))
            .withBounds(1, 200)
            .scaleFor("y", column.table().column("y"))
            .through(KNOTS);
    double[] values =
        IntStream.range(0, VALUES)
            .mapToDouble(
                i ->
                    scale.toOriginal(
                        MEANS[i % 2] + SDS[i % 2] * Normal.quantile((i + 0.5) / VALUES)))
            .sorted()
            .toArray();
    Predictive predictive =
        ContinuousPredictive.of(
            new ResponseScale[] {scale, scale}, MEANS.clone(), new double[2], SDS.clone());

    // Each of the values stands for 1 / VALUES of the probability, and has at most 200.
    assertThat(predictive.moments())
        .containsExactly(new double[] {Moments.mean(values), Moments.sd(values)}, within(5e-3));
    for (double probability = 0.025; probability < 1; probability += 0.05) {
      assertThat(predictive.quantile(probability))
          .isBetween(
              values[(int) (probability * VALUES) - 4], values[(int) (probability * VALUES) + 4]);
    }
    List<double[]> grid = predictive.grid();
    assertThat(grid.stream().mapToDouble(row -> row[2]).sum()).isCloseTo(1, within(1e-9));
    for (double heap : new double[] {1, 3, 6, 7}) {
      double share = Arrays.stream(values).filter(y -> y == heap).count() / (double) VALUES;
      assertThat(Math.exp(predictive.logScore(heap))).isCloseTo(share, within(2e-5));
      assertThat(
              grid.stream()
                  .filter(row -> row[0] == heap && Double.isNaN(row[1]))
                  .mapToDouble(row -> row[2])
                  .toArray())
          .containsExactly(new double[] {share}, within(2e-5));
    }
    double near =
        Arrays.stream(values).filter(y -> Math.abs(y - 4) < 0.05).count() / (double) VALUES;
    assertThat(0.1 * Math.exp(predictive.logScore(4))).isCloseTo(near, within(2e-5));
    assertThat(predictive.logScore(6.5)).isNegative().isInfinite();
  }
}
