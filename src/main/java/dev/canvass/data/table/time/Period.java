package dev.canvass.data.table.time;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * An occasion's name taken apart, such as "Mar 2020", "2020-Q1", "wave 10" or "before".
 *
 * @param year 0 if the name has none
 * @param unit what it counts; only periods of one unit can be compared
 */
record Period(int year, String unit, int index) {
  static final String MONTH = "m";
  static final String QUARTER = "q";

  private static final String YEAR = "(?<year>(?:1[89]|2[01])\\d\\d)";
  private static final String GAP = "[-/.,_ ]";

  /** A gap or a letter must set the year apart, or any long number would hold one. */
  private static final List<Pattern> WITH_YEAR =
      Stream.of(
              YEAR + "(?:" + GAP + "++|(?=\\p{L}))(?<rest>.+)",
              "(?<rest>.+?)(?:" + GAP + "++|(?<=\\p{L}))" + YEAR,
              "(?<rest>q[1-4])[-/' ](?<year>\\d\\d)",
              "(?<rest>[1-4]q)(?<year>\\d\\d)")
          .map(Pattern::compile)
          .toList();

  private static final Pattern SHORT_MONTH = Pattern.compile("(\\p{L}+)\\.?[-']?(\\d\\d)");
  private static final Pattern NUMBERED =
      Pattern.compile("(\\D*+)(\\d{1,6})(?:st|nd|rd|th)?+(\\D*+)");

  /** Such as "t-2", "day -7" and "6 months before". */
  private static final Pattern COUNTDOWN =
      Pattern.compile("(^t| )-\\d|\\u2212|before|prior|\\bago|^lag|\\bpre\\b");

  private static final Pattern GAPS = Pattern.compile(GAP);
  private static final int LONGEST_NAME = 100;
  private static final Map<String, String> UNITS =
      Map.of("", MONTH, "month", MONTH, "quarter", QUARTER, "qtr", QUARTER, "quartal", QUARTER);

  private static final List<List<String>> SEQUENCES =
      List.of(
          List.of("before", "during", "after"),
          List.of("pre", "post"),
          List.of("pretest", "posttest"),
          List.of("baseline", "midline", "endline", "followup"),
          List.of("first", "second", "third", "fourth", "fifth", "sixth"));

  /** Winter is left out: it lies at either end of its year. */
  private static final Map<String, Integer> SEASONS =
      Map.of("spring", 1, "summer", 2, "autumn", 3, "fall", 3);

  static Optional<Period> of(String label) {
    String name = label.toLowerCase(Locale.ROOT);
    if (name.length() > LONGEST_NAME) {
      return Optional.empty();
    }
    for (Pattern pattern : WITH_YEAR) {
      Matcher dated = pattern.matcher(name);
      if (dated.matches()) {
        return inYear(Dates.fullYear(dated.group("year")), dated.group("rest"));
      }
    }
    Matcher month = SHORT_MONTH.matcher(name);
    if (month.matches() && MonthNames.number(month.group(1)) > 0) {
      return inYear(Dates.fullYear(month.group(2)), month.group(1));
    }
    return inYear(0, name);
  }

  /** Text that sorts as the periods of one unit do, and is the same for each spelling of one. */
  String key() {
    return String.format(Locale.ROOT, "%04d %s %06d", year, unit, index);
  }

  private static Optional<Period> inYear(int year, String name) {
    Matcher numbered = NUMBERED.matcher(name);
    if (numbered.matches()) {
      String unit = withoutGaps(numbered.group(1) + numbered.group(3));
      // A bare number is no month.
      boolean backwards = COUNTDOWN.matcher(name).find();
      return backwards || (year == 0 && unit.isEmpty())
          ? Optional.empty()
          : Optional.of(
              new Period(
                  year, UNITS.getOrDefault(unit, unit), Integer.parseInt(numbered.group(2))));
    }
    String word = withoutGaps(name);
    for (List<String> sequence : SEQUENCES) {
      if (sequence.contains(word)) {
        return Optional.of(new Period(year, sequence.get(0), sequence.indexOf(word)));
      }
    }
    if (year > 0 && SEASONS.containsKey(word)) {
      return Optional.of(new Period(year, "season", SEASONS.getOrDefault(word, 0)));
    }
    int month = MonthNames.number(word);
    if (month > 0) {
      return Optional.of(new Period(year, MONTH, month));
    }
    return year > 0 && word.chars().noneMatch(Character::isDigit)
        ? Optional.of(new Period(year, word, 0))
        : Optional.empty();
  }

  private static String withoutGaps(String text) {
    return GAPS.matcher(text).replaceAll("");
  }
}
