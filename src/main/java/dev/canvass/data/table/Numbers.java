package dev.canvass.data.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Pattern;

/** Numbers to text and back, whatever the machine's locale. */
public final class Numbers {
  // Narrower than Double.parseDouble, which also takes "1d", "2f" and hexadecimal.
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+");
  private static final Pattern INFINITE = Pattern.compile("(?i)[+-]?inf(inity)?");

  private Numbers() {}

  /** The number that the text spells, or NaN. */
  public static double parse(String text) {
    if (DECIMAL.matcher(text).matches()) {
      return Double.parseDouble(text);
    }
    if (INFINITE.matcher(text).matches()) {
      return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    return Double.NaN;
  }

  /** A finite number to so many significant digits, without an exponent or trailing zeros. */
  public static String significant(double number, int digits) {
    return new BigDecimal(number, new MathContext(digits)).stripTrailingZeros().toPlainString();
  }

  /** A finite share with all its digits, such as "30%" or "12.5%". */
  public static String percent(double share) {
    return BigDecimal.valueOf(share).movePointRight(2).stripTrailingZeros().toPlainString() + "%";
  }

  /** Text that reads back as the same number, without an exponent or a point where none is due. */
  public static String format(double number) {
    if (Double.isInfinite(number)) {
      return number > 0 ? "Inf" : "-Inf";
    }
    double size = Math.abs(number);
    return size == 0 || (size >= 1e-5 && size < 1e16)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.toString(number);
  }
}
