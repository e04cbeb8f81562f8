package dev.canvass.output.report;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.population.PopulationDescription;
import dev.canvass.spec.BenchmarkSettings;
import java.util.ArrayList;
import java.util.List;

/** What the survey found, for a reader who is no statistician. */
final class FindingsSection {
  private static final int MOST_QUANTITIES = 12;

  private final Html html;
  private final Results results;
  private final Verdicts verdicts;
  private final List<Panel> panels;

  private FindingsSection(Html html, Verdicts verdicts, List<Panel> panels) {
    this.html = html;
    this.results = verdicts.results();
    this.verdicts = verdicts;
    this.panels = panels;
  }

  static void write(Html html, Verdicts verdicts, List<EstimateRow> whole, List<Panel> panels) {
    html.section(
        "findings", "Findings", () -> new FindingsSection(html, verdicts, panels).content(whole));
  }

  private void content(List<EstimateRow> whole) {
    if (whole.isEmpty()) {
      html.element(
          "p",
          "No list of the population was given, so this report has no estimates for it. It"
              + " describes only a model of the sample."
              + (verdicts.converged() && verdicts.passed() ? " " + reassurance() : ""));
    } else if (!verdicts.converged()) {
      html.element(
          "p",
          "None are stated, since the calculation has not settled. The tables and figures below"
              + " serve only to find out why.");
    } else {
      if (!verdicts.passed()) {
        html.element(
            "p",
            "These findings are provisional. They hold only if the model does, and it fails a"
                + " check.",
            "class",
            "flagged");
      }
      List<List<EstimateRow>> quantities =
          EstimateTable.byQuantity(whole.stream().filter(row -> !row.isWithheld()).toList());
      quantities.stream()
          .limit(MOST_QUANTITIES)
          .forEach(rows -> html.wrap("article", () -> quantity(rows)));
      if (quantities.size() > MOST_QUANTITIES) {
        html.note(
            "These are the first %d of %d statistics. All are under Estimates."
                .formatted(MOST_QUANTITIES, quantities.size()));
      }
      html.element("h3", "How far to trust them").list(guidance());
    }
  }

  private void quantity(List<EstimateRow> rows) {
    Rounding rounding = EstimateTable.rounding(results, rows);
    PopulationFindings findings =
        new PopulationFindings(rows, rounding, results.posterior().draws());
    EstimateRow latest = findings.latest();
    List<String> paragraphs = new ArrayList<>(findings.paragraphs());
    for (Panel panel : panels) {
      DomainFindings domains =
          new DomainFindings(panel, Wording.of(results).grouping(panel.target()));
      if (panel.overall().index() == latest.index()) {
        paragraphs.add(
            domains.ofLevels(EstimateTable.rounding(results, panel.rows())) + caution(panel));
      } else if (findings.latestChange().filter(panel.overall()::equals).isPresent()) {
        paragraphs.add(domains.ofChanges());
      }
    }
    html.element("h3", Wording.of(results).quantity(latest.target()));
    // A figure in large type is quoted without its cautions.
    if (verdicts.passed() && Cautions.of(latest).isEmpty()) {
      html.wrap(
          "p",
          () ->
              html.element("strong", rounding.text(latest.estimate()))
                  .text(" " + rounding.unit().name())
                  .element("small", latest.target().occasion()),
          "class",
          "headline");
    }
    html.wrap("div", () -> paragraphs.forEach(paragraph -> html.element("p", paragraph)));
  }

  private String caution(Panel panel) {
    return new PopulationDescription(results.job().population().orElseThrow())
            .lacksEffects(panel.target().by())
        ? " The model has no term for these groups, so their intervals may be too narrow and their"
            + " order less sure."
        : "";
  }

  private List<String> guidance() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "The figures are estimates from a sample and a statistical model. If the model is right,"
            + " each 95% interval has a 95% probability of holding the true value.");
    if (verdicts.passed()) {
      lines.add(reassurance());
    }
    if (results.rows().stream().anyMatch(row -> row.target().isChange())) {
      lines.add(
          "A change is called clear if its interval excludes 0. One that is not clear may still be"
              + " real, and among many clear ones a few may not be.");
    }
    lines.add(reliability());
    results
        .job()
        .specification()
        .estimates()
        .benchmarks()
        .forEach(each -> lines.add(benchmark(each)));
    return lines;
  }

  private String reassurance() {
    return "The calculation has settled, and the model passes all %s against the data."
        .formatted(Rounding.count(verdicts.assessment().findings().checks().size(), "check"));
  }

  private String reliability() {
    List<EstimateRow> levels =
        results.rows().stream().filter(row -> !row.target().isChange()).toList();
    int count = Cautions.unreliablePlaces(levels).length;
    return "An estimate is called unreliable if its typical error is more than %s of its size. That applies to %s of the %s in this report%s."
        .formatted(
            results.job().specification().report().cvLimit().percent(),
            count == 0 ? "none" : Rounding.count(count),
            Rounding.count(levels.size(), "estimate"),
            levels.size() < results.rows().size() ? ", not counting changes" : "");
  }

  private String benchmark(BenchmarkSettings benchmark) {
    String response = benchmark.response();
    return "A benchmark adjusts estimates by %s%s, so that they agree with %s for %s. Where a table has no column Unadjusted, its estimates are the model's own."
        .formatted(
            Wording.of(results).grouping(benchmark.by()),
            response == null ? "" : " (" + Wording.of(results).name(response) + ")",
            benchmark.target() instanceof BenchmarkSettings.DirectTarget
                ? "the figure that the sample alone gives"
                : "a figure that was given",
            benchmark.within().isEmpty()
                ? "the whole population"
                : "each " + Wording.of(results).grouping(benchmark.within()));
  }
}
