package dev.canvass.data.table.file;

import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What Stata's formats make of a number: a date, a period or an id with zeros. */
final class StataFormats {
  private static final LocalDate DAY_ZERO = LocalDate.of(1960, 1, 1);
  private static final double MILLISECONDS_IN_DAY = 1000.0 * StoredValues.SECONDS_IN_DAY;
  private static final int MOST_YEARS = 1000;

  /** %d is the old name of %td. */
  private static final Pattern TIME = Pattern.compile("%-?(?:t|(?=d))(.).*");

  private static final Pattern PADDED = Pattern.compile("%-?0(\\d\\d?)[.,]0[fg]");

  /** The milliseconds from day zero, by a clock without them, at which each leap second ended. */
  private static final double[] LEAPS =
      Arrays.stream(
              new int[] {
                197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107,
                198207, 198307, 198507, 198801, 199001, 199101, 199207, 199307, 199407, 199601,
                199707, 199901, 200601, 200901, 201207, 201507, 201701
              })
          .mapToObj(month -> YearMonth.of(month / 100, month % 100).atDay(1))
          .mapToDouble(day -> ChronoUnit.DAYS.between(DAY_ZERO, day) * MILLISECONDS_IN_DAY)
          .toArray();

  private StataFormats() {}

  static DoubleFunction<String> writer(String format, DoubleFunction<String> numbers) {
    Matcher padded = PADDED.matcher(format);
    if (padded.matches()) {
      int width = Integer.parseInt(padded.group(1));
      return value -> StoredValues.padded(numbers.apply(value), width);
    }

    DoubleFunction<String> clock =
        StoredValues.dates(DAY_ZERO, MILLISECONDS_IN_DAY, UnaryOperator.identity(), numbers);
    return switch (timeUnit(format)) {
      case "c" -> clock;
      case "C" -> value -> clock.apply(withoutLeapSeconds(value));
      case "d" -> StoredValues.dates(DAY_ZERO, 1, UnaryOperator.identity(), numbers);
      case "w" -> periods(52, "%dW%02d", numbers);
      case "m" -> periods(12, "%d-%02d", numbers);
      case "q" -> periods(4, "%dQ%d", numbers);
      case "h" -> periods(2, "%dH%d", numbers);
      // %ty holds the year itself.
      default -> numbers;
    };
  }

  static boolean isWeekly(String format) {
    return timeUnit(format).equals("w");
  }

  /** The letter after %t, or nothing for a format that is not one of time. */
  private static String timeUnit(String format) {
    Matcher time = TIME.matcher(format);
    return time.matches() ? time.group(1) : "";
  }

  private static DoubleFunction<String> periods(
      int perYear, String form, DoubleFunction<String> numbers) {
    return value -> {
      if (value != Math.rint(value) || Math.abs(value) > perYear * MOST_YEARS) {
        return numbers.apply(value);
      }
      int year = DAY_ZERO.getYear() + Math.floorDiv((int) value, perYear);
      return String.format(Locale.ROOT, form, year, Math.floorMod((int) value, perYear) + 1);
    };
  }

  private static double withoutLeapSeconds(double milliseconds) {
    double plain = milliseconds;
    for (int i = 0; i < LEAPS.length && plain >= LEAPS[i]; i++) {
      plain -= 1000;
    }
    return plain;
  }
}
