package dev.canvass.output.report;

import static dev.canvass.output.report.PrecisionComparison.median;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.spec.CvLimit;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The domains' CVs under the model against those of their direct estimates. */
final class PrecisionSection {
  private static final int MOST_ROWS = 200;
  private static final int MOST_FIGURES = 12;
  private static final int MOST_DRAWN = 300;

  private final Html html;
  private final Results results;
  private final CvLimit limit;

  private PrecisionSection(Html html, Results results) {
    this.html = html;
    this.results = results;
    this.limit = results.job().specification().report().cvLimit();
  }

  static void write(Html html, Results results) {
    List<PrecisionComparison> all = PrecisionComparison.all(results.rows());
    if (!all.isEmpty()) {
      html.section(
          "precision", "Precision", () -> new PrecisionSection(html, results).content(all));
    }
  }

  private void content(List<PrecisionComparison> all) {
    html.element("p", "The model's precision holds only if the model does.");
    HtmlTable table = table(all.subList(0, Math.min(all.size(), MOST_ROWS)));
    html.add(table.html());
    html.note(
        "An estimate is unreliable if its CV is over %s. A domain has no direct CV if its direct estimate or standard error is absent or 0, and then counts as unreliable there.%s%s"
            .formatted(
                limit.percent(),
                table.shownColumns().contains("Their median gain")
                    ? " The gain is the direct estimate's variance over the model's."
                    : "",
                results.posterior().sample().layout().occasions().size() > 1
                    ? " A domain counts once on each occasion, and changes are left out."
                    : ""));
    if (!isAreaLevel()
        && results.job().specification().estimates().design() == null
        && all.stream().anyMatch(PrecisionSection::lacksOnlyStandardErrors)) {
      html.note(
          "A direct standard error needs two sampling units in its domain, and the model's"
              + " clusters are taken for those units. If the sample was drawn otherwise, say how"
              + " under [design].");
    }
    html.grid(2, () -> all.stream().limit(MOST_FIGURES).forEach(this::figure));
    if (all.size() > MOST_FIGURES) {
      html.note(
          "Of %d statistics by domain, the first %d are drawn%s."
              .formatted(
                  all.size(),
                  MOST_FIGURES,
                  all.size() > MOST_ROWS ? " and the first " + MOST_ROWS + " listed" : ""));
    }
  }

  private static boolean lacksOnlyStandardErrors(PrecisionComparison comparison) {
    return comparison.compared().isEmpty()
        && comparison.rows().stream().anyMatch(row -> !Double.isNaN(row.direct().estimate()));
  }

  private HtmlTable table(List<PrecisionComparison> comparisons) {
    HtmlTable table =
        new HtmlTable(
            1,
            List.of(
                "Statistic",
                "Domains",
                "Median CV, model",
                "Unreliable, model",
                "Unreliable, direct",
                "With a direct CV",
                "Their median CV, model",
                "Their median CV, direct",
                "Their median gain"));
    for (PrecisionComparison comparison : comparisons) {
      List<EstimateRow> compared = comparison.compared();
      table.add(
          false,
          List.of(
              comparison.title(Wording.of(results)),
              Rounding.count(comparison.rows().size()),
              Rounding.percent(median(comparison.rows(), PrecisionComparison::modelCv)),
              Rounding.count(comparison.unreliable()),
              Rounding.count(comparison.unreliableDirectly(limit)),
              Rounding.count(compared.size()),
              Rounding.percent(median(compared, PrecisionComparison::modelCv)),
              Rounding.percent(median(compared, PrecisionComparison::directCv)),
              Rounding.fixed(median(compared, PrecisionSection::gain), 1)));
    }
    return table;
  }

  private static double gain(EstimateRow row) {
    return Benchmarking.fixes(row) ? Double.NaN : row.precisionGain();
  }

  private void figure(PrecisionComparison comparison) {
    List<EstimateRow> rows = comparison.rows();
    ToDoubleFunction<EstimateRow> size = row -> row.target().sampleSize();
    // An area-level sample does not say how many units lie behind a direct estimate.
    boolean bySize =
        !isAreaLevel() && rows.stream().mapToDouble(size).filter(n -> n > 0).distinct().count() > 1;
    List<EstimateRow> ordered =
        rows.stream()
            .sorted(
                Comparator.comparingDouble(bySize ? size : PrecisionComparison::directCv)
                    .thenComparingDouble(PrecisionComparison::modelCv))
            .toList();
    List<EstimateRow> drawn =
        Thinning.evenly(ordered.size(), MOST_DRAWN).mapToObj(ordered::get).toList();
    // One huge CV would flatten the rest.
    double top = Math.max(1, 2 * limit.value());
    double[] model = capped(drawn, PrecisionComparison::modelCv, top);
    double[] direct = capped(drawn, PrecisionComparison::directCv, top);
    boolean beyond =
        drawn.stream()
            .anyMatch(
                row ->
                    PrecisionComparison.modelCv(row) > top
                        || PrecisionComparison.directCv(row) > top);
    int lacking = rows.size() - comparison.compared().size();
    new Chart("precision")
        .with("labels", drawn.stream().map(PrecisionSection::label).toList())
        .with("sizes", bySize ? drawn.stream().map(size::applyAsDouble).toList() : List.of())
        .with("model", model)
        .with("direct", direct)
        .with("unreliable", Cautions.unreliablePlaces(drawn))
        .with("limit", limit.value())
        .with("top", top)
        .addTo(
            html,
            comparison.title(Wording.of(results)),
            "The dashed line is the limit of %s.".formatted(limit.percent())
                + (lacking > 0
                    ? " No direct CV: %s of %s."
                        .formatted(Rounding.count(lacking), Rounding.count(rows.size()))
                    : "")
                + (beyond
                    ? " A CV over %s%% is drawn at the top.".formatted(Rounding.count(100 * top))
                    : "")
                + (drawn.size() < rows.size()
                    ? " %d are drawn, evenly spaced by rank.".formatted(drawn.size())
                    : ""));
  }

  private static double[] capped(
      List<EstimateRow> rows, ToDoubleFunction<EstimateRow> cv, double top) {
    return rows.stream().mapToDouble(cv).map(value -> Math.min(value, top)).toArray();
  }

  private static String label(EstimateRow row) {
    return row.target().domain() + Wording.when(row.target());
  }

  private boolean isAreaLevel() {
    return results.posterior().sample().layout().areaLevel();
  }
}
