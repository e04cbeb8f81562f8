package dev.canvass.model.response;

import java.math.BigDecimal;
import java.util.Arrays;

/**
 * The values that a rounded response can take: (origin + k size) / denominator for whole k.
 * Dividing last gives 0.3 itself, where three times 0.1 would lie beside a threshold of 0.3.
 */
public record RoundingSteps(double size, double origin, double denominator) {
  /** Values that are not rounded. */
  public static final RoundingSteps NONE = new RoundingSteps(0, 0, 1);

  public static final RoundingSteps WHOLE_NUMBERS = new RoundingSteps(1, 0, 1);

  /** The share of a step by which a value may miss its place, for want of digits. */
  private static final double TOLERANCE = 1e-4;

  private static final int MOST_DECIMALS = 9;

  /**
   * The multiples of a width, or where most values lie between them, as class midpoints do, those.
   */
  public static RoundingSteps through(double[] values, double width) {
    RoundingSteps multiples = of(width, 0);
    double[] others = Arrays.stream(values).filter(y -> !multiples.has(y)).toArray();
    if (2 * others.length <= values.length) {
      return multiples;
    }
    BigDecimal exact = BigDecimal.valueOf(width);
    RoundingSteps shifted =
        of(
            width,
            BigDecimal.valueOf(others[others.length / 2])
                .remainder(exact)
                .add(exact)
                .remainder(exact)
                .doubleValue());
    return 2 * Arrays.stream(values).filter(shifted::has).count() > values.length
        ? shifted
        : multiples;
  }

  private static RoundingSteps of(double width, double origin) {
    int decimals = Math.max(decimals(width), decimals(origin));
    if (decimals > MOST_DECIMALS
        && origin == 0
        && Math.abs(Math.rint(1 / width) * width - 1) < 1e-9) {
      return new RoundingSteps(1, 0, Math.rint(1 / width));
    }
    return new RoundingSteps(
        BigDecimal.valueOf(width).movePointRight(decimals).doubleValue(),
        BigDecimal.valueOf(origin).movePointRight(decimals).doubleValue(),
        Math.pow(10, decimals));
  }

  private static int decimals(double value) {
    return Math.max(0, BigDecimal.valueOf(value).stripTrailingZeros().scale());
  }

  public boolean rounds() {
    return size > 0;
  }

  public double width() {
    return size / denominator;
  }

  public boolean has(double y) {
    return Math.abs(y - nearest(y)) <= TOLERANCE * width();
  }

  public double nearest(double y) {
    return value(Math.rint(position(y)));
  }

  /** The largest of its values that is at most y. */
  public double floor(double y) {
    return has(y) ? nearest(y) : value(Math.floor(position(y)));
  }

  public double ceiling(double y) {
    return has(y) ? nearest(y) : value(Math.ceil(position(y)));
  }

  private double position(double y) {
    return (y * denominator - origin) / size;
  }

  private double value(double k) {
    return (k * size + origin) / denominator;
  }
}
