package dev.canvass.fit;

import dev.canvass.population.statistic.Target;
import dev.canvass.spec.CvLimit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Says how many estimates are unreliable, and of which statistics. */
final class Reliability {
  private static final int MOST_LISTED = 4;

  private Reliability() {}

  /** A sentence for each series that has unreliable estimates, or one for all if they are many. */
  static List<String> describe(List<EstimateRow> rows, CvLimit limit) {
    if (rows.isEmpty()) {
      return List.of();
    }
    List<EstimateRow> levels = rows.stream().filter(row -> !row.target().isChange()).toList();
    List<List<EstimateRow>> affected =
        EstimateRow.bySeries(levels).stream().filter(series -> unreliable(series) > 0).toList();
    if (affected.isEmpty()) {
      return List.of("No estimate is unreliable by the CV limit of " + limit.percent() + ".");
    }
    List<String> lines = new ArrayList<>();
    if (affected.size() <= MOST_LISTED) {
      affected.forEach(series -> lines.add(sentence(series, " of " + name(series), limit)));
    } else {
      List<EstimateRow> worst =
          Collections.max(affected, Comparator.comparingLong(Reliability::unreliable));
      lines.add(
          "%s They include %d of the %d of %s."
              .formatted(
                  sentence(levels, "", limit), unreliable(worst), worst.size(), name(worst)));
    }
    List<EstimateRow> changes = rows.stream().filter(row -> row.target().isChange()).toList();
    if (unreliable(changes) > 0) {
      lines.add(
          "A change is unreliable if either of its levels is: %d of %d."
              .formatted(unreliable(changes), changes.size()));
    }
    return lines;
  }

  private static String sentence(List<EstimateRow> levels, String of, CvLimit limit) {
    long count = unreliable(levels);
    boolean undefined =
        levels.stream()
            .anyMatch(row -> row.unreliable() && Double.isNaN(row.coefficientOfVariation()));
    return "%s%s %s CV is over %s%s."
        .formatted(
            levels.size() == 1
                ? "The estimate"
                : "%d of the %d estimates".formatted(count, levels.size()),
            of,
            count == 1 ? "is unreliable: its" : "are unreliable: their",
            limit.percent(),
            undefined ? " or undefined" : "");
  }

  /** Names a series, as in "share-below 600 of income by district". */
  private static String name(List<EstimateRow> series) {
    Target target = series.get(0).target();
    return target.statistic()
        + (target.response().isEmpty() ? "" : " of " + target.response())
        + (target.by().isEmpty() ? "" : " by " + target.by());
  }

  private static long unreliable(List<EstimateRow> rows) {
    return rows.stream().filter(EstimateRow::unreliable).count();
  }
}
