package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import dev.canvass.population.statistic.Target;
import java.util.ArrayList;
import java.util.List;

/**
 * A panel of domains in plain words. No rank is claimed that the intervals leave open.
 *
 * @param grouping the words for its columns
 */
record DomainFindings(Panel panel, String grouping) {
  /** The highest and the lowest, and how many are unreliable. */
  String ofLevels(Rounding rounding) {
    return lead(panel.target())
        + extremes(panel.ranked(), panel.rows(), rounding)
        + unreliable(shown())
        + withheld();
  }

  String ofChanges() {
    List<EstimateRow> rows = shown();
    long unsure =
        rows.stream().filter(row -> row.unreliable() && Change.of(row) != Change.UNCLEAR).count();
    return "By %s, from %s, the %s %s %s."
            .formatted(
                grouping,
                panel.target().period(),
                Rounding.count(rows.size(), "estimate"),
                rows.size() == 1 ? "shows" : "show",
                Change.tally(rows))
        + (unsure > 0
            ? " Of the clear changes, %s %s on an unreliable estimate."
                .formatted(Rounding.count((double) unsure), unsure == 1 ? "rests" : "rest")
            : "")
        + withheld();
  }

  private List<EstimateRow> shown() {
    return panel.rows().stream().filter(row -> !row.isWithheld()).toList();
  }

  private String withheld() {
    int count = panel.rows().size() - shown().size();
    return count == 0
        ? ""
        : " That leaves out %s withheld."
            .formatted(Rounding.count(count) + (count == 1 ? " that is" : " that are"));
  }

  private String lead(Target target) {
    return "By "
        + grouping
        + (target.occasion().isEmpty() ? ", " : ", in " + target.occasion() + ", ");
  }

  private String extremes(List<EstimateRow> ranked, List<EstimateRow> all, Rounding rounding) {
    if (ranked.size() < 2) {
      return "there are too few estimates to compare.";
    }
    EstimateRow highest = ranked.get(0);
    EstimateRow lowest = ranked.get(ranked.size() - 1);
    if (highest.estimate() == lowest.estimate()) {
      return "every estimate is %s.".formatted(rounding.inWords(highest.estimate()));
    }
    String top = "the highest estimate is for %s.".formatted(domain(highest, rounding));
    String bottom = " The lowest is for %s.".formatted(domain(lowest, rounding));
    return overlap(highest, lowest)
        ? top + bottom + " Even these two intervals overlap, so the order is uncertain."
        : top + rivals(highest, all, "highest") + bottom + rivals(lowest, all, "lowest");
  }

  private String domain(EstimateRow row, Rounding rounding) {
    Target target = row.target();
    // A bare number would be read as a figure.
    String name = (target.domain().matches("[-\\d.]+") ? grouping + " " : "") + target.domain();
    List<String> cautions = new ArrayList<>();
    if (row.unreliable()) {
      cautions.add("is unreliable");
    }
    if (target.sampleSize() == 0) {
      cautions.add("rests on no sample of its own");
    }
    return name
        + (Cautions.isDoubtful(row)
            ? ", at an unstable value (95%% interval %s)"
                .formatted(rounding.interval(row.lower(), row.upper()))
            : ", at " + EstimateTable.inWords(row, rounding))
        + (cautions.isEmpty() ? "" : ", which " + Wording.series(cautions));
  }

  private static String rivals(EstimateRow extreme, List<EstimateRow> all, String rank) {
    long equal = all.stream().filter(row -> row.estimate() == extreme.estimate()).count() - 1;
    if (equal > 0) {
      return " It shares that value with %s.".formatted(Rounding.count((double) equal, "other"));
    }
    long rivals =
        all.stream().filter(row -> row.index() != extreme.index() && overlap(row, extreme)).count();
    return rivals == 0
        ? " It is clearly the %s: its interval overlaps no other.".formatted(rank)
        : " It may not truly be the %s: its interval overlaps %s."
            .formatted(rank, Rounding.count((double) rivals, "other"));
  }

  /** An undefined interval rules nothing out. */
  private static boolean overlap(EstimateRow a, EstimateRow b) {
    return !(a.upper() < b.lower() || b.upper() < a.lower());
  }

  private static String unreliable(List<EstimateRow> rows) {
    int count = Cautions.unreliablePlaces(rows).length;
    return " Of the %s, %s %s unreliable."
        .formatted(
            Rounding.count(rows.size(), "estimate"),
            count == 0 ? "none" : Rounding.count(count),
            count > 1 ? "are" : "is");
  }
}
