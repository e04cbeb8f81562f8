package dev.canvass.data.table;

import java.util.Optional;
import java.util.regex.Pattern;

/** Numbers as they are written with a decimal point or comma, and marks between thousands. */
final class Numerals {
  static final char POINT = '.';
  static final char COMMA = ',';

  private static final Pattern WITH_POINT = pattern(POINT, COMMA);
  private static final Pattern WITH_COMMA = pattern(COMMA, POINT);
  private static final Pattern DECORATION = Pattern.compile("[%\\p{Sc}()]");
  private static final Pattern MINUS = Pattern.compile("[\\u2212\\u2013]");

  /** Above the 309 digits of the largest double, and small enough for the patterns' recursion. */
  private static final int LONGEST = 400;

  private Numerals() {}

  /** The number with a decimal point and no other marks, if the text is one with this mark. */
  static Optional<String> plain(String text, char decimalMark) {
    if (!mayBeNumber(text)) {
      return Optional.empty();
    }
    String signed = MINUS.matcher(text).replaceAll("-");
    if (!(decimalMark == POINT ? WITH_POINT : WITH_COMMA).matcher(signed).matches()) {
      return Optional.empty();
    }
    StringBuilder plain = new StringBuilder();
    for (int i = 0; i < signed.length(); i++) {
      char c = signed.charAt(i);
      if (c == decimalMark || Character.isLetterOrDigit(c) || c == '-' || c == '+') {
        plain.append(c == decimalMark ? POINT : c);
      }
    }
    return Optional.of(plain.toString());
  }

  /** Whether the text is a number with either mark. */
  static boolean isNumber(String text) {
    return plain(text, POINT).isPresent() || plain(text, COMMA).isPresent();
  }

  /** Whether the text is a number, or one with a sign of percent or money, or in parentheses. */
  static boolean isMeantAsNumber(String text) {
    return isNumber(undecorated(text)) || Double.isInfinite(Numbers.parse(text));
  }

  /** The text without signs of percent or money, and without parentheses. */
  static String undecorated(String text) {
    return Labels.tidy(DECORATION.matcher(text).replaceAll(""));
  }

  /** Spares most ids and words the patterns. */
  private static boolean mayBeNumber(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isLetter(c) && c != 'e' && c != 'E') {
        return false;
      }
    }
    return text.length() <= LONGEST;
  }

  /** Digits are grouped in threes, or in India in twos before the last three. */
  private static Pattern pattern(char decimal, char thousands) {
    String grouped =
        "[1-9]\\d{0,2}([%s '\\u2019\\u00A0\\u202F\\u2009])\\d{3}(?:\\1\\d{3})*"
            .formatted(thousands);
    String indian = decimal == POINT ? "|[1-9]\\d?(?:,\\d\\d)+,\\d{3}" : "";
    return Pattern.compile(
        "[+-]?(?:(?:%s%s)(?:[%s]\\d+)?|(?:\\d++%s|[%s]\\d++)(?:[eE][+-]?\\d++)?)"
            .formatted(
                grouped,
                indian,
                decimal,
                decimal == POINT ? "\\.?+\\d*+" : "(?:,\\d++)?",
                decimal));
  }
}
