package dev.canvass.output.report;

import dev.canvass.data.table.Numbers;
import dev.canvass.numerics.math.Limit;
import dev.canvass.spec.CvLimit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers for people, with no more digits than their uncertainty supports. NaN is empty. */
record Rounding(int decimals, DisplayUnit unit) {
  private static final int MOST_DECIMALS = 9;
  private static final int MOST_DIGITS = 15;
  private static final int EXACT_DIGITS = 5;

  Rounding(int decimals) {
    this(decimals, DisplayUnit.NONE);
  }

  /** The same digits in a unit. */
  Rounding in(DisplayUnit other) {
    return new Rounding(other.hundredths() ? Math.max(0, decimals - 2) : decimals, other);
  }

  /** For a change, an sd or a standard error of such a value. */
  Rounding ofDifferences() {
    return new Rounding(decimals, unit.ofDifferences());
  }

  /** Every digit of a number that the user gave. */
  static Rounding inFull(double value) {
    return new Rounding(Math.max(0, BigDecimal.valueOf(value).stripTrailingZeros().scale()));
  }

  /** Gives the spread two significant digits or, where there is no spread, the value five. */
  static Rounding of(double value, double spread) {
    if (spread > 0 && Double.isFinite(spread)) {
      return significant(spread, 2);
    }
    return value == 0 || !Double.isFinite(value)
        ? new Rounding(0)
        : significant(value, EXACT_DIGITS);
  }

  private static Rounding significant(double value, int digits) {
    return new Rounding(Math.max(0, digits - 1 - exponent(value)));
  }

  static String fixed(double value, int decimals) {
    return new Rounding(decimals).text(value);
  }

  /** With more decimals where these would hide that the value breaks its limit. */
  static String fixed(double value, int decimals, Limit limit) {
    return fixed(value, limit.decimals(value, decimals));
  }

  /**
   * A CV in percent, with more than one decimal where that would hide that it is over the limit.
   */
  static String cv(double cv, CvLimit limit) {
    return new Rounding(Limit.atMost(limit.value()).decimals(cv, 3))
        .in(DisplayUnit.PERCENT)
        .positive(cv);
  }

  static String count(double value) {
    return fixed(value, 0);
  }

  /** Such as "1 chain" or "4,000 draws". */
  static String count(double value, String noun) {
    return count(value) + " " + noun + (value == 1 ? "" : "s");
  }

  static String percent(double share) {
    return new Rounding(1, DisplayUnit.PERCENT).positive(share);
  }

  /** A share of so many draws, which cannot show that a probability is exactly 0 or 1. */
  static String probability(double share, int draws) {
    double resolution = Math.ceil(1000.0 / draws) / 1000;
    if (share < 0.001) {
      return "<\u00A0" + fixed(resolution, 3);
    }
    return share > 0.999 ? ">\u00A0" + fixed(1 - resolution, 3) : fixed(share, 3);
  }

  /** Likewise for a sentence, in whole percent. */
  static String chance(double share, int draws) {
    double resolution = Math.ceil(100.0 / draws) / 100;
    Rounding percent = new Rounding(0, DisplayUnit.PERCENT);
    if (share < 0.01) {
      return "under " + percent.text(resolution);
    }
    return share > 0.99 ? "over " + percent.text(1 - resolution) : percent.text(share);
  }

  /** Such as "< 0.01" where rounding would make a positive value, such as an sd, look like 0. */
  String positive(double value) {
    double step = Math.pow(10, -decimals - (unit.hundredths() ? 2 : 0));
    return value > 0 && value < step / 2 ? "<\u00A0" + text(step) : text(value);
  }

  /** Such as "24,000 EUR" or "1.5 percentage points". */
  String inWords(double value) {
    return unit.words().isEmpty() ? text(value) : bare().text(value) + " " + unit.words();
  }

  String inWords(double value, double lower, double upper) {
    return "%s (95%% interval %s)"
        .formatted(inWords(value), (unit.isPoints() ? bare() : this).interval(lower, upper));
  }

  private Rounding bare() {
    return new Rounding(decimals, new DisplayUnit("", "", unit.hundredths()));
  }

  String text(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : Numbers.format(value);
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value)
            .movePointRight(unit.hundredths() ? 2 : 0)
            .setScale(decimals, RoundingMode.HALF_UP);
    if (decimals > MOST_DECIMALS || rounded.precision() > MOST_DIGITS) {
      return rounded.round(new MathContext(MOST_DIGITS)).stripTrailingZeros() + unit.symbol();
    }
    StringBuilder text = new StringBuilder(rounded.abs().toPlainString());
    int point = text.length() - (decimals == 0 ? 0 : decimals + 1);
    for (int comma = point - 3; comma > 0; comma -= 3) {
      text.insert(comma, ',');
    }
    return (rounded.signum() < 0 ? "-" : "") + text + unit.symbol();
  }

  String interval(double lower, double upper) {
    return Double.isNaN(lower) || Double.isNaN(upper) ? "" : text(lower) + " to " + text(upper);
  }

  /** The power of ten of the first significant digit. */
  static int exponent(double value) {
    return (int) Math.floor(Math.log10(Math.abs(value)));
  }
}
