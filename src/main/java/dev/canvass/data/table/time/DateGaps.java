package dev.canvass.data.table.time;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The gaps between dates. */
final class DateGaps {
  /** Dates whose shortest gap needs more steps than this follow no schedule exactly. */
  private static final int FINEST = 4;

  private DateGaps() {}

  /** None unless the labels are dates, and two where the day and the month can change places. */
  static List<Gaps> of(List<String> labels) {
    List<List<String>> readings = Dates.readings(labels, Optional.empty());
    return readings.stream()
        .map(
            dates ->
                between(
                    readings.size() == 1
                        ? "dates"
                        : dates.equals(readings.get(0))
                            ? "dates with the day first"
                            : "dates with the month first",
                    dates))
        .toList();
  }

  private static Gaps between(String unit, List<String> dates) {
    List<LocalDate> days =
        dates.stream().map(date -> LocalDate.parse(date.substring(0, 10))).toList();
    if (days.stream().distinct().count() < days.size()) {
      return regular(Gaps.between(unit, dates.stream().mapToLong(DateGaps::second).toArray()));
    }
    if (days.stream().map(LocalDate::getDayOfMonth).distinct().count() == 1
        || days.stream().allMatch(day -> day.getDayOfMonth() == day.lengthOfMonth())) {
      return Gaps.between(
          unit, days.stream().mapToLong(day -> day.getLong(ChronoField.PROLEPTIC_MONTH)).toArray());
    }
    return regular(Gaps.between(unit, days.stream().mapToLong(LocalDate::toEpochDay).toArray()));
  }

  /** Fieldwork seldom keeps to the day, so there a step is the mean of the short gaps. */
  private static Gaps regular(Gaps gaps) {
    if (!gaps.areFinerThan(FINEST)) {
      return gaps;
    }
    long shortest = gaps.shortest();
    return gaps.roundedTo(
        Arrays.stream(gaps.lengths())
            .map(Math::abs)
            .filter(gap -> gap < 1.4 * shortest)
            .average()
            .orElseThrow());
  }

  private static long second(String date) {
    return LocalDateTime.parse(date.contains("T") ? date : date + "T00:00")
        .toEpochSecond(ZoneOffset.UTC);
  }
}
