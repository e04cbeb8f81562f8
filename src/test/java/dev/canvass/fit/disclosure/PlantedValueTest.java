package dev.canvass.fit.disclosure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Survey;
import dev.canvass.WriteOption;
import dev.canvass.support.Columns;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The first row has a unique value and a unique id, which only the two private files may show. */
final class PlantedValueTest {
  private static final Search PLANTED = new Search(876543.219, "Zq7Xw");
  private static final List<String> PRIVATE = List.of("microdata.h5", "residuals.csv");
  private static final String MODEL =
      """
      formula = 'y ~ job + x + (1 | area)'
      design.strata = 'area'
      map.area = { file = 'areas.geojson', key = 'area' }
      estimate = [
        { statistic = 'mean', by = 'area' },
        { statistic = 'total', by = 'area' },
        { statistic = 'quantile', probability = 0.5, by = 'area' },
        { statistic = 'mean', by = 'job' },
      ]
      """;

  @TempDir Path folder;
  private final Columns census =
      Town.census().withCell("y", 0, PLANTED.value()).withCell("id", 0, PLANTED.id());

  private String kind = "as-written";

  private Path model(Columns people, IntPredicate sampled, String keys) throws IOException {
    Files.writeString(
        folder.resolve("areas.geojson"),
        IntStream.range(0, Town.AREAS)
            .mapToObj(
                area ->
                    """
                    {"type": "Feature", "properties": {"area": "area%1$d"}, "geometry": {"type": "Polygon",
                     "coordinates": [[[%1$d, 0], [%2$d, 0], [%2$d, 1], [%1$d, 1], [%1$d, 0]]]}}\
                    """
                        .formatted(area, area + 1))
            .collect(
                Collectors.joining(
                    ",", "{\"type\": \"FeatureCollection\", \"features\": [", "]}")));
    return Town.write(folder, people, sampled, "model = '%s'\n".formatted(kind) + keys);
  }

  private static boolean shows(Run run) {
    assertThat(run.out()).as(run.err()).isNotEmpty();
    return PLANTED.inText(run.out() + run.err());
  }

  /** Returns what the fit printed. */
  private Run assertOnlyInPrivateFiles(Path model) throws IOException {
    Path out = folder.resolve("fit");
    Run fit = Town.fit(model, out);
    assertThat(PLANTED.inFolder(out)).containsExactlyElementsOf(PRIVATE);
    assertThat(List.of(fit, Run.canvass("direct", model), Run.canvass("check", model)))
        .noneMatch(PlantedValueTest::shows);
    return fit;
  }

  /** The search finds the value in these files, and on the terminal, once nothing is withheld. */
  private void assertFoundWithoutTheRule(Path model, String... files) throws IOException {
    Path all = folder.resolve("all.toml");
    Files.writeString(all, "report.least_respondents = 1\n" + Files.readString(model));
    Path out = folder.resolve("all");
    assertThat(Run.canvass("estimate", folder.resolve("fit"), all, "--out", out, "--excel"))
        .matches(PlantedValueTest::shows);
    assertThat(PLANTED.inFolder(out)).contains("report.html", "estimates.xlsx").contains(files);
    assertThat(Run.canvass("direct", all)).matches(PlantedValueTest::shows);
  }

  @Test
  void anOutlierInAnAdaptiveFit() throws IOException {
    kind = "adaptive";
    assertOnlyInPrivateFiles(model(census, Town.SAMPLED, MODEL));
  }

  @Test
  void anOutlier() throws IOException {
    Path model = model(census, Town.SAMPLED, MODEL);
    assertOnlyInPrivateFiles(model);
    assertThat(Files.readString(folder.resolve("fit/checks.csv")))
        .contains("In row 2 of the sample, y is an outlier", "residuals.csv");
    Path sample = folder.resolve("sample.csv");
    assertThat(
            List.of(
                Run.canvass("init", sample, folder.resolve("census.csv")),
                Run.canvass("compare", folder.resolve("fit"), folder.resolve("fit")),
                Run.canvass("diagnose", folder.resolve("fit")),
                Run.canvass("lmm", "--formula", "y ~ x + (1 | area)", "--data", sample)))
        .noneMatch(PlantedValueTest::shows);
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "as-written"})
  void aDomainsOnlyRespondent(String kind) throws IOException {
    this.kind = kind;
    Path model = model(census, Town.SAMPLED.and(row -> row == 0 || row >= Town.PEOPLE), MODEL);
    assertOnlyInPrivateFiles(model);
    assertThat(shows(Run.canvass("direct", model, "--areas", "area"))).isFalse();
    assertFoundWithoutTheRule(model, "estimates.csv", "estimates.geojson");
  }

  @ParameterizedTest
  @ValueSource(strings = {"adaptive", "as-written"})
  void anEnumeratedDomain(String kind) throws IOException {
    this.kind = kind;
    Columns alone = census.with("area", row -> row > 0 && row < Town.PEOPLE ? "area1" : area(row));
    Path model = model(alone, Town.SAMPLED, MODEL);
    assertOnlyInPrivateFiles(model);
    Path again = folder.resolve("again");
    assertThat(shows(Run.canvass("estimate", folder.resolve("fit"), model, "--out", again)))
        .isFalse();
    Survey.read(model).fit().write(again, WriteOption.WORKBOOK);
    assertThat(PLANTED.inFolder(again)).containsExactlyElementsOf(PRIVATE);
    assertFoundWithoutTheRule(model, "estimates.csv", "estimates.geojson", "chains.h5");
  }

  /** The population has three more admirals, whose estimates would rest on the one respondent. */
  @Test
  void aBaselineOfOne() throws IOException {
    Columns admirals =
        census.with("job", row -> row == 0 || row % 80 == 19 ? "admiral" : census.text("job", row));
    Path model = model(admirals, Town.SAMPLED, MODEL);
    assertOnlyInPrivateFiles(model);
    assertFoundWithoutTheRule(model, "parameters.csv", "estimates.csv", "chains.h5");
  }

  @Test
  void unitsThatAreLevelsAndDomains() throws IOException {
    Columns twice =
        census
            .select(IntStream.range(0, 2 * census.rows()).map(row -> row / 2).toArray())
            .with("wave", row -> 1 + row % 2);
    Path model =
        model(
            twice.with("y", row -> twice.number("y", row) + 5 * Math.sin(row)),
            row -> Town.SAMPLED.test(row / 2),
            """
            formula = 'y ~ factor(wave) + (1 | id)'
            occasion = 'wave'
            per_occasion = false
            estimate = [{ statistic = 'mean', by = 'id' }]
            """);
    assertThat(assertOnlyInPrivateFiles(model).err()).contains("far from normal", "by id are left");
  }

  private String area(int row) {
    return census.text("area", row);
  }
}
