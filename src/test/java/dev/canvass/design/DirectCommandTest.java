package dev.canvass.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code canvass direct} beside a fit, and before one. */
final class DirectCommandTest {
  @TempDir private Path folder;

  @Test
  void aFitHasTheSameDirectEstimates() throws IOException {
    Project project =
        new Project(
            folder,
            design -> design.missing = true,
            """
            [design]
            strata = "stratum"
            psu = "cluster"
            fpc = "clusters"
            [[estimate]]
            statistic = ["mean", "total", "ratio", "quantile", "gini", "quintile-share-ratio", "poverty-gap"]
            denominator = "y2"
            probability = 0.25
            threshold = [12, { median = 0.99 }]
            by = "group"
            """);
    Columns sample = project.sample;
    project
        .editModel("unit =", "weight = \"w\"\nunit =")
        .withSample(
            sample
                .with("w", row -> 2 + row * 7 % 11)
                .with("stratum", row -> sample.number("cluster", row) % 2)
                .with("clusters", row -> 100));
    project.fit("--warmup", 20, "--draws", 10, "--thin", 1);
    List<Csv> fitted = project.table("estimates.csv");
    Map<String, Csv> direct = DirectRun.rows(Run.canvass("direct", project.model));
    assertThat(fitted.stream().map(DirectRun::name))
        .hasSizeGreaterThan(100)
        .containsExactlyInAnyOrderElementsOf(direct.keySet());
    for (Csv row : fitted) {
      for (String column : List.of("direct", "direct_se", "sample_size")) {
        DirectRun.assertCell(direct, DirectRun.name(row), column, row.number(column));
      }
      assertThat(row.number("direct_se")).as(DirectRun.name(row)).isPositive();
    }
  }

  @Test
  void unitsDrawnDirectlyNeedADesignThatSaysSo() throws IOException {
    Path source = Needs.shared("faults/units-drawn-directly");
    for (String name : List.of("model.toml", "sample.csv", "population.csv")) {
      Files.copy(source.resolve(name), folder.resolve(name));
    }
    Path model = folder.resolve("model.toml");
    Run assumed = Run.canvass("direct", model);
    assertThat(assumed.err()).contains("There is no [design]", "sampling units (CT)");
    assertThat(DirectRun.rows(assumed).get("H00P01 total").number("direct_se"))
        .isCloseTo(276_857, within(0.5));
    Files.writeString(model, Files.readString(model) + "\n[design]\n");
    assertThat(DirectRun.rows(Run.canvass("direct", model)).get("H00P01 total").number("direct_se"))
        .isCloseTo(120_243, within(0.5));
  }

  @Test
  void anAreaLevelModelTakesTheAreasUnchanged() throws IOException {
    Path source = Needs.shared("cases/diabetes");
    Run areas =
        DirectRun.on(
            Files.copy(source.resolve("respondents.csv"), folder.resolve("respondents.csv")),
            "formula = 'diabetes ~ 1'\nweight = 'weight'\ndesign.strata = 'stratum'",
            "--areas",
            "area");
    Files.writeString(folder.resolve("areas.csv"), areas.succeeded().out());
    Map<String, Double> residents =
        Csv.read(source.resolve("frame.csv")).stream()
            .collect(
                Collectors.toMap(
                    row -> row.text("area"), row -> row.number("residents"), Double::sum));
    Columns.of(
            List.of("area", "residents"),
            residents.keySet().stream()
                .sorted()
                .map(area -> List.of(area, residents.get(area)))
                .toList())
        .write(folder.resolve("residents.csv"));
    Path model =
        Files.writeString(
            folder.resolve("areas.toml"),
            """
            formula = "diabetes ~ 1 + (1 | area)"
            sample = "areas.csv"
            model = "as-written"
            population = { file = "residents.csv", count = "residents" }
            response.diabetes = { standard_error = "diabetes_se", transform = "logit" }
            [[estimate]]
            statistic = "mean"
            by = "area"
            """);
    Run.canvass("fit", model, "--out", folder.resolve("out")).succeeded();
    Map<String, Csv> fitted =
        Csv.read(folder.resolve("out/estimates.csv")).stream()
            .collect(Collectors.toMap(row -> row.text("domain"), row -> row));
    List<Csv> given = Csv.parse(areas.out());
    assertThat(given).hasSize(48);
    for (Csv area : given) {
      DirectRun.assertCell(fitted, area.text("area"), "direct", area.number("diabetes"));
      DirectRun.assertCell(fitted, area.text("area"), "direct_se", area.number("diabetes_se"));
    }
    assertThat(given.stream().mapToDouble(area -> fitted.get(area.text("area")).number("sd")).sum())
        .isLessThan(given.stream().mapToDouble(area -> area.number("diabetes_se")).sum());
  }

  @Test
  void crossedAreasHaveARowForEachOccasionAndAColumnForEachStatistic() {
    Columns sample =
        Columns.of(List.of("y"), IntStream.range(0, 40).mapToObj(row -> List.of(row)).toList())
            .with("state", row -> row % 2 == 0 ? "North: coast" : "South")
            .with("sex", row -> row / 2 % 2)
            .with("year", row -> 2020 + row / 4 % 2);
    String model =
        """
        formula = "y ~ 1"
        occasion = "year"
        [design]
        [[estimate]]
        statistic = ["mean", "share-below"]
        threshold = 15.5
        by = ["sex", "state"]
        """;
    List<Csv> rows =
        Csv.parse(DirectRun.on(folder, sample, model, "--areas", "state,sex").succeeded().out());
    assertThat(rows).hasSize(8);
    Csv first = rows.get(0);
    assertThat(first.cells().keySet())
        .containsExactly(
            "state", "sex", "year", "y", "y_se", "y_share_below_15.5", "y_share_below_15.5_se");
    assertThat(first.cells().values()).startsWith("North: coast", "0", "2020", "16");
    assertThat(first.number("y_share_below_15.5")).isEqualTo(0.4);
  }
}
