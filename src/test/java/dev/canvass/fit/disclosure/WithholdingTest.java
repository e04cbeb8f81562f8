package dev.canvass.fit.disclosure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Just what rests on too few respondents is withheld, and the outputs say so. */
final class WithholdingTest {
  private static final String BY_AREA =
      """
      formula = 'y ~ x + (1 | area)'
      design.strata = 'area'
      estimate = [{ statistic = 'mean', by = 'area' }]
      """;

  /** The first area has two respondents. */
  private static final IntPredicate TWO_IN_THE_FIRST =
      Town.SAMPLED.and(row -> row < 2 || row >= Town.PEOPLE);

  @TempDir Path folder;
  private final Columns census = Town.census();

  private List<Csv> estimates(Path model) {
    Town.fit(model, folder.resolve("fit"));
    return Csv.read(folder.resolve("fit/estimates.csv"));
  }

  private static List<String> withheldDirectly(Path model) {
    return Town.withheld(Csv.parse(Run.canvass("direct", model).succeeded().out()));
  }

  @Test
  void aDirectEstimateGoesWithAllThatIsComputedFromItAndNothingElse() throws IOException {
    Path model = Town.write(folder, census, TWO_IN_THE_FIRST, BY_AREA);
    List<Csv> withheld = estimates(model);
    assertThat(Town.withheld(withheld))
        .containsExactly("mean area0: direct estimate")
        .isEqualTo(withheldDirectly(model));
    List<Csv> all =
        estimates(
            Town.write(folder, census, TWO_IN_THE_FIRST, BY_AREA + "report.least_respondents = 2"));
    assertThat(all.get(1).number("direct"))
        .isEqualTo((census.number("y", 0) + census.number("y", 1)) / 2, within(1e-9));
    assertThat(withheld.get(1).cells().keySet())
        .filteredOn(column -> !withheld.get(1).text(column).equals(all.get(1).text(column)))
        .containsExactlyInAnyOrder("direct", "direct_se", "precision_gain", "withheld");
    assertThat(withheld.subList(2, withheld.size())).isEqualTo(all.subList(2, all.size()));
  }

  @Test
  void missingItemsAndZeroWeightsAreNoRespondentsAndTrialsAreMany() throws IOException {
    Columns people =
        census
            .with("y", row -> row < 6 ? "" : census.text("y", row))
            .with("weight", row -> row >= 22 && row < 40 ? 0 : 2.5);
    assertThat(withheldDirectly(Town.write(folder, people, Town.SAMPLED, BY_AREA)))
        .containsExactly("mean area0: direct estimate", "mean area1: direct estimate");
    Columns trials = census.with("y", row -> 1).with("asked", row -> row == 0 ? 2 : 3);
    Path model =
        Town.write(
            folder,
            trials,
            row -> row % Town.PEOPLE == 0,
            BY_AREA + "response.y = { family = 'binomial', trials = 'asked' }");
    assertThat(withheldDirectly(model)).containsExactly("mean area0: direct estimate");
  }

  /** The first three hamlets have 2 of 2, 1 of 2 and 3 of 3 people sampled. */
  @Test
  void smallPopulationsLoseWhatTheirRespondentsSettle() throws IOException {
    List<String> hamlets = List.of("two", "two", "three", "three", "three", "rest", "rest", "half");
    Path model =
        Town.write(
            folder,
            census.with("hamlet", row -> row <= 8 ? hamlets.get(Math.min(row, 7)) : "rest"),
            Town.SAMPLED,
            """
            formula = 'y ~ x + (1 | area)'
            estimate = [{ statistic = 'mean', by = 'hamlet' }, { statistic = 'gini', by = 'hamlet' }]
            """);
    Run run = Town.fit(model, folder.resolve("fit"));
    assertThat(Town.withheld(Csv.read(folder.resolve("fit/estimates.csv"))))
        .containsExactlyInAnyOrder(
            "mean two: estimate",
            "mean half: direct estimate",
            "gini two: estimate",
            "gini half: estimate");
    assertThat(run.out())
        .containsPattern("mean +hamlet two +withheld")
        .contains("fewer than 3 respondents: 3 estimates, 1 direct estimate.");
    assertThat(Files.readString(folder.resolve("fit/report.html")))
        .contains(">withheld<", "withheld: it rests on fewer than 3 respondents");

    SurveyFit fit = Survey.read(model).fit();
    Estimate two = fit.estimate("mean[y,hamlet=two]");
    assertThat(two.withheld()).isEqualTo("estimate: too few respondents");
    assertThat(new double[] {two.estimate(), two.lower(), two.direct()}).containsOnly(Double.NaN);
    assertThat(Arrays.stream(two.draws()).average().orElseThrow())
        .isEqualTo((census.number("y", 0) + census.number("y", 1)) / 2, within(1e-9));
  }

