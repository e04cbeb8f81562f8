package dev.canvass.numerics.math;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.ProperPrior;
import dev.canvass.support.Stochastic;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kolmogorov-Smirnov tests, each with a false-alarm rate of 1e-4. */
final class VariatesTest {
  private static final int DRAWS = 20_000;

  private final RandomStream random = new RandomStream(1, RandomStream.Purpose.SIMULATION, 0);

  @Test
  void streamIsCommonsRngsGenerator() {
    XoRoShiRo128PlusPlus reference = new XoRoShiRo128PlusPlus(random.state());
    assertThat(random.longs(100).toArray()).containsExactly(reference.longs(100).toArray());
  }

  /** So many draws that a fault in the wedges or the tail, which take 0.2% of them, would show. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void blocksOfNormalsHaveTheirDistribution(boolean keyed) {
    int bins = 1002;
    long[] counts = new long[bins];
    long[] magnitudes = new long[3];
    double[] block = new double[1000];
    long[] places = LongStream.range(0, block.length).map(KeyedNormals::key).toArray();
    KeyedNormals normals = new KeyedNormals();
    for (int repeat = 0; repeat < 100_000; repeat++) {
      if (keyed) {
        normals.fill(places, KeyedNormals.key(1, repeat), block);
      } else {
        random.fillGaussian(block, block.length);
      }
      for (double z : block) {
        counts[(int) Math.min(Math.max(Math.floor(z / 0.009) + bins / 2.0, 0), bins - 1)]++;
        magnitudes[Math.abs(z) < 4.22 ? 0 : Math.abs(z) < 4.45 ? 1 : 2]++;
      }
    }
    NormalDistribution normal = new NormalDistribution();
    IntToDoubleFunction below =
        bin ->
            bin == 0
                ? 0
                : bin == bins ? 1 : normal.cumulativeProbability(0.009 * (bin - bins / 2.0));
    double[] expected =
        IntStream.range(0, bins)
            .mapToDouble(bin -> below.applyAsDouble(bin + 1) - below.applyAsDouble(bin))
            .toArray();
    assertThat(new ChiSquareTest().chiSquareTest(expected, counts)).isGreaterThan(1e-4);
    double[] tails = {
      normal.probability(0, 4.22),
      normal.probability(4.22, 4.45),
      normal.cumulativeProbability(-4.45)
    };
    assertThat(new ChiSquareTest().chiSquareTest(tails, magnitudes)).isGreaterThan(1e-4);
  }

  /** Sums along a place and along a round have the variance of independent terms. */
  @Test
  void keyedNormalsAreIndependentOverPlacesAndRounds() {
    int n = 2000;
    long[] places = LongStream.range(0, n).map(KeyedNormals::key).toArray();
    double[] byPlace = new double[n];
    double[] byRound = new double[n];
    double[] block = new double[n];
    for (int round = 0; round < n; round++) {
      new KeyedNormals().fill(places, KeyedNormals.key(1, round), block);
      Vectors.addScaled(byPlace, 1, block, n);
      byRound[round] = Vectors.sum(block, 0, n);
    }
    for (double[] sums : List.of(byPlace, byRound)) {
      Stochastic.assertUniform(
          Arrays.stream(sums).map(sum -> Normal.cdf(sum / Math.sqrt(n))).toArray());
    }
  }

  @Test
  void neighbouringStreamsAreIndependent() {
    AtomicInteger index = new AtomicInteger();
    assertUniform(
        () -> {
          int at = index.getAndIncrement();
          random.restart(at / 100, at % 100);
          double first = random.nextGaussian();
          random.restart(at / 100, at % 100 + (1L << 33));
          return Normal.cdf((first + random.nextGaussian()) / Math.sqrt(2));
        });
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1, 2.5, 400})
  void gammaHasItsDistribution(double shape) {
    GammaDistribution gamma = new GammaDistribution(shape, 1);
    assertUniform(() -> gamma.cumulativeProbability(Variates.gamma(shape, random)));
  }

  @ParameterizedTest
  @CsvSource({
    "-1, 0.5",
    "-3, 2",
    "0.5, Infinity",
    "8, Infinity",
    "5, 5.1",
    "2, 4",
    "-Infinity, -2"
  })
  void truncatedNormalHasItsDistribution(double lower, double upper) {
    assertUniform(
        () ->
            (Normal.cdf(-Variates.truncatedNormal(lower, upper, random)) - Normal.cdf(-upper))
                / (Normal.cdf(-lower) - Normal.cdf(-upper)));
  }

  /** a'Sa / a'Xa is chi-square with nu - d + 1 degrees of freedom, for any a. */
  @Test
  void inverseWishartHasItsDistribution() {
    double[] scale = ProperPrior.WISHART.draw(3, random);
    SimpleMatrix a = new SimpleMatrix(new double[] {1, -2, 0.5});
    ToDoubleFunction<double[]> form = matrix -> a.dot(new SimpleMatrix(3, 3, true, matrix).mult(a));
    GammaDistribution chiSquare = new GammaDistribution((5.5 - 3 + 1) / 2, 2);
    InverseWishart sampler = new InverseWishart(3);
    double[] draw = new double[9];
    assertUniform(
        () -> {
          sampler.draw(5.5, scale, random, draw);
          return chiSquare.cumulativeProbability(
              form.applyAsDouble(scale) / form.applyAsDouble(draw));
        });
  }

  private static void assertUniform(DoubleSupplier values) {
    Stochastic.assertUniform(DoubleStream.generate(values).limit(DRAWS).toArray());
  }
}
