package dev.canvass.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.check.finding.Tail;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Normal;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/**
 * Each p-value is under 0.002 about as rarely as it says, from 200 replicates that cannot count
 * that.
 */
final class TailTest {
  private static final int REFERENCES = 300;
  private static final double LEVEL = 0.002;

  private final RandomGenerator random = Simulation.random(1);

  @Test
  void exponential() {
    assertLevel(random::nextExponential, x -> Math.exp(-x), Tail::upper, true);
  }

  @Test
  void chiSquare() {
    assertLevel(
        () -> 3 * Math.pow(random.nextGaussian(), 2),
        x -> 2 * Normal.cdf(-Math.sqrt(x / 3)),
        (x, replicates) -> Tail.ofChiSquare(x, replicates, 1),
        true);
  }

  @Test
  void normal() {
    assertLevel(() -> 5 + random.nextGaussian(), x -> Normal.cdf(5 - x), Tail::ofNormal, false);
    assertLevel(() -> 5 + random.nextGaussian(), x -> Normal.cdf(5 - x), Tail::upper, false);
  }

  @Test
  void aValueThatManyReplicatesShareIsNoSurprise() {
    assertThat(Tail.twoSided(0.1, DoubleStream.generate(() -> 0.1).limit(200).toArray()))
        .isEqualTo(1);
  }

  /** The true probability of the least value that is rejected, averaged over the replicates. */
  private static void assertLevel(
      DoubleSupplier draw,
      DoubleUnaryOperator trueTail,
      BiFunction<Double, double[], Double> pValue,
      boolean exact) {
    double[] levels = new double[REFERENCES];
    for (int i = 0; i < REFERENCES; i++) {
      double[] replicates = DoubleStream.generate(draw).limit(200).toArray();
      double low = 0;
      double high = 100;
      while (high - low > 1e-3) {
        double middle = (low + high) / 2;
        if (pValue.apply(middle, replicates) < LEVEL) {
          high = middle;
        } else {
          low = middle;
        }
      }
      levels[i] = trueTail.applyAsDouble(high);
    }
    double slack = Stochastic.STANDARD_ERRORS * Moments.sd(levels) / Math.sqrt(REFERENCES);
    assertThat(Moments.mean(levels)).isBetween(exact ? LEVEL - slack : LEVEL / 20, LEVEL + slack);
  }
}
