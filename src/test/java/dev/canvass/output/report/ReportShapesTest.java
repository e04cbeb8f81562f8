package dev.canvass.output.report;

import static dev.canvass.output.report.Page.numbers;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Project;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports of unusual and of very large fits. */
final class ReportShapesTest {
  @TempDir Path folder;

  @Test
  void unconvergedChainsAreFlaggedAndGetNoHeadline() throws IOException {
    Simulation simulation = new Simulation(design -> design.responses = 1);
    Path model = simulation.write(folder, simulation.sample(simulation.values(1)), "");
    Page page = Page.read(Page.fit(model, "--draws", 20, "--thin", 1, "--threads", 1));
    assertThat(page.all("title").get(0).text()).startsWith("Do not publish");
    assertThat(page.all("main").get(0).text())
        .startsWith("Do not publish: the calculation has not settled");
    assertThat(page.section("findings").text())
        .contains("None are stated")
        .doesNotContainPattern("\\d");
    assertThat(page.section("estimates").table())
        .hasSize(3)
        .allMatch(row -> row.get("Caution").equals("not converged"));
    assertThat(
            Page.read(Page.fit(model, "--draws", 20, "--thin", 1, "--threads", 3))
                .all("main")
                .equals(page.all("main")))
        .as("threads change no byte")
        .isTrue();
  }

  @Test
  void withoutAPopulationOrOccasionsTheParametersLead() throws IOException {
    Simulation simulation = new Simulation(design -> design.occasions = 1);
    simulation
        .sample(Simulation.map(simulation.values(1), Math::exp))
        .withCell("x", 2, "")
        .write(folder.resolve("sample.csv"));
    Path model =
        Files.writeString(
            folder.resolve("model.toml"),
"""
formula = 'y1 ~ x + (1 | cluster)'
sample = 'sample.csv'
[response.y1]
transform = 'box-cox'
""");
    Page page = Page.read(Page.fit(model));
    assertThat(page.sections())
        .containsExactly(
            "findings", "evidence", "parameters", "residuals", "convergence", "checks", "model");
    assertThat(page.all("h1").get(0).text()).isEqualTo("y1");
    assertThat(page.text())
        .containsSubsequence(
            "warning",
            "no estimates",
            "no [population]",
            "Parameters",
            "Prior on lambda of y1uniform on [0, 3]");
  }

  @Test
  void aFullyEnumeratedPopulationIsExactAndHasNoDensity() throws IOException {
    Simulation simulation =
        new Simulation(
            design -> {
              design.occasions = 1;
              design.clusters = 30;
              design.sampledUnits = 20;
            });
    Columns sample = simulation.sample(simulation.values(1));
    Page page =
        Page.read(
            Page.fit(
                simulation.write(
                    folder, sample, "[[estimate]]\nstatistic = 'gini'\nby = 'group'")));
    List<Map<String, String>> rows = page.section("estimates").rows();
    assertThat(rows).hasSize(4).allMatch(row -> row.get("95% interval").equals("exact"));
    Page.assertShows(
        rows.get(0).get("Estimate"),
        IntStream.range(0, sample.rows())
            .mapToDouble(row -> sample.number("y1", row))
            .average()
            .orElseThrow());
    assertThat(page.section("densities").charts("density")).isEmpty();
    assertThat(page.section("densities").text()).contains("in every draw").doesNotContain("shaded");
    assertThat(page.section("convergence").text()).doesNotContain("mean[", "gini[");
  }

  @Test
  void manyResponsesSayWhatIsLeftOut() throws IOException {
    Simulation simulation = new Simulation(design -> design.responses = 9);
    String requests =
"""
[[estimate]]
statistic = 'mean'
by = 'group'
[[estimate]]
statistic = 'total'
by = 'group'
""";
    Page page =
        Page.read(
            Page.fit(simulation.write(folder, simulation.sample(simulation.values(1)), requests)));
    assertThat(page.section("estimates").rows()).hasSize(54);
    assertThat(page.charts("normal")).hasSize(9);
    assertThat(page.section("checks").table())
        .hasSize(Csv.read(folder.resolve("out/checks.csv")).size());
    assertThat(page.text())
        .contains(
            "y1 and 8 other responses",
            "too many means",
            "The first 24 of 36",
            "first 48 of 54",
            "16 most surprising");
  }

  @Test
  void anAdaptiveFitsReportShowsItsTables() throws IOException {
    Project project =
        new Project(
                folder,
                design -> design.fixed = "x",
                "[[estimate]]\nstatistic = 'mean'\nby = 'group'")
            .adaptive();
    Path out = Page.fit(project.model);
    Page page = Page.read(out);
    assertThat(page.section("estimates").rows()).hasSize(6);
    Page.assertShows(
        page.section("estimates").rows().get(0).get("Estimate"),
        Csv.read(out.resolve("estimates.csv")).get(0).number("estimate"));
    assertThat(page.section("checks").table()).hasSize(Csv.read(out.resolve("checks.csv")).size());
    assertThat(page.all("main").get(0).text()).doesNotContain("NaN");
  }

