package dev.canvass.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Columns;
import dev.canvass.support.Country;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Unsampled areas on a very wide log scale, whose posterior means a few draws decide. */
final class MedianEstimatesTest {
  private final Country country = new Country(1, shape -> shape.areas = 20);
  @TempDir Path folder;
  private Run run;

  private List<Csv> fit(String model, String tables) throws IOException {
    Columns wild = country.sample.with("y", row -> Math.exp(row % 4 * 5));
    wild.with("se", row -> wild.number("y", row) / 5).write(folder.resolve("sample.csv"));
    country.frame.write(folder.resolve("frame.csv"));
    Path file =
        Files.writeString(
            folder.resolve("model.toml"),
            """
            formula = "y ~ x + (1 | area)"
            sample = "sample.csv"
            model = "%s"
            [population]
            file = "frame.csv"
            count = "size"
            [response.y]
            standard_error = "se"
            transform = "log"
            [[estimate]]
            statistic = "total"
            by = "area"
            %s
            """
                .formatted(model, tables));
    run =
        Run.canvass(
            "fit",
            file,
            "--out",
            folder.resolve("out"),
            "--draws",
            400,
            "--chains",
            2,
            "--warmup",
            100,
            "--thin",
            1);
    assertThat(folder.resolve("out/estimates.csv")).as(run.err()).exists();
    return Csv.read(folder.resolve("out/estimates.csv"));
  }

  private static boolean isInside(Csv row) {
    return row.number("lower") <= row.number("estimate")
        && row.number("estimate") <= row.number("upper");
  }

  @Test
  void asWrittenKeepsTheMeanAndWarns() throws IOException {
    assertThat(fit("as-written", "")).anyMatch(row -> !isInside(row));
    assertThat(run.err()).contains("dominate");
  }

  @Test
  void anAdaptiveFitGivesTheMedianAndSaysSo() throws IOException {
    List<Csv> rows = fit("adaptive", "");
    assertThat(rows).allMatch(MedianEstimatesTest::isInside);
    List<Csv> medians =
        rows.stream().filter(row -> row.number("estimate") == row.number("median")).toList();
    assertThat(medians)
        .anyMatch(row -> row.text("domain").equals("A9"))
        .noneMatch(row -> row.text("domain").equals("A0"));
    for (Csv row : medians) {
      assertThat((row.number("upper") - row.number("lower")) / row.number("sd"))
          .isCloseTo(3.92, within(1e-3));
    }
    assertThat(run.out())
        .contains("mean of %d of the %d estimates".formatted(medians.size(), rows.size()));
    assertThat(run.err()).doesNotContain("dominate");
    assertThat(Files.readString(folder.resolve("out/report.html")))
        .contains("the estimate is the posterior median");
  }

  @Test
  void benchmarkedEstimatesStillAddUp() throws IOException {
    List<Csv> rows =
        fit("adaptive", "[[benchmark]]\nstatistic = 'total'\nby = 'area'\ntarget = 1e8");
    assertThat(rows).allMatch(MedianEstimatesTest::isInside);
    assertThat(
            rows.stream()
                    .filter(row -> !row.text("domain").isEmpty())
                    .mapToDouble(row -> row.number("estimate"))
                    .sum()
                / 1e8)
        .isCloseTo(1, within(1e-6));
  }
}
