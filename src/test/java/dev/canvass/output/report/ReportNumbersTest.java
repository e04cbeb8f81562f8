package dev.canvass.output.report;

import static dev.canvass.output.report.Page.assertShows;
import static dev.canvass.output.report.Page.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.output.store.ChainsReader;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What one converged report shows, against the files that its fit wrote. */
final class ReportNumbersTest {
  private static Path out;
  private static Page page;
  private static List<Csv> estimates;
  private static List<Csv> whole;
  private static Map<String, double[][]> chains;

  @BeforeAll
  static void fit(@TempDir Path folder) throws IOException {
    Simulation simulation = new Simulation(design -> {});
    Columns sample = simulation.sample(simulation.values(1)).withCell("y2", 17, -9);
    Path model =
        simulation.write(
            folder,
            sample,
"""
[[estimate]]
statistic = 'mean'
by = 'cluster'
[[estimate]]
statistic = 'share-below'
threshold = 0.5
by = 'group'
""");
    out = Page.fit(model, "--seed", 77, "--draws", 600, "--thin", 3);
    page = Page.read(out);
    estimates = Csv.read(out.resolve("estimates.csv"));
    whole = estimates.stream().filter(row -> row.text("by").isEmpty()).toList();
    chains = ChainsReader.quantities(out.resolve("chains.h5"));
  }

  private static void assertRows(List<Map<String, String>> shown, List<Csv> expected) {
    assertThat(shown).hasSameSizeAs(expected).isNotEmpty();
    for (int i = 0; i < shown.size(); i++) {
      Map<String, String> cells = shown.get(i);
      Csv row = expected.get(i);
      Map.of(
              "Estimate",
              "estimate",
              "SD",
              "sd",
              "Direct",
              "direct",
              "Direct SE",
              "direct_se",
              "Sample",
              "sample_size",
              "Population",
              "population_size")
          .forEach((column, name) -> assertShows(cells.getOrDefault(column, ""), row.number(name)));
      String[] interval = cells.get("95% interval").split(" to ", -1);
      assertShows(interval[0], row.number("lower"));
      assertShows(interval[1], row.number("upper"));
      if (row.text("baseline").isEmpty()) {
        assertShows(cells.get("CV").replace("%", ""), 100 * row.number("cv"));
      } else if (cells.get("P(rise)").matches("[\\d.]+")) {
        assertShows(cells.get("P(rise)"), row.number("probability_positive"));
      } else {
        assertThat(row.number("probability_positive"))
            .isCloseTo(cells.get("P(rise)").startsWith(">") ? 1 : 0, within(0.001));
      }
    }
  }

  private static void assertDensity(JsonArray curve, Csv row) {
    double[] masses = numbers(curve.get(4));
    double mean =
        IntStream.range(0, masses.length)
            .mapToDouble(
                i ->
                    masses[i] / 1e5 * (curve.get(0).getAsDouble() + i * curve.get(1).getAsDouble()))
            .sum();
    assertThat(Arrays.stream(masses).sum() / 1e5).isCloseTo(1, within(1e-3));
    assertThat(mean / (Arrays.stream(masses).sum() / 1e5))
        .isCloseTo(row.number("estimate"), within(0.02 * row.number("sd")));
    assertThat(curve.get(2).getAsDouble()).isEqualTo(row.number("lower"));
    assertThat(curve.get(3).getAsDouble()).isEqualTo(row.number("upper"));
  }

  @Test
  void aFailedCheckComesFirstAndMakesTheFindingsProvisional() {
    assertThat(page.all("main").get(0).text())
        .startsWith("The figures may be wrong: the model fails")
        .doesNotContain("Converged", "passes all");
    assertThat(page.sections())
        .containsExactly(
            "findings",
            "estimates",
            "domains",
            "evidence",
            "precision",
            "densities",
            "residuals",
            "convergence",
            "checks",
            "parameters",
            "model");
    assertRows(page.section("estimates").rows(), whole);
    assertThat(page.section("findings").text()).contains("provisional", "the highest estimate");
    assertThat(page.section("findings").all("strong")).as("headline figures").isEmpty();
  }

  @Test
  void correlatesTheMeans() {
    double expected =
        new PearsonsCorrelation()
            .correlation(
                Moments.pool(chains.get("mean[y2,1]")), Moments.pool(chains.get("mean[y1,1]")));
    Map<String, String> row = page.section("densities").table().get(2);
    assertThat(row.get("")).isEqualTo("(3) Mean of y2, 1 (unreliable)");
    assertShows(row.get("(1)"), expected);
  }