  @Test
  void heavyTailsAreFlaggedThoughNoMomentShowsThem() throws IOException {
    RandomGenerator random = Simulation.random(2);
    // Pairs of opposite values keep the mean and the skewness at 0.
    List<List<Object>> rows = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      double y = i % 40 == 0 ? 6 : random.nextGaussian();
      rows.add(List.of(i % 30, y));
      rows.add(List.of(random.nextInt(30), -y));
    }
    Columns.of(List.of("k", "y"), rows).write(folder.resolve("sample.csv"));
    Path model =
        Files.writeString(
            folder.resolve("model.toml"), "formula = 'y ~ (1 | k)'\nsample = 'sample.csv'");
    assertThat(Page.read(Page.fit(model)).text())
        .contains("The model fails", "16 of 600", "16 are outliers");
  }

  @Test
  void aMeanThatAFewDrawsDominateIsMarkedAndGetsItsMedian() throws IOException {
    Simulation simulation = new Simulation(design -> design.responses = 1);
    Columns sample = simulation.sample(Simulation.map(simulation.values(1), t -> Math.exp(6 * t)));
    Path out =
        Page.fit(
            simulation.write(folder, sample, "[response.y1]\ntransform = 'log'"),
            "--draws",
            500,
            "--thin",
            2);
    Page estimates = Page.read(out).section("estimates");
    assertThat(estimates.table())
        .allMatch(row -> row.get("Caution").equals("unreliable, unstable"));
    Page.assertShows(
        estimates.table().get(0).get("Median"),
        Csv.read(out.resolve("estimates.csv")).get(0).number("median"));
    assertThat(Page.read(out).section("findings").all("strong")).as("headlines").isEmpty();
  }

  @Test
  void overflowingDrawsAreNamedAndNotDrawn() throws IOException {
    Simulation simulation = new Simulation(design -> design.responses = 1);
    Columns sample =
        simulation.sample(
            Simulation.map(
                simulation.values(1), t -> Math.exp(Math.max(-340, Math.min(340, 150 * t)))));
    Page page =
        Page.read(Page.fit(simulation.write(folder, sample, "[response.y1]\ntransform = 'log'")));
    assertThat(page.all("main").get(0).text()).startsWith("Do not publish").doesNotContain("NaN");
    assertThat(page.section("densities").text()).contains("so it has no density");
  }

  @Test
  void labelsStayTextInMarkupAndInData() throws IOException {
    Page page = Page.read(Page.fit(Page.awkwardModel(folder)));
    assertThat(page.all("main").get(0).markup())
        .doesNotContain("<b ", "<img", "<i>", "<!--", "\u2028\"");
    assertThat(page.section("domains").table().stream().map(row -> row.get("<i>by")))
        .containsExactlyInAnyOrderElementsOf(Page.AWKWARD);
    assertThat(
            page.charts("domains").get(0).getAsJsonArray("labels").asList().stream()
                .map(label -> label.getAsString()))
        .containsExactlyInAnyOrderElementsOf(Page.AWKWARD);
  }

  @Test
  @Tag("thorough")
  void aHundredThousandUnitsInThreeThousandDomainsStaySmallAndKeepTheirExtremes()
      throws IOException {
    RandomGenerator random = Simulation.random(5);
    double[] effects = DoubleStream.generate(random::nextGaussian).limit(3000).toArray();
    Columns.of(
            List.of("area", "y"),
            IntStream.range(0, 100_000)
                .mapToObj(
                    i -> List.of("District " + i % 3000, effects[i % 3000] + random.nextGaussian()))
                .toList())
        .write(folder.resolve("sample.csv"));
    Columns.of(
            List.of("area", "size"),
            IntStream.range(0, 3000).mapToObj(k -> List.of("District " + k, 500)).toList())
        .write(folder.resolve("frame.csv"));
    String model =
        """
        formula = 'y ~ 1 + (1 | area)'
        sample = 'sample.csv'
        population = { file = 'frame.csv', count = 'size' }
        estimate = [{ statistic = 'mean', by = 'area' }, { statistic = 'total', by = 'area' }]
        """;
    Path out =
        Page.fit(
            Files.writeString(folder.resolve("model.toml"), model),
            "--chains",
            2,
            "--draws",
            15,
            "--thin",
            1);
    Page page = Page.read(out);
    assertThat(Files.size(out.resolve("report.html"))).isLessThan(10_000_000);

    double[] outliers =
        Csv.read(out.resolve("residuals.csv")).stream()
            .mapToDouble(row -> row.number("residual"))
            .filter(r -> Math.abs(r) > 3)
            .sorted()
            .toArray();
    double[] scattered = numbers(page.charts("residuals").get(0).get("residual"));
    assertThat(outliers).hasSizeGreaterThan(200);
    assertThat(Arrays.stream(scattered).filter(r -> Math.abs(r) <= 3)).hasSize(4000);
    assertThat(Arrays.stream(scattered).filter(r -> Math.abs(r) > 3)).isNotEmpty();
    double[] plotted = numbers(page.charts("normal").get(0).get("residual"));
    assertThat(outliers)
        .satisfies(
            all ->
                assertThat(Arrays.stream(all))
                    .allMatch(r -> Arrays.stream(plotted).anyMatch(p -> Math.abs(p - r) < 1e-3)));
    assertThat(page.section("residuals").text())
        .contains("100,000 values", "only 4,000 of the rest");

    Page panel = page.section("domains").all("article").get(0);
    JsonObject chart = panel.charts("domains").get(0);
    double[] means =
        Csv.read(out.resolve("estimates.csv")).stream()
            .filter(row -> row.text("statistic").equals("mean") && !row.text("by").isEmpty())
            .mapToDouble(row -> -row.number("estimate"))
            .sorted()
            .map(negated -> -negated)
            .toArray();
    assertThat(numbers(chart.get("estimate")))
        .hasSize(60)
        .startsWith(Arrays.copyOf(means, 30))
        .endsWith(Arrays.copyOfRange(means, 2970, 3000));
    assertThat(page.charts("domains").get(1).get("overall").isJsonNull())
        .as("no line at the population's total")
        .isTrue();
    assertThat(panel.table().stream().map(row -> row.get("area")))
        .hasSize(3000)
        .startsWith("District 0", "District 1", "District 2");
    assertThat(panel.text())
        .contains("3,000 domains", "only the 30 highest and the 30 lowest are drawn");
  }
}
