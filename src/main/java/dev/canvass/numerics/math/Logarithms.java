package dev.canvass.numerics.math;

import java.util.stream.IntStream;

/**
 * Logarithms for inner loops, where the JDK's log1p is slow and the library's log gamma allocates.
 */
public final class Logarithms {
  /** From this argument on, four terms of Stirling's series are within 1e-12. */
  private static final double STIRLING = 10;

  private static final double[] LOG_FACTORIALS =
      IntStream.range(0, 512).mapToDouble(k -> ofGamma(k + 1)).toArray();

  private Logarithms() {}

  /** log(1 + x). The ratio makes up for the rounding of the sum. */
  public static double ofOnePlus(double x) {
    double sum = 1 + x;
    return sum == 1 ? x : x > 1 ? Math.log(sum) : Math.log(sum) * x / (sum - 1);
  }

  /** log Gamma(x), for a positive x. */
  public static double ofGamma(double x) {
    double product = 1;
    double shifted = x;
    for (; shifted < STIRLING; shifted++) {
      product *= shifted;
    }
    return (shifted - 0.5) * Math.log(shifted)
        - shifted
        + Normal.LOG_ROOT_TWO_PI
        + series(shifted)
        - (product == 1 ? 0 : Math.log(product));
  }

  /** log k!, which is log Gamma(k + 1) for a fraction. */
  public static double ofFactorial(double k) {
    return k < LOG_FACTORIALS.length && k == (int) k ? LOG_FACTORIALS[(int) k] : ofGamma(k + 1);
  }

  /** log(Gamma(x + k) / (Gamma(x) x^k)), which keeps its precision as x grows and it goes to 0. */
  public static double ofRisingRatio(double x, double k) {
    return x < STIRLING
        ? ofGamma(x + k) - ofGamma(x) - k * Math.log(x)
        : (x + k - 0.5) * ofOnePlus(k / x) - k + series(x + k) - series(x);
  }

  private static double series(double x) {
    double r = 1 / (x * x);
    return (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r / 1680))) / x;
  }

  /** Returns the log of a product of positive factors, taking one logarithm for many of them. */
  public static double ofProduct(double[] factors) {
    double log = 0;
    double product = 1;
    for (double factor : factors) {
      product *= factor;
      if (product < 1e-100 || product > 1e100) {
        log += Math.log(product);
        product = 1;
      }
    }
    return log + Math.log(product);
  }
}
