package dev.canvass.math;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.ProperPrior;
import dev.canvass.support.Stochastic;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.GammaDistribution;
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
