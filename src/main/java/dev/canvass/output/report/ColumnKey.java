package dev.canvass.output.report;

import dev.canvass.fit.Results;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Explains the columns and marks that a section's tables of estimates have, and no others. */
final class ColumnKey {
  private final Results results;
  private final Set<String> columns = new HashSet<>();
  private final Set<String> cautions = new HashSet<>();
  private final Set<String> intervals = new HashSet<>();
  private boolean hasChanges;
  private boolean hasPoints;
  private boolean hasDensities;
  private boolean hasWithheld;

  ColumnKey(Results results) {
    this.results = results;
  }

  void cover(HtmlTable table) {
    columns.addAll(table.shownColumns());
    table.column("Caution").forEach(cell -> cautions.addAll(List.of(cell.split(", ", -1))));
    hasChanges |= columns.contains("P(rise)");
    hasPoints |= table.column("SD").stream().anyMatch(cell -> cell.endsWith("pp"));
    intervals.addAll(table.column("95% interval"));
    hasDensities |= table.hasDensities();
    hasWithheld |=
        table.column("Estimate").contains(EstimateTable.WITHHELD)
            || table.column("Direct").contains(EstimateTable.WITHHELD);
  }

  void addTo(Html html) {
    if (columns.isEmpty()) {
      return;
    }
    boolean areaLevel = results.posterior().sample().layout().areaLevel();
    List<String> key = new ArrayList<>();
    add(key, columns, "Estimate", "the posterior mean");
    add(key, columns, "Median", "the posterior median, where the mean is unstable");
    add(key, columns, "SD", "the estimate's typical error");
    add(key, columns, "CV", "the SD over the estimate");
    add(key, columns, "P(rise)", "the probability that a change is positive");
    add(key, columns, "Unadjusted", "the model's estimate before the benchmark");
    add(key, columns, "Direct", "the estimate from the sample alone, with no model");
    add(key, columns, "Direct SE", "its standard error");
    add(key, columns, "Shrinkage", "the weight that an area's estimate gives to the other areas");
    add(key, columns, "Gain", "the direct estimate's variance over the model's");
    add(
        key,
        columns,
        "Sample",
        (areaLevel ? "areas with a direct estimate" : "sampled units")
            + (hasChanges ? ", for a change on its later occasion" : ""));
    add(
        key,
        cautions,
        "unreliable",
        "the CV is over "
            + results.job().specification().report().cvLimit().percent()
            + (hasChanges ? ", for a change on either occasion" : ""));
    add(key, cautions, "unstable", "a few extreme draws make most of its variance");
    add(
        key,
        cautions,
        "median",
        "the estimate is the posterior median, since a few draws would decide the mean");
    add(key, cautions, "not converged", "its calculation has not settled");
    add(key, intervals, EstimateTable.EXACT, "fully observed, or set by a benchmark");
    add(key, intervals, EstimateTable.NEAR_CERTAIN, "the same in every simulation of the model");
    if (hasWithheld) {
      key.add(
          "%s: it rests on fewer than %d respondents."
              .formatted(EstimateTable.WITHHELD, results.job().withholding().leastRespondents()));
    }
    if (hasPoints) {
      key.add("pp: percentage points.");
    }
    if (hasChanges) {
      key.add("Changes are computed before rounding.");
    }
    html.note(String.join(" ", key));
    if (hasDensities) {
      html.hint("Click an underlined name to see how probable each value is.");
    }
  }

  private static void add(List<String> key, Collection<String> shown, String term, String meaning) {
    if (shown.contains(term)) {
      key.add(term + ": " + meaning + ".");
    }
  }
}
