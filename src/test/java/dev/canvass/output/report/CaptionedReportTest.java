package dev.canvass.output.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.population.PopulationDescription;
import dev.canvass.spec.Caption;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.ReportSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.MappedSurvey;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A report with the user's title, label, unit and order of names. */
final class CaptionedReportTest {
  private static final List<String> AREAS =
      List.of("Grieskirchen", "D10", "Gänserndorf", "D2", "Zwettl", "Ötz:tal");

  private static Results results;
  private static Page page;
  private static List<Page> panels;

  @BeforeAll
  static void fit(@TempDir Path folder) throws IOException {
    MappedSurvey survey =
        new MappedSurvey(folder, AREAS)
            .edit(
                MappedSurvey.MAP,
                "[[estimate]]\nstatistic = 'share-below'\nthreshold = 3\nby = ['half', 'area']\n"
                    + "[[estimate]]\nstatistic = 'total'\nby = 'half'\n");
    Specification specification =
        ModelFile.read(survey.model)
            .with(SamplerSettings::draws, 30)
            .with(ReportSettings::title, "Rents & <b>rates</b>")
            .withEntry(ReportSettings::captions, "y", new Caption("<i>Rent", "<u>EUR"))
            .withEntry(ReportSettings::captions, "half", new Caption("side", ""))
            .withEntry(ModelSettings::levels, "half", List.of("W", "E"));
    Job job = new Job(specification, warning -> {});
    results = job.run(null);
    Report.write(folder.resolve("report.html"), results, results.assess(), "1");
    page = Page.read(folder);
    panels = page.section("domains").all("article");
  }

  private static List<String> names(int panel, String column) {
    return panels.get(panel).table().stream().map(row -> row.get(column)).toList();
  }

  @Test
  void theUsersWordsAreShownAsText() {
    assertThat(page.all("h1").get(0).text()).isEqualTo("Rents & <b>rates</b>");
    assertThat(page.section("estimates").all("h3").stream().map(Page::text))
        .containsExactly(
            "<i>Rent, mean (<u>EUR)", "<i>Rent, share below 3 <u>EUR", "<i>Rent, total (<u>EUR)");
    assertThat(page.charts("domains").get(0).get("axis").getAsString())
        .isEqualTo("Estimate (<u>EUR)");
    assertThat(page.markup()).doesNotContain("<b>rates", "<i>Rent", "<u>EUR");
  }

  @Test
  void onlyAGroupingWithoutATermIsCautionedAgainst() {
    PopulationDescription population =
        new PopulationDescription(results.job().population().orElseThrow());
    assertThat(List.of("area", "half"))
        .filteredOn(population::lacksEffects)
        .containsExactly("half");
  }

  @Test
  void isDatedTheDayOfWritingUnlessTheEnvironmentFixesOne() {
    Clock night = Clock.fixed(Instant.parse("2026-03-01T23:30:00Z"), ZoneId.of("Europe/Vienna"));
    assertThat(Heading.date(null, night)).isEqualTo(LocalDate.of(2026, 3, 2));
    assertThat(Heading.date("soon", night)).isEqualTo(LocalDate.of(2026, 3, 2));
    assertThat(Heading.date("86399", night)).isEqualTo(LocalDate.of(1970, 1, 1));
    assertThat(page.all("header").get(0).all("time").get(0).text())
        .matches("\\d{1,2} [A-Z][a-z]+ \\d{4}");
  }

  @Test
  void namesAreCollatedUnlessTheUserHasOrderedThem() {
    assertThat(names(0, "area"))
        .containsExactly("D2", "D10", "Gänserndorf", "Grieskirchen", "Ötz:tal", "Zwettl");
    assertThat(names(3, "side and area"))
        .containsExactly(
            "W:D10", "W:Gänserndorf", "W:Grieskirchen", "E:D2", "E:Ötz:tal", "E:Zwettl");
    assertThat(names(6, "side")).containsExactly("W", "E");
  }

  @Test
  void aSharesFigureNamesItsDomainsAndItsTableIsInPercent() {
    List<EstimateRow> ranked =
        results.rows().stream()
            .filter(row -> row.target().by().equals("half:area"))
            .filter(row -> row.target().period().equals("2020"))
            .sorted(Comparator.comparingDouble(row -> -row.estimate()))
            .toList();
    assertThat(panels.get(3).charts("domains").get(0).getAsJsonArray("labels"))
        .map(JsonElement::getAsString)
        .hasSameSizeAs(AREAS)
        .startsWith(ranked.get(0).target().domain());
    Map<String, String> shown =
        panels.get(3).table().stream()
            .collect(Collectors.toMap(row -> row.get("side and area"), row -> row.get("Estimate")));
    for (EstimateRow row : ranked) {
      String cell = shown.getOrDefault(row.target().domain(), "");
      assertThat(cell).endsWith("%");
      Page.assertShows(cell, row.estimate());
    }
    assertThat(names(5, "Estimate")).allMatch(cell -> cell.endsWith("\u00A0pp"));
  }

  @Test
  void everyColumnOfEveryTableHasOneNumberOfDecimals() {
    Pattern number = Pattern.compile("\\d[\\d,]*\\.?(\\d*)");
    List<Page> tables = page.all("main").get(0).all("table");
    assertThat(tables).hasSizeGreaterThan(panels.size() + 5);
    for (Page table : tables) {
      List<List<Page>> rows =
          table.all("tbody").get(0).all("tr").stream().map(row -> row.all("td")).toList();
      for (int c = 0; c < rows.get(0).size(); c++) {
        int column = c;
        assertThat(
                rows.stream()
                    .flatMap(row -> number.matcher(row.get(column).text()).results())
                    .map(found -> found.group(1).length())
                    .distinct())
            .as("column %d of %s", c, table.text())
            .hasSizeLessThan(2);
      }
    }
  }

  @Test
  void theTextExplainsNothingThatIsAbsent() {
    assertThat(page.section("domains").text())
        .contains("CV: ", "P(rise): ")
        .doesNotContain("Unadjusted", "Shrinkage", "Median", "only the 30");
    assertThat(panels.get(0).text())
        .as("an area that is one cluster has a direct estimate, but no bar")
        .contains("A direct estimate uses")
        .doesNotContain("Its bar");
  }
}
