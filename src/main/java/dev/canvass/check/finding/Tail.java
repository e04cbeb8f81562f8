package dev.canvass.check.finding;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/**
 * A count's p-value, or a statistic's from a few hundred replicates, also far beyond the largest.
 */
public final class Tail {
  private static final int FITTED = 10;

  private Tail() {}

  /**
   * The probability of a value at least as large. The m replicates in the top tenth are taken to
   * exceed the next one by exponential amounts, with the sum s. Another then exceeds it by x with
   * the probability (1 + x / s)^-m, whatever their scale. That errs high for a normal tail.
   */
  public static double upper(double observed, double[] replicates) {
    double[] sorted = Moments.sorted(Arrays.stream(replicates).filter(Double::isFinite).toArray());
    int n = sorted.length;
    if (Double.isNaN(observed) || n < FITTED) {
      return 1;
    }
    double slack = 1e-9 * (sorted[n - 1] - sorted[0] + Math.abs(sorted[n / 2]) / 1e3);
    double counted =
        (Arrays.stream(sorted).filter(value -> value >= observed - slack).count() + 1.0) / (n + 1);
    double threshold = sorted[n - 1 - n / FITTED];
    double[] excess =
        Arrays.stream(sorted)
            .filter(value -> value > threshold + slack)
            .map(value -> value - threshold)
            .toArray();
    if (counted * (n + 1) > FITTED || excess.length == 0 || observed <= threshold) {
      return counted;
    }
    double fitted =
        (excess.length + 1.0)
            / (n + 1)
            * Math.pow(
                1 + (observed - threshold) / Vectors.sum(excess, 0, excess.length), -excess.length);
    return noLessThanSeen(fitted, observed, sorted);
  }

  /**
   * For a multiple of a chi-square with at most so many degrees of freedom. Its ratio to the
   * replicates' mean is then F, with Satterthwaite's degrees.
   */
  public static double ofChiSquare(double observed, double[] replicates, int mostDegrees) {
    double mean = Moments.mean(replicates);
    if (!(mean > 0 && observed > 0)) {
      return 1;
    }
    double degrees =
        Math.max(1, Math.min(mostDegrees, 2 * mean * mean / Moments.variance(replicates)));
    return noLessThanSeen(
        ofF(observed / mean, degrees, degrees * replicates.length), observed, replicates);
  }

  /**
   * For a statistic whose upper half is nearly normal. Half the degrees of freedom go to its
   * median.
   */
  public static double ofNormal(double observed, double[] replicates) {
    double median = Moments.quantile(Moments.sorted(replicates), 0.5);
    double[] squares =
        Arrays.stream(replicates)
            .filter(value -> value > median)
            .map(value -> (value - median) * (value - median))
            .toArray();
    return observed > median && squares.length > 0
        ? noLessThanSeen(
            ofF(Math.pow(observed - median, 2) / Moments.mean(squares), 1, squares.length / 2.0)
                / 2,
            observed,
            replicates)
        : upper(observed, replicates);
  }

  public static double twoSided(double observed, double[] replicates) {
    return Math.min(
        1,
        2
            * Math.min(
                upper(observed, replicates),
                upper(-observed, Arrays.stream(replicates).map(value -> -value).toArray())));
  }

  /** The probability of at least so many successes. */
  public static double ofBinomial(int successes, int trials, double probability) {
    return successes == 0
        ? 1
        : RegularizedBeta.value(probability, successes, trials - successes + 1);
  }

  private static double ofF(double ratio, double degrees, double otherDegrees) {
    return RegularizedBeta.value(
        otherDegrees / (otherDegrees + degrees * ratio), otherDegrees / 2, degrees / 2);
  }

  /**
   * Raises a fitted p-value if several replicates reach the observed value. A single one may do so
   * by chance.
   */
  private static double noLessThanSeen(double fitted, double observed, double[] replicates) {
    return Math.max(
        fitted,
        (Arrays.stream(replicates).filter(value -> value >= observed).count() - 1.0)
            / replicates.length);
  }
}
