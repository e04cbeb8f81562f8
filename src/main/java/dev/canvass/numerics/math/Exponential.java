package dev.canvass.numerics.math;

import java.util.stream.IntStream;

/** Exponentials of a block of values, several times as fast as {@link Math#exp}. */
public final class Exponential {
  private static final int TABLE_BITS = 9;
  private static final int STEPS = 1 << TABLE_BITS;
  private static final double STEP = Math.log(2) / STEPS;

  /** Adding this rounds a number to a whole one, which is then the low bits of the sum. */
  private static final double ROUNDER = 0x1.8p52;

  /** The bits of 2^(j / STEPS), less what shifting j towards the exponent adds. */
  private static final long[] POWERS =
      IntStream.range(0, STEPS)
          .mapToLong(
              j ->
                  Double.doubleToLongBits(StrictMath.pow(2, (double) j / STEPS))
                      - ((long) j << (52 - TABLE_BITS)))
          .toArray();

  private Exponential() {}

  /**
   * Replaces each of the first n values x by exp(x), to within 1e-12 relative where that is a
   * normal number. With x / 2 = k STEP + r, it squares 2^(k / STEPS) exp(r), so that overflow and
   * underflow need no branch.
   */
  public static void apply(double[] values, double[] scratch, int n) {
    // Short loops, because the JIT does not vectorise long ones.
    for (int i = 0; i < n; i++) {
      values[i] = Math.min(Math.max(values[i], -750), 750) * (0.5 / STEP);
    }
    for (int i = 0; i < n; i++) {
      double rounded = values[i] + ROUNDER;
      double r = (values[i] - (rounded - ROUNDER)) * STEP;
      scratch[i] = rounded;
      values[i] = 1 + r * (1 + r * (0.5 + r * (1.0 / 6)));
    }
    for (int i = 0; i < n; i++) {
      long k = Double.doubleToRawLongBits(scratch[i]);
      double root =
          values[i]
              * Double.longBitsToDouble(POWERS[(int) k & (STEPS - 1)] + (k << (52 - TABLE_BITS)));
      values[i] = root * root;
    }
  }
}
