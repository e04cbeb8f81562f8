package dev.canvass.data.table.time;

import dev.canvass.input.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How many steps lie between consecutive occasions. Each way to read the labels gives the gaps
 * between them, and all ways that fit must agree.
 */
public final class Spacing {
  private static final Pattern YEAR = Pattern.compile("(?<!\\d)(19|20)\\d\\d");
  private static final long LONGEST_SERIES = 100_000_000;

  private Spacing() {}

  /**
   * The steps from each occasion to the next. They are empty if the labels tell no times, or if
   * there is only one step. Refuses labels that tell times, but not how far apart they are.
   */
  public static Optional<int[]> steps(List<String> occasions) {
    if (occasions.size() < 3) {
      return Optional.empty();
    }
    List<Gaps> readings = readings(occasions);
    if (readings.isEmpty()) {
      if (occasions.stream().allMatch(YEAR.asPredicate())) {
        throw unclear(occasions, "they do not tell how far apart they are");
      }
      return Optional.empty();
    }
    List<Gaps> ordered = readings.stream().filter(Gaps::runOneWay).toList();
    if (ordered.isEmpty()) {
      throw unclear(
          occasions, "as %s they are not in the order of time".formatted(readings.get(0).unit()));
    }
    long[] steps = ordered.get(0).steps();
    for (Gaps other : ordered) {
      if (!Arrays.equals(other.steps(), steps)) {
        throw unclear(
            occasions,
            "they may be %s or %s, which lie differently far apart"
                .formatted(ordered.get(0).unit(), other.unit()));
      }
    }
    if (Arrays.stream(steps).sum() > LONGEST_SERIES) {
      throw unclear(occasions, "they span over %d steps".formatted(LONGEST_SERIES));
    }
    return Optional.of(IntStream.range(0, steps.length).map(i -> (int) steps[i]).toArray());
  }

  /**
   * The same for a column in Stata's format for weeks. Its labels have the form 2020W01, as ISO's
   * do, but its years have 52 weeks each.
   */
  public static Optional<int[]> stepsInStata(List<String> occasions) {
    return steps(
        occasions.stream().map(label -> label.replaceFirst("^(\\d{4})W0?", "$1w")).toList());
  }

  /** Whether periods without a year seem to run over the end of one, as Nov, Dec and Jan do. */
  public static boolean crossesAYearsEnd(List<String> occasions) {
    return PeriodGaps.crossAYearsEnd(occasions);
  }

  /** The refusal of some occasions for a series. The cause is a clause about them. */
  public static InputException unclear(List<String> occasions, String cause) {
    return new InputException(
        "A series runs along the occasions from \"%s\" to \"%s\", and %s. Write them as whole numbers, as dates, or as in 2020-Q1, 2020M3 or 2020-W05. Or list every step in order as occasions = [...], with those that have no data."
            .formatted(occasions.get(0), occasions.get(occasions.size() - 1), cause));
  }

  private static List<Gaps> readings(List<String> labels) {
    List<Gaps> dates = DateGaps.of(labels);
    if (!dates.isEmpty()) {
      return dates;
    }
    List<Gaps> spans = PeriodGaps.ofSpans(labels);
    if (!spans.isEmpty()) {
      return spans;
    }
    return NumberGaps.areNumbers(labels) ? NumberGaps.of(labels) : PeriodGaps.of(labels);
  }
}
