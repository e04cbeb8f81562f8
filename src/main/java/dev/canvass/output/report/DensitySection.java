package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import java.util.List;
import java.util.Optional;

/** Nandram's Figure 2, for the whole population's changes and then its levels. */
final class DensitySection {
  private static final int MOST_FIGURES = 24;
  private static final int POINTS = 160;

  private DensitySection() {}

  static void write(Html html, Results results, List<EstimateRow> whole) {
    html.section(
        "densities",
        "Densities",
        () -> {
          if (whole.stream().anyMatch(row -> Curve.exists(results, row))) {
            html.note(
                "How probable each value is, given the sample. The shaded part is the 95%"
                    + " interval.");
          }
          figures(html, results, "Changes", whole, true);
          figures(html, results, "Levels", whole, false);
          CorrelationTable.write(html, results, whole);
        });
  }

  private static void figures(
      Html html, Results results, String title, List<EstimateRow> whole, boolean changes) {
    List<EstimateRow> rows =
        whole.stream().filter(row -> row.target().isChange() == changes).toList();
    if (rows.isEmpty()) {
      return;
    }
    if (rows.size() < whole.size()) {
      html.element("h3", title);
    }
    if (rows.size() > MOST_FIGURES) {
      html.note("The first %d of %d are drawn.".formatted(MOST_FIGURES, rows.size()))
          .hint("For any other, click its name under Estimates.");
    }
    html.grid(
        rows.size() <= 2 || rows.size() == 4 ? 2 : 3,
        () ->
            rows.stream()
                .limit(MOST_FIGURES)
                .forEach(
                    row ->
                        figure(html, results, row, EstimateTable.rounding(results, row, whole))));
  }

  private static void figure(Html html, Results results, EstimateRow row, Rounding rounding) {
    String title = Wording.of(results).title(row.target());
    Optional<Curve> curve = Curve.of(results, row, POINTS);
    if (curve.isEmpty()) {
      String note =
          reason(results, row, rounding)
              + ", so it has no density."
              + Cautions.remark(results, row);
      html.wrap("div", () -> html.element("h4", title).note(note));
      return;
    }
    Chart chart = curve.get().chart();
    String caption =
        "Estimate %s, interval %s."
            .formatted(rounding.text(row.estimate()), rounding.interval(row.lower(), row.upper()));
    if (row.target().isChange()) {
      chart.with("mark", 0).with("markLabel", "no change");
      caption += " Probability of a rise: " + EstimateTable.probabilityOfRise(results, row) + ".";
    }
    if (row.isBenchmarked()) {
      caption += " Unadjusted: " + rounding.text(row.unadjusted().estimate()) + ".";
    }
    chart.addTo(html, title, caption + Cautions.remark(results, row) + curve.get().remark());
  }

  private static String reason(Results results, EstimateRow row, Rounding rounding) {
    if (row.isWithheld()) {
      return "It is withheld";
    }
    if (Benchmarking.widens(results, row)) {
      return "Its interval includes the error of a benchmark's target, which its draws do not";
    }
    return Double.isFinite(row.sd())
        ? "It is " + rounding.text(row.estimate()) + " in every draw"
        : "Its variance is infinite or undefined";
  }
}
