package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.population.statistic.BlockMeans;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.support.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Merged block means keep the bounds that the manual states. */
final class BlockMeansTest {
  private static final double BOUND = 1.0 / 1024;

  private final RandomGenerator random = Simulation.random(1);

  private double value(String law, int slice) {
    return switch (law) {
      case "log-normal" -> Math.exp(slice / 3.0 + random.nextGaussian());
      case "Pareto" -> Math.exp(random.nextExponential() / 1.1);
      case "censored" -> Math.max(0, 0.7 + random.nextGaussian());
      case "counts" -> 0.1 * (int) (3 * random.nextExponential());
      default -> slice % 2 == 0 ? 5 + 1e-6 * random.nextDouble() : 100 * random.nextDouble();
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"log-normal", "Pareto", "censored", "counts", "a narrow slice"})
  void unevenSlicesMergeWithinTheBounds(String law) {
    List<double[]> slices =
        IntStream.range(0, 5)
            .mapToObj(
                slice ->
                    DoubleStream.generate(() -> value(law, slice))
                        .limit(7 + 20_000L * slice)
                        .sorted()
                        .toArray())
            .toList();
    double[] all = slices.stream().flatMapToDouble(Arrays::stream).sorted().toArray();
    int n = all.length;
    List<BlockMeans> parts =
        slices.stream().map(each -> BlockMeans.of(each, each.length, random.nextDouble())).toList();
    assertThat(parts).allMatch(part -> part.means().length <= BlockMeans.TYPICAL_SIZE);
    BlockMeans merged = BlockMeans.merge(parts);
    for (double p : new double[] {0.001, 0.1, 0.25, 0.5, 0.9, 0.9999}) {
      assertThat(new Indicator.Quantile(p).of(merged))
          .isBetween(
              Moments.quantile(all, Math.max(0, p - BOUND)),
              Moments.quantile(all, Math.min(1, p + BOUND)));
    }
    assertThat(new Indicator.Quantile(0).of(merged)).isEqualTo(all[0]);
    assertThat(new Indicator.Quantile(1).of(merged)).isEqualTo(all[n - 1]);
    double gini = new Indicator.Gini().of(all, n);
    assertThat(new Indicator.Gini().of(merged)).isBetween(gini - 2 * BOUND, gini + 1e-12);
  }

  @Test
  void fewValuesAreKeptExactly() {
    double[] first = DoubleStream.generate(random::nextExponential).limit(2000).sorted().toArray();
    double[] second = {0.5, 0.5, 9};
    double[] all =
        DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).sorted().toArray();
    BlockMeans merged =
        BlockMeans.merge(List.of(BlockMeans.of(first, 2000, 0.9), BlockMeans.of(second, 3, 0)));
    for (Indicator.Ordered each :
        List.of(
            new Indicator.Quantile(0.37),
            new Indicator.Gini(),
            new Indicator.QuintileShareRatio())) {
      assertThat(each.of(merged)).isCloseTo(each.of(all, all.length), within(1e-10));
    }
  }
}
