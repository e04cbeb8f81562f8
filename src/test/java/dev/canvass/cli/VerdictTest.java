package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Csv;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import dev.canvass.support.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class VerdictTest {
  @TempDir Path folder;

  @Test
  void everyOutputGivesTheSameVerdictWithTheWorstFirst() throws IOException {
    Scenario scenario =
        new Scenario(
            1, s -> s.y = u -> Math.rint(2 * (u.mean() + 0.5 * u.x * u.x + u.error())) / 2);
    scenario.sample().write(folder.resolve("sample.csv"));
    Path model =
        Files.writeString(
            folder.resolve("model.toml"),
            "formula = '" + scenario.formula + "'\nsample = 'sample.csv'");
    Path out = folder.resolve("out");
    Run run = Run.canvass("fit", model, "--out", out).succeeded();
    SurveyFit fit = Survey.read(model).fit();

    List<Csv> rows = Csv.read(out.resolve("checks.csv"));
    assertThat(rows.get(0).cells().keySet())
        .containsExactly("check", "response", "statistic", "by", "p_value", "passed", "advice");
    assertThat(rows)
        .zipSatisfy(
            fit.checks(),
            (row, check) -> {
              assertThat(
                      List.of(
                          row.text("check"),
                          row.text("response"),
                          row.text("statistic"),
                          row.text("by"),
                          row.text("advice")))
                  .containsExactly(
                      check.check(),
                      check.response(),
                      check.statistic(),
                      check.by(),
                      check.advice());
              assertThat(row.number("p_value")).isEqualTo(check.pValue());
              assertThat(row.text("passed").equals("TRUE")).isEqualTo(check.passed());
            });
    assertThat(fit.passedChecks()).isFalse();
    assertThat(rows.get(0).text("advice")).contains("ns(x,");
    assertThat(rows).anyMatch(row -> row.text("advice").contains("step = 0.5"));
    assertThat(fit.warnings())
        .containsExactly(rows.get(0).text("advice") + " See checks.csv for the other failures.");
    assertThat(
            run.err()
                .lines()
                .filter(line -> line.startsWith("Warning: "))
                .map(line -> line.substring("Warning: ".length())))
        .containsExactlyElementsOf(fit.warnings());

    String headline = fit.verdict().lines().toList().get(1);
    assertThat(headline).startsWith("The model fails");
    assertThat(run.out().substring(run.out().indexOf(headline)).lines()).hasSize(2);
    String report = Files.readString(out.resolve("report.html")).replace("&quot;", "\"");
    assertThat(report)
        .containsSubsequence(headline, rows.get(0).text("advice"), "step = 0.5")
        .doesNotContain("notice good", "The model passes");
  }

  @Test
  void chainsThatHaveNotConvergedGetNoReassurance() throws IOException {
    Run run = new Project(folder, "").fit("--draws", 20);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.out()).doesNotContain("passes");
  }
}
