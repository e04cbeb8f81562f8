package dev.canvass.family;

/**
 * The values that one unit can take: the whole numbers from 0 to an upper end, or the numbers
 * strictly between two ends. An end may be infinite.
 */
public record Support(double lower, double upper, boolean whole) {
  public static final Support YES_OR_NO = new Support(0, 1, true);
  public static final Support COUNTS = new Support(0, Double.POSITIVE_INFINITY, true);
  public static final Support POSITIVE = new Support(0, Double.POSITIVE_INFINITY, false);
  public static final Support PROPORTIONS = new Support(0, 1, false);
  public static final Support REALS =
      new Support(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);

  public Support {
    if (!(lower < upper) || (whole && (lower != 0 || upper != Math.floor(upper)))) {
      throw new IllegalArgumentException(
          "A support needs a lower end below its upper one, and whole numbers run from 0.");
    }
  }

  /** The upper end for the total of some units. */
  public double most(double units) {
    return upper * units;
  }
}
