package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import dev.canvass.population.statistic.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One quantity of the whole population, in plain words. Its chains have converged.
 *
 * @param rows its levels and changes, each in the order of the occasions
 * @param draws how many its probabilities rest on
 */
record PopulationFindings(List<EstimateRow> rows, Rounding rounding, int draws) {
  /** The last level that has a sample, so that no forecast is taken for a finding. */
  EstimateRow latest() {
    List<EstimateRow> levels = levels();
    return levels.stream()
        .filter(row -> row.target().sampleSize() != 0)
        .reduce((earlier, later) -> later)
        .orElse(levels.get(levels.size() - 1));
  }

  /** The change that leads to the latest level. */
  Optional<EstimateRow> latestChange() {
    String occasion = latest().target().occasion();
    return changes().stream().filter(row -> row.target().occasion().equals(occasion)).findFirst();
  }

  List<String> paragraphs() {
    List<String> paragraphs = new ArrayList<>(List.of(level(latest())));
    latestChange().ifPresent(change -> paragraphs.add(change(change) + earlierChanges(change)));
    List<EstimateRow> levels = levels();
    EstimateRow last = levels.get(levels.size() - 1);
    if (last.index() != latest().index()) {
      paragraphs.add(level(last));
    }
    return paragraphs;
  }

  private List<EstimateRow> levels() {
    return rows.stream().filter(row -> !row.target().isChange()).toList();
  }

  private List<EstimateRow> changes() {
    return rows.stream().filter(row -> row.target().isChange()).toList();
  }

  private String level(EstimateRow row) {
    Target target = row.target();
    String whole =
        "The %s for the whole population"
            .formatted(Benchmarking.fixes(row) ? "figure" : "estimate");
    String subject =
        target.occasion().isEmpty()
            ? whole
            : target.sampleSize() == 0
                ? "There is no sample for %s. The prediction".formatted(target.occasion())
                : whole + " in " + target.occasion();
    return "%s is %s.".formatted(subject, EstimateTable.inWords(row, rounding))
        + instability(row)
        + (row.unreliable() ? " It is unreliable." : "")
        + benchmark(row);
  }

  private static String instability(EstimateRow row) {
    return Cautions.isDoubtful(row)
        ? " This is the middle of the likely values, since their average is unstable."
        : "";
  }

  private String benchmark(EstimateRow row) {
    if (!row.isBenchmarked()) {
      return "";
    }
    EstimateRow.Unadjusted alone = row.unadjusted();
    return " It is %s a benchmark. The model alone gives %s."
        .formatted(
            Benchmarking.fixes(row) ? "not estimated but set by" : "adjusted to",
            rounding.inWords(alone.estimate(), alone.lower(), alone.upper()));
  }

  private String change(EstimateRow row) {
    String period = "from " + row.target().period();
    Rounding difference = rounding.ofDifferences();
    String signed = EstimateTable.inWords(row, difference);
    if (EstimateTable.isExact(row)) {
      return "The change %s is %s.".formatted(period, signed);
    }
    String finding =
        switch (Change.of(row)) {
          case RISE -> "There is a clear rise %s, of %s.".formatted(period, signed);
          case FALL ->
              "There is a clear fall %s, of %s."
                  .formatted(
                      period,
                      difference.inWords(-EstimateTable.quotable(row), -row.upper(), -row.lower()));
          case UNCLEAR ->
              "There is no clear change %s: the estimated change is %s, and the probability of a rise is %s."
                  .formatted(period, signed, Rounding.chance(row.probabilityPositive(), draws));
        };
    return finding
        + instability(row)
        + (row.unreliable() ? " It rests on an unreliable estimate." : "");
  }

  private String earlierChanges(EstimateRow latest) {
    List<EstimateRow> earlier =
        changes().stream().takeWhile(row -> row.index() != latest.index()).toList();
    return earlier.isEmpty()
        ? ""
        : " The %s %s."
            .formatted(
                earlier.size() == 1
                    ? "step before that shows"
                    : earlier.size() + " steps before that show",
                Change.tally(earlier));
  }
}