  @Test
  void eachDensityIsThatOfItsRow() {
    List<Csv> changesFirst =
        whole.stream().sorted(Comparator.comparing(row -> row.text("baseline").isEmpty())).toList();
    List<JsonObject> figures = page.section("densities").charts("density");
    assertThat(figures).hasSameSizeAs(whole);
    IntStream.range(0, whole.size())
        .forEach(i -> assertDensity(figures.get(i).getAsJsonArray("curve"), changesFirst.get(i)));
  }

  @Test
  void domainsStandBesideTheirDirectEstimates() {
    List<Page> panels = page.section("domains").all("article");
    assertThat(panels).hasSize(12);
    assertThat(panels.stream().mapToInt(panel -> panel.table().size()).sum())
        .isEqualTo(estimates.size() - whole.size());
    Page panel = panels.get(5);
    assertThat(panel.text()).startsWith("Mean of y2 by cluster: change from 1 to 2");
    List<Csv> rows = select("y2", "cluster", "2", "1");
    assertRows(panel.table(), rows);
    assertThat(panel.table().stream().map(row -> row.get("cluster")))
        .containsExactlyElementsOf(rows.stream().map(row -> row.text("domain")).toList());
    List<String> curves =
        Pattern.compile("data-density=\"([^\"]*)")
            .matcher(panel.markup())
            .results()
            .map(found -> found.group(1))
            .toList();
    IntStream.range(0, rows.size())
        .forEach(
            i ->
                assertDensity(JsonParser.parseString(curves.get(i)).getAsJsonArray(), rows.get(i)));

    assertThat(panels.get(7).text()).startsWith("Share with y1 below 0.5 by group, 2");
    JsonObject chart = panels.get(7).charts("domains").get(0);
    List<Csv> ranked =
        select("y1", "group", "2", "").stream()
            .sorted(Comparator.comparingDouble(row -> -row.number("estimate")))
            .toList();
    for (String column : List.of("estimate", "lower", "upper", "direct")) {
      assertThat(numbers(chart.get(column)))
          .containsExactly(ranked.stream().mapToDouble(row -> row.number(column)).toArray());
    }
    assertThat(chart.getAsJsonArray("labels").get(0).getAsString())
        .isEqualTo(ranked.get(0).text("domain"));
    assertThat(numbers(chart.get("directUpper"))[0] - ranked.get(0).number("direct"))
        .isCloseTo(1.96 * ranked.get(0).number("direct_se"), withinPercentage(0.01));
    assertThat(chart.get("overall").getAsDouble()).isEqualTo(whole.get(7).number("estimate"));
  }

  private static List<Csv> select(String... key) {
    return estimates.stream()
        .filter(
            row ->
                Stream.of("response", "by", "occasion", "baseline")
                    .map(row::text)
                    .toList()
                    .equals(List.of(key)))
        .toList();
  }

  @Test
  void plotsResidualsAgainstPredictorsInPoolsOfThree() {
    List<Csv> rows =
        Csv.read(out.resolve("residuals.csv")).stream()
            .filter(row -> row.text("response").equals("y2"))
            .toList();
    JsonObject chart = page.charts("residuals").get(1);
    double[] predictors = numbers(chart.get("predictor"));
    double[] residuals = numbers(chart.get("residual"));
    assertThat(residuals).hasSize(rows.size() / 3);
    double[] single = rows.stream().mapToDouble(row -> row.number("residual")).sorted().toArray();
    assertThat(single[0]).isLessThan(-7);
    single[0] = -7;
    assertThat(Moments.sd(residuals)).isCloseTo(Moments.sd(single), withinPercentage(15));
    for (Csv row : rows) {
      assertThat(IntStream.range(0, residuals.length))
          .noneMatch(
              i ->
                  Math.hypot(
                          predictors[i] - row.number("predictor"),
                          residuals[i] - row.number("residual"))
                      < 1e-3);
    }
    assertThat(numbers(page.charts("normal").get(1).get("residual")))
        .containsExactly(single, within(1e-3));
    assertThat(page.section("residuals").table().get(0))
        .containsEntry("Row", "19")
        .containsEntry("Response", "y2");
  }

