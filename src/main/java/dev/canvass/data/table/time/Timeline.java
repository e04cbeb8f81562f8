package dev.canvass.data.table.time;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One way to place some labels in time.
 *
 * @param keys for each label, text that sorts by time and is the same for each spelling of one time
 * @param mayWrap whether the labels may run over the end of a year or a century that they do not
 *     name, as November, December and January do
 */
public record Timeline(List<String> keys, boolean mayWrap) {
  private static final Pattern NUMBER = Pattern.compile("\\d++(\\.\\d++)?");
  private static final Pattern YEAR_LAST = Pattern.compile("\\d{1,4}(19|20)\\d\\d");
  private static final Pattern SHORT_YEAR = Pattern.compile("\\D*+\\d\\d\\D*+");

  /** None where the labels tell no time, and two where a day and a month can change places. */
  public static List<Timeline> of(List<String> labels) {
    List<List<String>> dates = Dates.readings(labels, Optional.empty());
    if (!dates.isEmpty()) {
      return dates.stream().map(keys -> new Timeline(keys, false)).toList();
    }
    List<Period> periods =
        labels.stream().map(Period::of).takeWhile(Optional::isPresent).map(Optional::get).toList();
    if (periods.size() < labels.size() || !areComparable(periods) || areDecimals(labels, periods)) {
      return List.of();
    }
    return List.of(
        new Timeline(periods.stream().map(Period::key).toList(), mayWrap(labels, periods)));
  }

  /** Whether the labels came in the order of time. */
  public boolean ascends() {
    return keys.equals(keys.stream().sorted().toList());
  }

  /** Whether sorted numbers may be dates out of order, as 032020, 112019 and 00, 01, 99 are. */
  public static boolean mayHideDates(List<String> numbers) {
    if (numbers.stream().allMatch(YEAR_LAST.asMatchPredicate())) {
      List<String> years = numbers.stream().map(text -> text.substring(text.length() - 4)).toList();
      return !years.equals(years.stream().sorted().toList());
    }
    return numbers.stream().allMatch(text -> text.matches("[0-2]?\\d|[7-9]\\d"))
        && Integer.parseInt(numbers.get(0)) < 30
        && Integer.parseInt(numbers.get(numbers.size() - 1)) >= 70;
  }

  private static boolean areComparable(List<Period> periods) {
    Period first = periods.get(0);
    boolean alike =
        periods.stream()
            .allMatch(p -> p.unit().equals(first.unit()) && (p.year() == 0) == (first.year() == 0));
    // "Census 2010" and "Survey 2015" need no common unit.
    return alike
        || (periods.stream().allMatch(period -> period.year() > 0)
            && periods.stream().map(Period::year).distinct().count() == periods.size());
  }

  /** 2020.25 is a number, where 11.2019 and 2020.10 are months. */
  private static boolean areDecimals(List<String> labels, List<Period> periods) {
    return labels.stream().allMatch(label -> NUMBER.matcher(label).matches())
        && periods.stream().anyMatch(period -> period.index() < 1 || period.index() > 12);
  }

  /** Whether the periods would lie closer together if their cycle started elsewhere. */
  private static boolean mayWrap(List<String> labels, List<Period> periods) {
    int cycle =
        switch (periods.get(0).unit()) {
          case Period.MONTH -> 12;
          case Period.QUARTER -> 4;
          default ->
              labels.stream().allMatch(label -> SHORT_YEAR.matcher(label).matches()) ? 100 : 0;
        };
    int[] places = periods.stream().mapToInt(Period::index).sorted().toArray();
    int overTheEnd = places[0] + cycle - places[places.length - 1];
    return periods.get(0).year() == 0
        && overTheEnd > 0
        && cycle > 0
        && IntStream.range(1, places.length).anyMatch(i -> places[i] - places[i - 1] > overTheEnd);
  }
}
