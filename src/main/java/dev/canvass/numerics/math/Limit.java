package dev.canvass.numerics.math;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;

/**
 * A limit that a figure must keep, such as an R-hat's, and the digits that show whether it does.
 */
public record Limit(double value, boolean isUpper) {
  public static Limit atMost(double value) {
    return new Limit(value, true);
  }

  public static Limit atLeast(double value) {
    return new Limit(value, false);
  }

  /**
   * Returns the usual number of decimals, or as many more as it takes to show on which side of the
   * limit the figure lies. For example, an R-hat of 1.0103 needs four.
   */
  public int decimals(double figure, int usual) {
    if (!Double.isFinite(figure) || !Double.isFinite(value)) {
      return usual;
    }
    boolean breaks = breaks(figure, value);
    int decimals = usual;
    while (breaks(rounded(figure, decimals), value) != breaks
        || breaks(rounded(figure, decimals), rounded(value, decimals)) != breaks) {
      decimals++;
    }
    return decimals;
  }

  /** The figure with its {@link #decimals}. */
  public String show(double figure, int usual) {
    return String.format(Locale.ROOT, "%." + decimals(figure, usual) + "f", figure);
  }

  private boolean breaks(double figure, double limit) {
    return isUpper ? figure > limit : figure < limit;
  }

  private static double rounded(double number, int decimals) {
    return BigDecimal.valueOf(number).setScale(decimals, RoundingMode.HALF_UP).doubleValue();
  }
}
