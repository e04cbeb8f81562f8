package dev.canvass.data.table.file;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;

/** Dates and ids that files store as numbers with a format. */
final class StoredValues {
  static final int SECONDS_IN_DAY = 86_400;

  private static final int MOST_DAYS = 500_000;

  private StoredValues() {}

  /** The date so many days on, with its time unless that is midnight. Empty if it is absurd. */
  static Optional<String> date(LocalDate dayZero, double days) {
    if (Double.isNaN(days) || Math.abs(days) > MOST_DAYS) {
      return Optional.empty();
    }
    return Optional.of(
        moment(dayZero.atStartOfDay().plusSeconds(Math.round(days * SECONDS_IN_DAY))));
  }

  /** Midnight is written as the date alone, since many programs store dates as timestamps. */
  static String moment(LocalDateTime time) {
    boolean midnight = time.toLocalTime().equals(LocalTime.MIDNIGHT);
    return midnight ? time.toLocalDate().toString() : time.toString();
  }

  /** The float nearest 0.1 gives 0.1, and not 0.10000000149. A whole one keeps all its digits. */
  static double asTyped(float value) {
    return value == Math.rint(value) ? value : Double.parseDouble(Float.toString(value));
  }

  /** Writes a count of days, or of parts of a day, as a date. An absurd one stays a number. */
  static DoubleFunction<String> dates(
      LocalDate dayZero,
      double perDay,
      UnaryOperator<String> period,
      DoubleFunction<String> numbers) {
    return value -> date(dayZero, value / perDay).map(period).orElseGet(() -> numbers.apply(value));
  }

  static String month(String date) {
    return date.substring(0, 7);
  }

  static String quarter(String date) {
    return date.substring(0, 4) + "Q" + (Integer.parseInt(date.substring(5, 7)) + 2) / 3;
  }

  /** A whole number with zeros before it, up to a width. Any other number stays as it is. */
  static String padded(String number, int width) {
    return number.length() < width && number.chars().allMatch(Character::isDigit)
        ? "0".repeat(width - number.length()) + number
        : number;
  }
}
