package dev.canvass.numerics.math;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Marsaglia and Tsang's (2000) ziggurat for the standard normal, in a form that a loop can inline.
 * The density's right half is covered by layers of equal area. A draw picks a layer and a point
 * across it, and all but 0.2% of those points lie wholly under the layer above.
 */
final class Ziggurat {
  private static final int LAYERS = 2048;

  /**
   * Each layer's width, from the base up, and then 0. The base is widened to include the tail's
   * area.
   */
  private static final double[] WIDTHS = widths();

  private static final double[] HEIGHTS = Arrays.stream(WIDTHS).map(Ziggurat::height).toArray();

  /** The distance between neighbouring points that a draw can choose in each layer. */
  private static final double[] STEPS =
      Arrays.stream(WIDTHS).map(width -> width * 0x1p-52).toArray();

  /** In each layer, a point fewer than this many steps from 0 lies under the layer above. */
  private static final long[] EDGES =
      IntStream.range(0, LAYERS)
          .mapToLong(layer -> (long) (WIDTHS[layer + 1] / STEPS[layer]))
          .toArray();

  private Ziggurat() {}

  /** The point that 64 random bits choose: 11 for the layer, and 53 for the signed place. */
  static double point(long bits) {
    return (double) (bits >> 11) * STEPS[layer(bits)];
  }

  static boolean isInside(long bits) {
    return ((bits >> 11) ^ (bits >> 63)) < EDGES[layer(bits)];
  }

  /** Completes a draw whose point is not {@link #isInside inside}. */
  static double outside(long bits, RandomGenerator random) {
    double point = point(bits);
    int layer = layer(bits);
    if (layer == 0) {
      return Math.copySign(
          Variates.truncatedNormal(WIDTHS[1], Double.POSITIVE_INFINITY, random), point);
    }
    double y = HEIGHTS[layer] + (HEIGHTS[layer + 1] - HEIGHTS[layer]) * random.nextDouble();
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
