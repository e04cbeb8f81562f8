package dev.canvass.numerics.math;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The standard normal distribution. */
public final class Normal {
  public static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
  private static final double ROOT_TWO = Math.sqrt(2);

  private Normal() {}

  public static double logDensity(double z) {
    return -0.5 * z * z - LOG_ROOT_TWO_PI;
  }

  public static double cdf(double z) {
    return 0.5 * Erfc.value(-z / ROOT_TWO);
  }

  /** The cdf to within 1e-6, by interpolation, for sums of millions of terms. */
  public static double roughCdf(double z) {
    return Grid.interpolate(Grid.CDF, z);
  }

  /** The mean of max(Z - z, 0) for a standard normal Z, to within 2e-6. */
  public static double roughExcess(double z) {
    return z < -Grid.END ? -z : Grid.interpolate(Grid.EXCESS, z);
  }

  private static final class Grid {
    static final int END = 7;
    static final int STEPS = 200;
    static final double[] CDF = of(Normal::cdf);
    static final double[] EXCESS = of(z -> Math.exp(logDensity(z)) - z * cdf(-z));

    static double interpolate(double[] table, double z) {
      double position = ((z < -END ? -END : z > END ? END : z) + END) * STEPS;
      int below = (int) position;
      return table[below] + (position - below) * (table[below + 1] - table[below]);
    }

    private static double[] of(DoubleUnaryOperator function) {
      return IntStream.range(0, 2 * END * STEPS + 2)
          .mapToDouble(i -> function.applyAsDouble((double) i / STEPS - END))
          .toArray();
    }
  }

  /** Returns log Phi(z), which stays accurate far into the lower tail. */
  public static double logCdf(double z) {
    return z > -5 ? Math.log(cdf(z)) : Math.log(0.5 * Erfcx.value(-z / ROOT_TWO)) - 0.5 * z * z;
  }

  /** log(Phi(b) - Phi(a)), from whichever tail keeps its precision. */
  public static double logBetween(double a, double b) {
    if (!(a < b)) {
      return Double.NEGATIVE_INFINITY;
    }
    if (a + b > 0) {
      return logBetween(-b, -a);
    }
    if (b > -5) {
      return Math.log(cdf(b) - cdf(a));
    }
    double log = logCdf(b);
    return log + Math.log1p(-Math.exp(logCdf(a) - log));
  }

  public static double quantile(double probability) {
    return -ROOT_TWO * InverseErfc.value(2 * probability);
  }
}
