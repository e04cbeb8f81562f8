package dev.canvass.numerics.math;

/** Cube roots of a block of values, several times as fast as {@link Math#cbrt}. */
public final class CubeRoot {
  /** Less a third of a double's high word, this is the high word of x^(-1/3) to within 3.5%. */
  private static final int RECIPROCAL_ROOT_BIAS = 0x553ef0ff;

  private CubeRoot() {}

  /**
   * Replaces each of the first n values, which are 0 or normal positive numbers, by its cube root
   * to within 1e-14 relative. The iteration is on r = x^(-1/3), which needs no division: with e = 1
   * - x r^3, the root is r (1 - e)^(-1/3), and that is expanded in e.
   */
  public static void apply(double[] values, double[] scratch, int n) {
    for (int i = 0; i < n; i++) {
      long high = (Double.doubleToRawLongBits(values[i]) >>> 32) & 0x7fffffff;
      scratch[i] =
          Double.longBitsToDouble((RECIPROCAL_ROOT_BIAS - ((high * 0x55555556L) >>> 32)) << 32);
    }
    // Short loops, because the JIT does not vectorise long ones.
    for (int pass = 0; pass < 3; pass++) {
      refine(values, scratch, n);
    }
    for (int i = 0; i < n; i++) {
      values[i] = values[i] * scratch[i] * scratch[i];
    }
  }

  private static void refine(double[] values, double[] roots, int n) {
    for (int i = 0; i < n; i++) {
      double r = roots[i];
      double e = 1 - values[i] * r * r * r;
      roots[i] = r + r * e * (1.0 / 3 + 2.0 / 9 * e);
    }
  }
}
