package dev.canvass.design;

import static dev.canvass.design.DirectRun.assertCell;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Strata and domains with too little sample for the usual variance, worked by hand. */
final class ThinSampleTest {
  /** The villages' weighted totals are 8 and 12 in stratum a, and 40 in b. */
  private static final Columns SAMPLE =
      Columns.of(
          List.of("stratum", "village", "villages", "w", "y", "domain"),
          List.of(
              List.of("a", 1, 4, 2, 1, "p"),
              List.of("a", 1, 4, 2, 3, "p"),
              List.of("a", 2, 4, 2, 6, "q"),
              List.of("b", 1, 5, 5, 8, "q")));

  private static final String MODEL =
      """
      formula = "y ~ 1"
      weight = "w"
      report.least_respondents = 1
      [[estimate]]
      statistic = ["mean", "total", "gini", "quintile-share-ratio"]
      by = "domain"
      [design]
      strata = "stratum"
      psu = "village"
      """;

  @TempDir private Path folder;

  @Test
  void aLoneUnitDeviatesFromTheMeanOfAllUnits() {
    Run run = DirectRun.on(folder, SAMPLE, MODEL);
    assertThat(run.err()).contains("Only one unit was drawn from 1 of the strata: \"b\"", "Merge");
    assertCell(DirectRun.rows(run), "y total", "direct_se", Math.sqrt(2 * (4 + 4) + 20 * 20));
    assertCell(
        DirectRun.rows(DirectRun.on(folder, SAMPLE, MODEL + "fpc = 'villages'")),
        "y total",
        "direct_se",
        Math.sqrt(0.5 * 2 * (4 + 4) + 0.8 * 20 * 20));
  }

  @Test
  void aUnitThatWasCertainAddsNoVariance() {
    Run run = DirectRun.on(folder, SAMPLE.withCell("villages", 3, 1), MODEL + "fpc = 'villages'");
    assertThat(run.err()).isEmpty();
    assertCell(DirectRun.rows(run), "y total", "direct_se", Math.sqrt(0.5 * 2 * (4 + 4)));
  }

  @Test
  void aMeanFromOneSamplingUnitHasNoStandardError() {
    Columns replicated =
        SAMPLE
            .with("repw1", row -> SAMPLE.number("w", row) * (row < 2 ? 1.5 : 0.5))
            .with("repw2", row -> SAMPLE.number("w", row) * (row < 3 ? 0.5 : 1.5));
    String replicates =
        MODEL.substring(0, MODEL.indexOf("strata")) + "replicates = 'repw'\nreplicate_scale = 2";
    for (String model : List.of(MODEL, replicates)) {
      Map<String, Csv> rows = DirectRun.rows(DirectRun.on(folder, replicated, model));
      assertCell(rows, "y mean domain p", "direct", 2);
      assertCell(rows, "y mean domain p", "direct_se", Double.NaN);
      assertThat(rows.get("y mean domain p").text("unreliable")).isEqualTo("TRUE");
      assertThat(rows.get("y total domain p").number("direct_se")).isPositive();
      assertThat(rows.get("y mean domain q").number("direct_se")).isPositive();
    }
  }

  @Test
  void fifthsThatHoldOnlyTheExtremesGiveNoStandardError() {
    Map<String, Csv> rows = DirectRun.rows(DirectRun.on(folder, SAMPLE, MODEL));
    assertCell(rows, "y quintile-share-ratio domain q", "direct", 8.0 / 6);
    assertCell(rows, "y quintile-share-ratio domain q", "direct_se", Double.NaN);
  }

  @Test
  void equalAnswersGiveAnErrorOfExactlyZeroAndNoAreaLevelEstimate() {
    Columns alike =
        SAMPLE.with("y", row -> 0.1).with("w", row -> 1.3 + 0.7 * row).with("domain", row -> "p");
    Map<String, Csv> rows = DirectRun.rows(DirectRun.on(folder, alike, MODEL));
    for (String name : List.of("y mean", "y gini", "y quintile-share-ratio")) {
      assertThat(rows.get(name).number("direct_se")).as(name).isZero();
      assertThat(rows.get(name).text("unreliable")).as(name).isEqualTo("TRUE");
    }
    Run areas = DirectRun.on(folder, alike, MODEL, "--areas", "domain").succeeded();
    assertThat(areas.err()).contains("is left empty", "mean[y,domain=p]");
    assertThat(Csv.parse(areas.out()).get(0).text("y")).isEmpty();
  }
}
