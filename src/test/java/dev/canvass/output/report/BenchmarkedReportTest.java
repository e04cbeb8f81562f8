package dev.canvass.output.report;

import static dev.canvass.output.report.Page.assertShows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Csv;
import dev.canvass.support.MappedSurvey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Benchmarked estimates beside the unadjusted ones, on the console and in the report. */
final class BenchmarkedReportTest {
  @TempDir private Path folder;

  private MappedSurvey survey(String target) throws IOException {
    return new MappedSurvey(folder, List.of("a", "b", "c", "d", "e", "f", "g", "h"))
        .edit(MappedSurvey.MAP, "[[benchmark]]\nby = 'area'\ntarget = '" + target + "'\n");
  }

  @Test
  void aFixedEstimateKeepsTheDecimalsOfTheUnadjustedOne() throws IOException {
    Files.writeString(folder.resolve("targets.csv"), "year,target\n2020,4.51234567\n2021,4.4\n");
    MappedSurvey survey = survey("targets.csv");
    String console = survey.fit().out();
    assertThat(console)
        .contains("unadjusted")
        .containsPattern("2020 +4\\.5123 +0\\.0000 +4\\.5123 +4\\.5123 +4\\.\\d{4} ")
        .doesNotContain("Posterior correlations");
    Page page = Page.read(survey.out);
    List<Csv> rows = Csv.read(survey.out.resolve("estimates.csv"));
    Map<String, String> whole = page.section("estimates").table().get(0);
    assertThat(whole).containsEntry("Estimate", "4.512").containsEntry("95% interval", "exact");
    assertShows(whole.get("Unadjusted"), rows.get(0).number("unadjusted"));

    Csv first =
        rows.stream().filter(row -> row.text("domain").equals("a")).findFirst().orElseThrow();
    Page panel = page.section("domains").all("article").get(0);
    assertShows(panel.table().get(0).get("Unadjusted"), first.number("unadjusted"));
    assertThat(Page.numbers(panel.charts("domains").get(0).get("unadjusted")))
        .hasSize(8)
        .contains(first.number("unadjusted"));
    assertThat(panel.markup()).contains("data-density");
  }

  @Test
  void drawsThatLackTheTargetsErrorAreNotShownAsItsPosterior() throws IOException {
    MappedSurvey survey = survey("direct");
    assertThat(survey.fit().out()).doesNotContain("Posterior correlations");
    Page page = Page.read(survey.out);
    assertThat(page.section("estimates").table().get(0).get("95% interval")).contains(" to ");
    assertThat(page.section("densities").text())
        .contains("includes the error of a benchmark's target")
        .doesNotContain("in every draw");
    assertThat(page.section("convergence").text()).doesNotContain("mean[y,2020]");
  }
}