  @Test
  void tracesTheQuantityWithTheLargestRhat() {
    String worst =
        Csv.parse(Run.canvass("diagnose", out, "--csv").out()).stream()
            .max(Comparator.comparingDouble(row -> row.number("rhat")))
            .orElseThrow()
            .text("variable");
    Page first = page.section("convergence").all("article").get(0);
    assertThat(first.text()).startsWith(worst + "R-hat");
    double[][] draws = chains.get(worst);
    double median = Moments.quantile(Moments.sorted(Moments.pool(draws)), 0.5);
    for (int c = 0; c < draws.length; c++) {
      assertThat(numbers(first.charts("trace").get(0).getAsJsonArray("values").get(c)))
          .containsExactly(draws[c], within(1e-3 * Moments.sd(draws[c])));
      double[] ranks = numbers(first.charts("ranks").get(0).getAsJsonArray("counts").get(c));
      assertThat(Arrays.stream(ranks).sum()).isCloseTo(600, within(0.01));
      assertThat(Arrays.stream(ranks, 0, 10).sum())
          .isCloseTo(
              (double) Arrays.stream(draws[c]).filter(draw -> draw < median).count(), within(0.01));
    }
    double lagOne =
        Arrays.stream(draws)
            .mapToDouble(
                chain ->
                    new PearsonsCorrelation()
                        .correlation(Arrays.copyOf(chain, 599), Arrays.copyOfRange(chain, 1, 600)))
            .average()
            .orElseThrow();
    assertThat(numbers(first.charts("autocorrelation").get(0).get("values"))[1])
        .isCloseTo(lagOne, within(0.01));
  }

  @Test
  void aSoundFitOpensWithItsLatestFigures(@TempDir Path folder) throws IOException {
    Simulation simulation = new Simulation(design -> {});
    Path sound =
        Page.fit(
            simulation.write(folder, simulation.sample(simulation.values(1)), ""),
            "--draws",
            600,
            "--thin",
            3);
    Page report = Page.read(sound);
    String text = report.all("main").get(0).text();
    assertThat(text).startsWith("Findings");
    assertThat(text.substring(0, text.indexOf("Technical evidence")))
        .contains("the model passes all")
        .doesNotContain("R-hat", "elpd", "chains");
    assertThat(report.section("evidence").text()).contains("The chains have converged", "elpd");
    List<Csv> latest =
        Csv.read(sound.resolve("estimates.csv")).stream()
            .filter(row -> row.text("occasion").equals("2") && row.text("baseline").isEmpty())
            .toList();
    List<Page> headlines = report.section("findings").all("strong");
    assertThat(headlines).hasSameSizeAs(latest).isNotEmpty();
    IntStream.range(0, latest.size())
        .forEach(i -> assertShows(headlines.get(i).text(), latest.get(i).number("estimate")));
  }

  @Test
  void checksShowTheSamplesOwnStatisticsAndTheOutliersEffect() {
    double[] y =
        Csv.read(out.resolveSibling("sample.csv")).stream()
            .filter(row -> row.text("occasion").equals("1"))
            .mapToDouble(row -> row.number("y2"))
            .toArray();
    double mean = Arrays.stream(y).average().orElseThrow();
    double skewness =
        Math.sqrt(y.length)
            * Arrays.stream(y).map(each -> Math.pow(each - mean, 3)).sum()
            / Math.pow(Arrays.stream(y).map(each -> Math.pow(each - mean, 2)).sum(), 1.5);
    Page checks = page.section("checks");

    assertThat(checks.charts("density"))
        .filteredOn(chart -> chart.get("tone").getAsString().equals("bad"))
        .singleElement()
        .satisfies(
            chart ->
                assertThat(chart.get("mark").getAsDouble()).isCloseTo(skewness, within(1e-12)));
    assertThat(checks.table())
        .hasSameSizeAs(Csv.read(out.resolve("checks.csv")))
        .anyMatch(
            row ->
                row.get("Statistic").equals("skewness")
                    && row.get("Response").equals("y2:1")
                    && row.get("Result").equals("failed"));
  }

  @Test
  void statesTheModelAsUsed() {
    assertThat(page.section("model").text())
        .contains(
            "Seed77",
            "4 chains of 600 draws after 100 warm-up sweeps, one sweep in 3 kept",
            "Prior on Deltahuang-wand",
            "Samplesample.csv, SHA-256 ")
        .doesNotContain(out.getParent().toString());
    List<Csv> parameters = Csv.read(out.resolve("parameters.csv"));
    List<Map<String, String>> shown = page.section("parameters").rows();
    assertThat(shown).hasSameSizeAs(parameters);
    for (int i = 0; i < shown.size(); i++) {
      assertThat(shown.get(i).get("Parameter")).isEqualTo(parameters.get(i).text("variable"));
      assertShows(shown.get(i).get("Mean"), parameters.get(i).number("mean"));
      assertShows(
          shown.get(i).get("90% interval").split(" to ", -1)[1], parameters.get(i).number("q95"));
      assertShows(shown.get(i).get("R-hat"), parameters.get(i).number("rhat"));
    }
  }
}
