package dev.canvass.data.table.time;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The gaps between named periods: weeks, months, quarters, waves and spans of years. */
final class PeriodGaps {
  private static final int WEEKS = 52;
  private static final int MONTHS = 12;
  private static final int QUARTERS = 4;
  private static final int LONGEST_SPAN = 10;

  private static final Set<String> WORDS_FOR_WEEK =
      Set.of(
          "week",
          "wk",
          "cw",
          "isoweek",
          "kw",
          "woche",
          "semaine",
          "semana",
          "settimana",
          "vecka",
          "uge",
          "epiweek",
          "ew",
          "mmwrweek");
  private static final Set<String> WORDS_FOR_EPIDEMIOLOGICAL_WEEK =
      Set.of("epiweek", "ew", "mmwrweek");
  private static final Set<String> WORDS_FOR_HALF =
      Set.of("h", "half", "hy", "hj", "s", "sem", "semester", "semestre");

  private static final Pattern SPAN =
      Pattern.compile("\\D*+((?:19|20)?\\d\\d) ?(?:[-/_\\u2013]| to )? ?((?:19|20)?\\d\\d)\\D*+");
  private static final Pattern STATA_WEEK = Pattern.compile("\\d{4}w[1-9]\\d?");
  private static final Pattern PADDED = Pattern.compile("(?<!\\d)0\\d");
  private static final Pattern LETTER = Pattern.compile("\\p{L}");

  private final List<String> labels;
  private final List<Period> periods;
  private final String unit;
  private final int[] indices;
  private final int largest;

  private PeriodGaps(List<String> labels, List<Period> periods) {
    this.labels = labels;
    this.periods = periods;
    this.unit = periods.get(0).unit();
    this.indices = periods.stream().mapToInt(Period::index).toArray();
    this.largest = Arrays.stream(indices).max().orElseThrow();
  }

  /** The one reading of the labels as periods, or none. */
  static List<Gaps> of(List<String> labels) {
    return parsed(labels).flatMap(PeriodGaps::gaps).stream().toList();
  }

  /**
   * The reading of labels such as 2019/20, FY19-20 and 2015-2019, which lie at their midpoints.
   * Labels such as 2001-03 and 2002-05 are months, unless all would span the same number of years.
   */
  static List<Gaps> ofSpans(List<String> labels) {
    long[] starts = new long[labels.size()];
    long[] lengths = new long[starts.length];
    boolean mayBeMonths = true;
    for (int i = 0; i < starts.length; i++) {
      Matcher span = SPAN.matcher(labels.get(i));
      if (!span.matches() || span.end(2) - span.start(1) < 5) {
        return List.of();
      }
      int end = Integer.parseInt(span.group(2));
      starts[i] = Dates.fullYear(span.group(1));
      lengths[i] = Math.floorMod(end - starts[i], 100);
      mayBeMonths &= end >= 1 && end <= MONTHS;
    }
    if (Arrays.stream(lengths).anyMatch(length -> length < 1 || length > LONGEST_SPAN)
        || Arrays.stream(starts).distinct().count() < starts.length
        || (mayBeMonths && Arrays.stream(lengths).distinct().count() > 1)) {
      return List.of();
    }
    Arrays.setAll(starts, i -> 2 * starts[i] + lengths[i]);
    return List.of(Gaps.between("spans of years", starts));
  }

  /**
   * The gaps between places in a cycle, which may start again once, as from December to January. A
   * cycle of unknown length, given as 0, starts again only from its largest place to 0 or 1.
   */
  static Gaps inCycle(String unit, long[] places, int cycle) {
    Gaps plain = Gaps.between(unit, places);
    long largest = Arrays.stream(places).max().orElseThrow();
    long least = Arrays.stream(places).min().orElseThrow();
    long length = cycle > 0 ? cycle : least == 0 || least == 1 ? largest + 1 - least : 0;
    long[] wrapped = Arrays.stream(plain.lengths()).map(g -> g < 0 ? g + length : g).toArray();
    boolean wraps =
        Arrays.stream(wrapped).sum() < length
            && Arrays.stream(plain.lengths()).allMatch(gap -> gap > 0 || -2 * gap >= length);
    return wraps ? new Gaps(unit, wrapped) : plain;
  }

  /** Whether ascending periods without a year would have no long gap if a year ended among them. */
  static boolean crossAYearsEnd(List<String> labels) {
    return parsed(labels).filter(PeriodGaps::crossAYearsEnd).isPresent();
  }

