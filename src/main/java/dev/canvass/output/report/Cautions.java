package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.numerics.diagnostics.Verdict;
import dev.canvass.population.statistic.Indicator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Why an estimate should not be taken as it stands. */
final class Cautions {
  private Cautions() {}

  /** Such as "unreliable, not converged"; empty if there is no cause. */
  static String of(EstimateRow row) {
    return Stream.of(
            row.unreliable() ? "unreliable" : "", row.isMedian() ? "median" : "", doubt(row))
        .filter(caution -> !caution.isEmpty())
        .collect(Collectors.joining(", "));
  }

  /** Whether its summary is itself in doubt, which is worse than a wide interval. */
  static boolean isDoubtful(EstimateRow row) {
    return !doubt(row).isEmpty();
  }

  /** A value that is nearly always the same also owes its variance to a few draws, harmlessly. */
  static boolean isUnstable(EstimateRow row) {
    Indicator indicator = row.target().indicator();
    double width = row.upper() - row.lower();
    return row.dominated()
        && (indicator instanceof Indicator.Sum
            || (indicator instanceof Indicator.Quantile && width > 0 && row.sd() > width / 2));
  }

  /** What makes such a row unreliable, as in "a CV over 30%". */
  private static String rule(Results results, EstimateRow row) {
    return "a CV over "
        + results.job().specification().report().cvLimit().percent()
        + (row.target().isChange() ? " on either occasion" : "");
  }

  /** A sentence to append to a caption, if the row is unreliable. */
  static String remark(Results results, EstimateRow row) {
    return row.unreliable() ? " Unreliable, with " + rule(results, row) + "." : "";
  }

  /** A sentence that counts a series' unreliable rows, if it has any. */
  static String count(Results results, List<EstimateRow> rows) {
    int unreliable = unreliablePlaces(rows).length;
    return unreliable == 0
        ? ""
        : " Unreliable, with %s: %s."
            .formatted(rule(results, rows.get(0)), Rounding.count(unreliable));
  }

  /** What can put an estimate of this fit in doubt. */
  static String doubts(Results results) {
    return results.verdict().converged() ? "unstable" : "not converged or unstable";
  }

  /** Words to append to the name of an occasion that has no sample, such as a forecast's. */
  static String prediction(List<EstimateRow> rows) {
    return rows.stream().allMatch(row -> row.target().sampleSize() == 0) ? ", predicted" : "";
  }

  static int[] unreliablePlaces(List<EstimateRow> rows) {
    return IntStream.range(0, rows.size()).filter(i -> rows.get(i).unreliable()).toArray();
  }

  private static String doubt(EstimateRow row) {
    if (row.isWithheld() || Benchmarking.fixes(row)) {
      return "";
    }
    if (Verdict.fails(row.summary())) {
      return "not converged";
    }
    return isUnstable(row) ? "unstable" : "";
  }
}
