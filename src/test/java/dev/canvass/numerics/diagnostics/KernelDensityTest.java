package dev.canvass.numerics.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class KernelDensityTest {
  private static double[] skewed(int n) {
    RandomGenerator random = Simulation.random(1);
    return DoubleStream.generate(() -> Math.exp(0.4 * random.nextGaussian())).limit(n).toArray();
  }

  private static double integral(KernelDensity density) {
    return Arrays.stream(density.heights()).sum() * density.step();
  }

  @Test
  void matchesTheDensityOfR(@TempDir Path folder) {
    Needs.r("stats");
    double[] draws = skewed(1000);
    Columns.of(List.of("x"), Arrays.stream(draws).mapToObj(List::of).toList())
        .write(folder.resolve("x.csv"));
    KernelDensity density = KernelDensity.of(draws, 400);
    String script =
        "d <- density(read.csv('x.csv')$x, n = 8192, cut = 5);"
            + " write.csv(data.frame(bw = d$bw, y = approx(d, xout = %s + 0:399 * %s)$y))"
                .formatted(density.from(), density.step());
    List<Csv> expected = Csv.parse(Run.process(folder, "Rscript", "-e", script).succeeded().out());
    assertThat(KernelDensity.width(Moments.sorted(draws)))
        .isCloseTo(expected.get(0).number("bw"), within(1e-12));
    assertThat(density.heights())
        .containsExactly(
            expected.stream().mapToDouble(row -> row.number("y")).toArray(), within(1e-3));
  }

  @Test
  void twoDrawsGiveAMixtureOfTwoNormals() {
    // The quartiles are 1.5 and 2.5, and IQR / 1.34 is less than the sd.
    double width = 0.9 / 1.34 * Math.pow(2, -0.2);
    KernelDensity density = KernelDensity.of(new double[] {3, 1}, 500);
    NormalDistribution kernel = new NormalDistribution(0, width);
    double[] expected =
        IntStream.range(0, 500)
            .mapToDouble(i -> density.from() + i * density.step())
            .map(x -> (kernel.density(x - 1) + kernel.density(x - 3)) / 2)
            .toArray();
    // The kernel's tails beyond four widths are moved to their ends.
    assertThat(density.heights()).containsExactly(expected, within(2e-3));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 7, 64, 1000})
  void integratesToOneOnAnyGridAndScale(int points) {
    double[] draws = skewed(500);
    List<DoubleUnaryOperator> shapes =
        List.of(x -> x, x -> 1e-20 * x, x -> 1e6 + 1e-3 * x, Math::floor, x -> x > 2.6 ? 1 : 0);
    for (DoubleUnaryOperator shape : shapes) {
      KernelDensity density = KernelDensity.of(Arrays.stream(draws).map(shape).toArray(), points);
      assertThat(integral(density)).isCloseTo(1, within(1e-9));
      assertThat(density.outside()).isZero();
      assertThat(Arrays.stream(density.heights()).min().orElseThrow()).isNotNegative();
    }
  }

  @Test
  void accountsForDrawsTooFarOutToDraw() {
    double[] draws = skewed(1000);
    draws[0] = 1e9;
    draws[1] = -1e9;
    KernelDensity density = KernelDensity.of(draws, 100);
    assertThat(density.step()).isLessThan(0.1);
    assertThat(density.outside()).isCloseTo(0.002, within(1e-9));
    assertThat(integral(density)).isCloseTo(0.998, within(1e-9));
  }

  @Test
  void refusesDrawsThatHaveNoDensity() {
    for (double[] draws :
        List.of(
            new double[] {2},
            new double[] {0, 0},
            new double[] {0.3, 0.1 + 0.2},
            new double[] {1, 2, Double.NaN},
            new double[] {1, 2, Double.POSITIVE_INFINITY})) {
      assertThat(KernelDensity.exists(draws)).isFalse();
      assertThatThrownBy(() -> KernelDensity.of(draws, 10))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }
}
