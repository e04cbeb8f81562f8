package dev.canvass.design.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bootstrap against the textbook variance of a stratified cluster sample. */
final class BayesianBootstrapTest {
  private static final int DRAWS = 20_000;

  @ParameterizedTest
  @ValueSource(ints = {3, 10})
  void aTotalHasTheDesignsVariance(int clustersInStratum) {
    int rows = 2 * clustersInStratum * 4;
    int[] cluster = IntStream.range(0, rows).map(row -> row / 4).toArray();
    int[] stratum = Arrays.stream(cluster).map(each -> each / clustersInStratum).toArray();
    double[] weights = Arrays.stream(stratum).mapToDouble(h -> 5 + 20 * h).toArray();
    RandomGenerator random = Simulation.random(1);
    double[] y =
        IntStream.range(0, rows)
            .mapToDouble(row -> 9 * stratum[row] + cluster[row] % 2 + random.nextGaussian())
            .toArray();
    double[] totals =
        Vectors.sumByClass(
            IntStream.range(0, rows).mapToDouble(row -> weights[row] * y[row]).toArray(),
            cluster,
            2 * clustersInStratum);
    double variance =
        clustersInStratum
            * (Moments.variance(Arrays.copyOf(totals, clustersInStratum))
                + Moments.variance(Arrays.copyOfRange(totals, clustersInStratum, totals.length)));

    BayesianBootstrap bootstrap = new BayesianBootstrap(weights, cluster, stratum);
    double[] drawn =
        DoubleStream.generate(() -> Vectors.dot(bootstrap.draw(random), y, rows))
            .limit(DRAWS)
            .toArray();
    double mean = Arrays.stream(totals).sum();
    double[] squares = Arrays.stream(drawn).map(total -> (total - mean) * (total - mean)).toArray();
    assertThat(Moments.mean(drawn)).isCloseTo(mean, within(4 * Math.sqrt(variance / DRAWS)));
    assertThat(Moments.mean(squares))
        .isCloseTo(variance, within(4 * Moments.sd(squares) / Math.sqrt(DRAWS)));
  }
}
