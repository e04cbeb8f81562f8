package dev.canvass.math;

import java.util.random.RandomGenerator;

/**
 * Marsaglia and Tsang's (2000) ziggurat for the standard normal, in a form that a loop can inline.
 * The density's right half is covered by layers of equal area. A draw picks a layer and a point
 * across it, and all but 0.4% of those points lie wholly under the layer above.
 */
final class Ziggurat {
  private static final int LAYERS = 1024;

  /** Each layer's width, from the base up, and then 0. The base's includes the tail's area. */
  private static final double[] WIDTHS = widths();

  private Ziggurat() {}

  /** The point that 64 random bits choose: 10 for the layer, and 53 others for the signed place. */
  static double point(long bits) {
    return (double) (bits >> 11) * 0x1p-52 * WIDTHS[layer(bits)];
  }

  static boolean isInside(long bits, double point) {
    return Math.abs(point) < WIDTHS[layer(bits) + 1];
  }

  /** Completes a draw whose point is not {@link #isInside inside}. */
  static double outside(long bits, double point, RandomGenerator random) {
    int layer = layer(bits);
    if (layer == 0) {
      return Math.copySign(
          Variates.truncatedNormal(WIDTHS[1], Double.POSITIVE_INFINITY, random), point);
    }
    double bottom = height(WIDTHS[layer]);
    double y = bottom + (height(WIDTHS[layer + 1]) - bottom) * random.nextDouble();
    return y < height(point) ? point : random.nextGaussian();
  }

  private static int layer(long bits) {
    return (int) bits & (LAYERS - 1);
  }

  private static double height(double x) {
    return Math.exp(-0.5 * x * x);
  }

  /** Bisects for the start of the tail at which the top layer ends at the density's peak. */
  private static double[] widths() {
    double[] widths = new double[LAYERS + 1];
    double low = 3;
    double high = 5;
    for (int step = 0; step < 52; step++) {
      double middle = (low + high) / 2;
      if (stack(middle, widths)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    stack(high, widths);
    return widths;
  }

  /**
   * Stacks the layers on a base whose tail starts at r, and tells whether they stay below the peak.
   */
  private static boolean stack(double r, double[] widths) {
    double top = height(r);
    double area = r * top + Math.sqrt(2 * Math.PI) * Normal.cdf(-r);
    widths[0] = area / top;
    for (int layer = 1; layer < LAYERS && top < 1; layer++) {
      widths[layer] = Math.sqrt(-2 * Math.log(top));
      top += area / widths[layer];
    }
    return top < 1;
  }
}