  @Test
  void aChangeGoesWithEitherOfItsLevels() throws IOException {
    Columns waves =
        census
            .select(IntStream.range(0, 2 * census.rows()).map(row -> row / 2).toArray())
            .with("wave", row -> 1 + row % 2)
            .with("id", row -> row);
    Path model =
        Town.write(
            folder,
            waves
                .with("y", row -> waves.number("y", row) + 5 * Math.sin(row + row / 40))
                .where(row -> row % 2 == 1 || row < 4 || row >= 2 * Town.PEOPLE),
            row -> row < 4 || (row >= 22 && (row - 22) % 40 < 16) || row == 4,
            BY_AREA + "occasion = 'wave'");
    assertThat(Town.withheld(estimates(model)))
        .containsExactly("mean area0 1: estimate", "mean area0 1 2: estimate");
    assertThat(withheldDirectly(model))
        .containsExactly("mean area0 1: direct estimate", "mean area0 1 2: direct estimate");
  }

  @Test
  void aBenchmarkToAWithheldDirectEstimateIsWithheldButOneToAGivenFigureIsNot() throws IOException {
    String benchmark = "benchmark = [{ by = ['area', 'job'], within = 'area', target = '%s' }]";
    Columns far = census.withCell("y", 0, 254).withCell("y", 1, 54).withCell("weight", 0, 99 * 2.5);
    Path model = Town.write(folder, far, TWO_IN_THE_FIRST, BY_AREA + benchmark.formatted("direct"));
    Run run = Town.fit(model, folder.resolve("fit"));
    assertThat(Town.withheld(Csv.read(folder.resolve("fit/estimates.csv"))))
        .containsExactlyInAnyOrder(
            "mean area0: estimate", "mean area0:clerk: estimate", "mean area0:nurse: estimate");
    assertThat(run.err()).contains("large adjustment", "area area0").doesNotContain("252");

    census
        .where(row -> row % Town.PEOPLE == 0)
        .with("target", row -> 160)
        .only("area", "target")
        .write(folder.resolve("targets.csv"));
    Town.write(folder, census, TWO_IN_THE_FIRST, BY_AREA + benchmark.formatted("targets.csv"));
    assertThat(Town.withheld(estimates(model))).allMatch(row -> row.endsWith("direct estimate"));
  }

  /** The rare job has one respondent, and is the baseline if its name sorts first. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          admiral;   job + x;         (Intercept) jobclerk jobnurse
          zoologist; job + x;         jobzoologist
          admiral;   0 + job + x;     jobadmiral
          zoologist; C(job, sum) + x; (Intercept) C(job,sum)1 C(job,sum)2
          """)
  void coefficientsGoUntilNoSumOfTheRestIsARespondentsValue(
      String job, String terms, String expected) throws IOException {
    Path model =
        Town.write(
            folder,
            census.withCell("job", 0, job),
            Town.SAMPLED,
            "formula = 'y ~ %s + (1 | area)'".formatted(terms));
    Run.canvass("fit", model, "--out", folder.resolve("fit"), "--parameters-only");
    assertThat(Csv.read(folder.resolve("fit/parameters.csv")))
        .allMatch(row -> row.text("mean").equals("NA") != row.text("withheld").isEmpty())
        .filteredOn(row -> row.text("mean").equals("NA"))
        .extracting(row -> row.text("variable").replaceAll("beta\\[y,|]| ", ""))
        .containsExactly(expected.split(" "));
  }

  @Test
  void areasAreNotRespondents() throws IOException {
    Columns areas = census.where(row -> row % Town.PEOPLE == 0).withCell("job", 0, "admiral");
    areas.with("se", row -> 5).write(folder.resolve("areas.csv"));
    Path model =
        Files.writeString(
            folder.resolve("areas.toml"),
            """
            formula = 'y ~ job + (1 | area)'
            sample = 'areas.csv'
            model = 'as-written'
            population.file = 'areas.csv'
            response.y.standard_error = 'se'
            sampler = { chains = 2, warmup = 100, draws = 100, thin = 1 }
            estimate = [{ statistic = 'mean', by = 'area' }]
            """);
    assertThat(estimates(model)).noneMatch(row -> row.text("direct").isEmpty());
    assertThat(Files.readString(folder.resolve("fit/parameters.csv"))).doesNotContain("withheld");
  }
}
