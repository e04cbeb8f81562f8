package dev.canvass.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.SurveyFit;
import dev.canvass.numerics.diagnostics.Convergence;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Assertions on Monte Carlo results, each with a false-alarm rate of 1e-4 or less. */
public final class Stochastic {
  /** Two-sided 7e-6, so that a test may make a dozen comparisons. */
  public static final double STANDARD_ERRORS = 4.5;

  private Stochastic() {}

  /** Kolmogorov and Smirnov's test. */
  public static void assertUniform(double[] values) {
    double[] sorted = Moments.sorted(values);
    int n = sorted.length;
    double distance =
        IntStream.range(0, n)
            .mapToDouble(i -> Math.abs(sorted[i] - (i + 0.5) / n) + 0.5 / n)
            .max()
            .orElseThrow();
    assertThat(distance * Math.sqrt(n)).isLessThan(2.23);
  }

  public static void assertNear(String what, double actual, double expected, double standardError) {
    assertThat(actual)
        .as(what)
        .isCloseTo(
            expected, within(STANDARD_ERRORS * standardError + 1e-10 * Math.abs(expected) + 1e-12));
  }

  /** The mean and the sd of an estimate, against exact values. */
  public static void assertMoments(Estimate actual, double mean, double sd) {
    assertNear(actual.name(), actual.estimate(), mean, mcse(actual));
    assertNear("sd of " + actual.name(), actual.sd(), sd, sdError(actual));
  }

  /** Two fits' estimates, after the first's are multiplied by a factor. */
  public static void assertSame(
      SurveyFit first, SurveyFit second, ToDoubleFunction<Estimate> factor) {
    assertThat(second.estimates()).hasSameSizeAs(first.estimates()).isNotEmpty();
    for (Estimate a : first.estimates()) {
      Estimate b = second.estimate(a.name());
      double scale = factor.applyAsDouble(a);
      assertNear(
          a.name(), b.estimate(), scale * a.estimate(), Math.hypot(scale * mcse(a), mcse(b)));
      assertNear(
          "sd of " + a.name(), b.sd(), scale * a.sd(), Math.hypot(scale * sdError(a), sdError(b)));
    }
  }

  private static double mcse(Estimate estimate) {
    return estimate.sd() == 0 ? 0 : estimate.mcse();
  }

  /** By the delta method, from the Monte Carlo error of the mean squared deviation. */
  private static double sdError(Estimate estimate) {
    double[] squares =
        Arrays.stream(estimate.draws())
            .map(draw -> Math.pow(draw - estimate.estimate(), 2))
            .toArray();
    return estimate.sd() == 0
        ? 0
        : Moments.sd(squares)
            / Math.sqrt(Convergence.meanEss(new double[][] {squares}))
            / (2 * estimate.sd());
  }
}
