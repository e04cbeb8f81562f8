package dev.canvass.data.table.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Dates as people write them, turned into ISO 8601's form, which sorts as text. */
public final class Dates {
  private static final String TIME =
      "(?:[ T:](?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:\\.0+)?)?"
          + "(?: ?(?<half>[AaPp])[Mm])?Z?)?";
  private static final Pattern NUMBERS =
      Pattern.compile(
          "(?<a>\\d{4}|\\d\\d?)(?<mark>[-/.])(?<b>\\d\\d?)\\k<mark>(?<c>\\d{4}|\\d\\d?)" + TIME);
  private static final Pattern DAY_FIRST =
      Pattern.compile(
          "(?<day>\\d\\d?)[-/. ]{0,2}(?<month>\\p{L}{3,10})[-/., ]{0,2}(?<year>\\d{4}|\\d\\d)"
              + TIME);
  private static final Pattern MONTH_FIRST =
      Pattern.compile("(?<month>\\p{L}{3,10})\\.? (?<day>\\d\\d?),? (?<year>\\d{4})" + TIME);
  private static final Pattern ISO =
      Pattern.compile(
          "(?<day>\\d{4}-\\d\\d-\\d\\d)(?:[T ](?<time>\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)"
              + " ?(?<zone>Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?");

  /** A year of two digits below this is after 2000. */
  private static final int CENTURY_PIVOT = 50;

  private Dates() {}

  /** Whether the text is laid out like a date, whatever its digits are. */
  public static boolean hasShape(String text) {
    return isInNumbers(text)
        || DAY_FIRST.matcher(text).matches()
        || MONTH_FIRST.matcher(text).matches();
  }

  /** Whether the text is laid out as in ISO 8601, which may have an offset from UTC. */
  public static boolean hasIsoShape(String text) {
    return ISO.matcher(text).matches();
  }

  /**
   * The seconds from the start of 1970 in UTC to a date in ISO 8601's form, and NaN for any other
   * text. The zone serves a date that names none.
   */
  public static double seconds(String text, ZoneId zone) {
    Matcher date = ISO.matcher(text);
    if (!date.matches()) {
      return Double.NaN;
    }
    try {
      ZonedDateTime moment =
          ZonedDateTime.of(
              LocalDate.parse(date.group("day")),
              date.group("time") == null ? LocalTime.MIDNIGHT : LocalTime.parse(date.group("time")),
              date.group("zone") == null ? zone : ZoneId.of(date.group("zone")));
      return (double) moment.toEpochSecond() + moment.getNano() / 1e9;
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  /** Whether the text is three numbers laid out like a date. */
  public static boolean isInNumbers(String text) {
    return NUMBERS.matcher(text).matches();
  }

  /**
   * The different ways to read all the texts as dates: none, one, or two where both the day and the
   * month may be first. Three short numbers may as well be an id, and need a declared order.
   */
  public static List<List<String>> readings(List<String> texts, Optional<DateOrder> declared) {
    return declared
        .map(Stream::of)
        .orElseGet(() -> Stream.of(DateOrder.DMY, DateOrder.MDY))
        .map(
            order ->
                texts.stream()
                    .map(text -> iso(text, order, declared.isPresent()))
                    .takeWhile(Optional::isPresent)
                    .map(Optional::get)
                    .toList())
        .filter(dates -> dates.size() == texts.size())
        .distinct()
        .toList();
  }

  static int fullYear(String digits) {
    int year = Integer.parseInt(digits);
    return digits.length() > 2 ? year : year + (year < CENTURY_PIVOT ? 2000 : 1900);
  }

  private static Optional<String> iso(String text, DateOrder order, boolean declared) {
    Matcher numbers = NUMBERS.matcher(text);
    if (numbers.matches()) {
      return fromNumbers(numbers, order, declared);
    }
    return Stream.of(DAY_FIRST.matcher(text), MONTH_FIRST.matcher(text))
        .filter(Matcher::matches)
        .findFirst()
        .flatMap(date -> iso(date, "year", MonthNames.number(date.group("month")), "day"));
  }

  private static Optional<String> fromNumbers(Matcher date, DateOrder order, boolean declared) {
    int middle = Integer.parseInt(date.group("b"));
    if (date.group("a").length() == 4 || order == DateOrder.YMD) {
      return iso(date, "a", middle, "c");
    }
    if (!declared && date.group("c").length() < 4) {
      return Optional.empty();
    }
    // The countries that write points in a date put the day first.
    return order == DateOrder.DMY || (!declared && date.group("mark").equals("."))
        ? iso(date, "c", middle, "a")
        : iso(date, "c", Integer.parseInt(date.group("a")), "b");
  }

  private static Optional<String> iso(Matcher date, String yearGroup, int month, String dayGroup) {
    try {
      LocalDate day =
          LocalDate.of(
              fullYear(date.group(yearGroup)), month, Integer.parseInt(date.group(dayGroup)));
      LocalTime time = time(date);
      return Optional.of(time.equals(LocalTime.MIDNIGHT) ? day.toString() : day + "T" + time);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static LocalTime time(Matcher date) {
    IntUnaryOperator onClock =
        hour ->
            date.group("half") == null
                ? hour
                : hour % 12 + (date.group("half").equalsIgnoreCase("p") ? 12 : 0);
    ToIntFunction<String> part =
        name -> date.group(name) == null ? 0 : Integer.parseInt(date.group(name));
    return LocalTime.of(
        onClock.applyAsInt(part.applyAsInt("hour")),
        part.applyAsInt("minute"),
        part.applyAsInt("second"));
  }
}
