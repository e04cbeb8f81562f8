package dev.canvass.data.table.time;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;

/** The ways to number a year's weeks. They differ in which years have a 53rd. */
enum WeekCalendar {
  /** Every year has 52 weeks. */
  STATA,

  /** Weeks start on Monday, and the first one holds 4 January. */
  ISO,

  /** Weeks start on Sunday, and the first one holds 4 January. */
  EPIDEMIOLOGICAL;

  /** The week's place in a count that runs on through the years. */
  long place(Period week) {
    return firstWeek(week.year()) + week.index();
  }

  boolean has(Period week) {
    return week.index() >= 1 && place(week) <= firstWeek(week.year() + 1);
  }

  private long firstWeek(int year) {
    if (this == STATA) {
      return 52L * year;
    }
    DayOfWeek start = this == ISO ? DayOfWeek.MONDAY : DayOfWeek.SUNDAY;
    return Math.floorDiv(
        LocalDate.of(year, 1, 4).with(TemporalAdjusters.previousOrSame(start)).toEpochDay(), 7);
  }
}
