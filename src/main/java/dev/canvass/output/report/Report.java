package dev.canvass.output.report;

import dev.canvass.check.Assessment;
import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Writes report.html. Text and tables are static. Figures are data, which page.js draws with the
 * embedded ECharts. The same results give the same bytes on the same day.
 */
public final class Report {

  private final Html html = new Html();
  private final Results results;
  private final Assessment assessment;
  private final Verdicts verdicts;
  private final String version;
  private final PageAssets assets = PageAssets.get();

  private Report(Results results, Assessment assessment, String version) {
    this.results = results;
    this.assessment = assessment;
    this.verdicts = new Verdicts(results, assessment);
    this.version = version;
  }

  /** Writes the report, which names this version of Canvass as its maker. */
  public static void write(Path file, Results results, Assessment assessment, String version)
      throws IOException {
    Files.write(file, new Report(results, assessment, version).page());
  }

  private byte[] page() {
    return html.start("!DOCTYPE html")
        .wrap("html", () -> html.wrap("head", this::head).wrap("body", this::body), "lang", "en")
        .bytes();
  }

  private void head() {
    html.start("meta", "charset", "utf-8")
        .start("meta", "http-equiv", "Content-Security-Policy", "content", assets.policy())
        .start("meta", "name", "viewport", "content", "width=device-width, initial-scale=1")
        .element("title", (verdicts.converged() ? "" : "Do not publish: ") + Heading.title(results))
        .source("style", assets.style());
  }

  private void body() {
    Heading.write(html, results);
    html.element("nav", "")
        .wrap("main", this::sections, "class", verdicts.standing())
        .element("footer", "Made by Canvass " + version + ". Figures are drawn by Apache ECharts.");
    assets.scripts().forEach(script -> html.source("script", script));
  }

  private void sections() {
    List<EstimateRow> whole =
        results.rows().stream().filter(row -> row.target().by().isEmpty()).toList();
    List<Panel> panels = Panel.all(results, whole);
    verdicts.alerts(html);
    FindingsSection.write(html, verdicts, whole, panels);
    html.element("noscript", "Charts and maps need JavaScript, and are left out. No table is.");
    if (whole.isEmpty()) {
      verdicts.evidence(html);
      ModelSection.parameters(html, results);
    } else {
      EstimatesSection.write(html, results, whole);
      Html maps = MapSection.of(results);
      html.add(maps);
      DomainSection.write(html, results, assessment.leaveOneOut(), panels, maps.bytes().length);
      verdicts.evidence(html);
      PrecisionSection.write(html, results);
      DensitySection.write(html, results, whole);
    }
    ResidualSection.write(html, results, assessment.leaveOneOut());
    ConvergenceSection.write(html, results);
    CheckSection.write(html, assessment);
    if (!whole.isEmpty()) {
      ModelSection.parameters(html, results);
    }
    ModelSection.model(html, results);
  }
}