  private boolean crossAYearsEnd() {
    if (periods.get(0).year() > 0 || cycle() == 0 || indices.length < 3) {
      return false;
    }
    long[] gaps = Gaps.between(unit, places()).lengths();
    Arrays.sort(gaps);
    int overTheEnd = indices[0] + cycle() - largest;
    return gaps[0] > 0
        && overTheEnd > 0
        && overTheEnd <= gaps[gaps.length - 2]
        && gaps[gaps.length - 1] > Math.max(2 * gaps[gaps.length - 2], cycle() / 4);
  }

  private static Optional<PeriodGaps> parsed(List<String> labels) {
    List<Period> periods = labels.stream().map(Period::of).flatMap(Optional::stream).toList();
    return periods.size() < labels.size()
            || periods.stream().map(period -> period.year() > 0).distinct().count() > 1
        ? Optional.empty()
        : Optional.of(new PeriodGaps(labels, periods));
  }

  private Optional<Gaps> gaps() {
    long[] years = periods.stream().mapToLong(Period::year).toArray();
    long distinctYears = Arrays.stream(years).distinct().count();
    Optional<Gaps> yearly =
        Optional.of(Gaps.between("years", years)).filter(gaps -> distinctYears == years.length);
    if (periods.stream().anyMatch(period -> !period.unit().equals(unit))) {
      return yearly;
    }
    if (years[0] == 0) {
      return Optional.of(inCycle("periods", places(), cycle()));
    }
    boolean bare = labels.stream().noneMatch(LETTER.asPredicate());
    if (bare && (Arrays.stream(indices).anyMatch(index -> index < 1) || largest > WEEKS + 1)) {
      return Optional.empty();
    }
    if (distinctYears == 1) {
      return Optional.of(Gaps.between("parts of a year", places()));
    }
    if (largest <= QUARTERS && areInStatasForm()) {
      // The first weeks of several years look just like a panel's waves.
      return numbered().isPresent() ? Optional.empty() : weeks();
    }
    if (areWeeks() || areInStatasForm() || (bare && largest > MONTHS)) {
      return weeks();
    }
    if (unit.equals(Period.MONTH)) {
      return Optional.of(
          bare && largest <= QUARTERS
              ? parts("parts of a year", largest)
              : parts("months", MONTHS));
    }
    if (unit.equals(Period.QUARTER) || unit.equals("season")) {
      return Optional.of(parts("quarters", QUARTERS));
    }
    if (WORDS_FOR_HALF.contains(unit) && largest <= 2) {
      return Optional.of(parts("half-years", 2));
    }
    return yearly.or(this::numbered);
  }

  /** Rounds either count on through the years, or start again in each and must then skip none. */
  private Optional<Gaps> numbered() {
    Gaps counted = Gaps.between("rounds", places());
    Gaps restarted = parts("rounds", largest + 1 - Arrays.stream(indices).min().orElseThrow());
    return counted.runOneWay()
        ? Optional.of(counted)
        : Optional.of(restarted)
            .filter(gaps -> Arrays.stream(gaps.lengths()).allMatch(gap -> gap == 1));
  }

  /** A bare w may also stand for a wave, whose numbers are small and have no leading zero. */
  private boolean areWeeks() {
    return WORDS_FOR_WEEK.contains(unit)
        || (unit.equals("w")
            && (largest > MONTHS || labels.stream().anyMatch(PADDED.asPredicate())));
  }

  private boolean areInStatasForm() {
    return labels.stream().allMatch(STATA_WEEK.asMatchPredicate());
  }

  /** The gaps in the first calendar that suits the labels and has every one of the weeks. */
  private Optional<Gaps> weeks() {
    WeekCalendar first =
        areInStatasForm()
            ? WeekCalendar.STATA
            : WORDS_FOR_EPIDEMIOLOGICAL_WEEK.contains(unit)
                ? WeekCalendar.EPIDEMIOLOGICAL
                : WeekCalendar.ISO;
    return Stream.of(first, WeekCalendar.ISO, WeekCalendar.EPIDEMIOLOGICAL)
        .filter(calendar -> periods.stream().allMatch(calendar::has))
        .findFirst()
        .map(
            calendar ->
                Gaps.between("weeks", periods.stream().mapToLong(calendar::place).toArray()));
  }

  private Gaps parts(String name, int perYear) {
    return Gaps.between(
        name,
        periods.stream()
            .mapToLong(period -> (long) perYear * period.year() + period.index())
            .toArray());
  }

  /** The periods in a year, or 0 if that is unknown. */
  private int cycle() {
    return switch (unit) {
      case Period.MONTH -> largest <= MONTHS ? MONTHS : 0;
      case Period.QUARTER -> largest <= QUARTERS ? QUARTERS : 0;
      default -> areWeeks() && largest <= WEEKS + 1 ? Math.max(WEEKS, largest) : 0;
    };
  }

  private long[] places() {
    return Arrays.stream(indices).asLongStream().toArray();
  }
}
