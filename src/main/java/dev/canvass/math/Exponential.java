package dev.canvass.math;

/** Exponentials of a block of values, in loops that the JIT vectorises, unlike {@link Math#exp}. */
public final class Exponential {
  private Exponential() {}

  /**
   * Replaces each of the first n values x by exp(x), to within 1e-12 relative where that is a
   * normal number. It sums the series of exp(x / 2048) and squares the sum 11 times.
   */
  public static void apply(double[] values, double[] scratch, int n) {
    for (int i = 0; i < n; i++) {
      scratch[i] = Math.min(Math.max(values[i], -750), 750) * (1.0 / 2048);
    }
    for (int i = 0; i < n; i++) {
      double r = scratch[i];
      values[i] =
          1 / 3628800.0 + r * (1 / 39916800.0 + r * (1 / 479001600.0 + r * (1 / 6227020800.0)));
    }
    horner(values, scratch, n, 1 / 362880.0, 1 / 40320.0, 1 / 5040.0, 1 / 720.0, 1 / 120.0);
    horner(values, scratch, n, 1 / 24.0, 1 / 6.0, 0.5, 1, 1);
    for (int i = 0; i < n; i++) {
      double power = values[i] * values[i];
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      values[i] = power * power;
    }
  }

  private static void horner(
      double[] sums, double[] arguments, int n, double a, double b, double c, double d, double e) {
    for (int i = 0; i < n; i++) {
      double r = arguments[i];
      sums[i] = ((((sums[i] * r + a) * r + b) * r + c) * r + d) * r + e;
    }
  }
}
