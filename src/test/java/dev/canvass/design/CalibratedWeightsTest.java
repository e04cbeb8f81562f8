package dev.canvass.design;

import static dev.canvass.design.DirectRun.assertCell;
import static dev.canvass.design.DirectRun.assertSame;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.BenchmarkTarget;
import dev.canvass.Design;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.multilevel.R;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Weights that were calibrated, against R's survey::calibrate. */
final class CalibratedWeightsTest {
  /**
   * The weights are declared as calibrated to their own totals. Each year has its own variables,
   * and a change is a contrast of totals over both years' rows.
   */
  private static final String SCRIPT =
      """
      suppressMessages(library(survey)); a <- commandArgs(TRUE); d <- read.csv(a[1])
      plain <- eval(parse(text = a[2])); f <- ~ 0 + factor(year) + factor(year):(sex + band + x)
      design <- calibrate(plain, f, colSums(model.matrix(f, d) * d$w), compress = FALSE)
      terms <- function(inside) { y <- ifelse(is.na(d$y), 0, d$y); has <- inside & !is.na(d$y); z <- cbind(y, 1, d$x) * has; z <- cbind(z * (d$year == 1), z * (d$year == 2)); colnames(z) <- c("y1", "n1", "x1", "y2", "n2", "x2"); z }
      forms <- expression(y1 / n1, y2, y2 / x2, y2 / n2 - y1 / n1, y2 - y1)
      one <- function(z, form) if (inherits(design, "svyrep.design")) withReplicates(design, function(w, data) eval(form, as.list(colSums(z * w)))) else svycontrast(svytotal(z, design), list(form))
      rows <- function(inside, label) { found <- lapply(forms, function(form) one(terms(inside), call("(", form))); data.frame(name = paste0(c("y mean", "y total", "y ratio x", "y mean", "y total"), label, c(" 1", " 2", " 2", " 1 2", " 1 2")), estimate = sapply(found, function(x) unname(coef(x))), se = sapply(found, function(x) c(SE(x)))) }
      result <- rbind(rows(TRUE, ""), rows(d$part == "p", " part p"), rows(d$part == "q", " part q"))
      """;

  private static final String MODEL =
      "formula = 'cbind(y, x) ~ 1'; weight = 'w'; occasion = 'year'; unit = 'id'; [[estimate]];"
          + " statistic = ['mean', 'total', 'ratio']; denominator = 'x'; by = 'part'; [design];"
          + " calibrated = '~ sex + band + x'; ";

  private static final Columns PANEL = panel();

  @TempDir private Path folder;

  /** The same persons in two years, of whom some do not answer. */
  private static Columns panel() {
    Columns one = VillageSample.of(4, 1);
    int count = one.rows();
    Columns both = one.select(IntStream.range(0, 2 * count).map(row -> row % count).toArray());
    RandomGenerator random = Simulation.random(5);
    return VillageSample.withJackknife(
        both.with("year", row -> 1 + row / count)
            .with("part", row -> row % count % 7 < 3 ? "p" : "q")
            .with("w", row -> both.number("w", row) + random.nextDouble(4))
            .with("y", row -> row % 11 == 0 ? "" : both.number("y", row) + random.nextGaussian()));
  }

  @Tag("thorough")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          strata = 'stratum' | svydesign(~id, strata = ~stratum, weights = ~w, data = d)
          strata = 'stratum'; psu = ['village', 'household']; fpc = ['villages', 'homes'] | svydesign(~village + household, strata = ~stratum, fpc = ~villages + homes, weights = ~w, data = d)
          replicates = '^repw'; replicate_scale = 0.75 | svrepdesign(data = d, repweights = '^repw', weights = ~w, type = 'other', scale = 0.75, rscales = 1, mse = FALSE)
          """)
  void estimatesMatchR(String design, String inR) {
    Needs.r("survey");
    Map<String, Csv> rows = DirectRun.rows(folder, PANEL, MODEL + design);
    List<Csv> expected = R.table(SCRIPT, folder.resolve("sample.csv"), inR);
    assertThat(expected).hasSize(15);
    for (Csv row : expected) {
      assertCell(rows, row.text("name"), "direct", row.number("estimate"));
      assertCell(rows, row.text("name"), "direct_se", row.number("se"));
    }
  }

  /** R's own example, in which calibration multiplies the weights by 0.4 to 1.8. */
  @Tag("thorough")
  @Test
  void weightsThatWereEqualBeforeMatchRExactly() {
    Needs.r("survey");
    Path sample = folder.resolve("schools.csv");
    List<Csv> expected =
        R.table(
            """
            suppressMessages(library(survey)); data(api); f <- ~ stype + api99
            design <- calibrate(svydesign(~dnum, weights = ~pw, fpc = ~fpc, data = apiclus1), f, colSums(model.matrix(f, apipop)))
            write.csv(transform(apiclus1, w = weights(design)), commandArgs(TRUE), row.names = FALSE)
            result <- data.frame(name = paste("api00 mean", c("awards No", "awards Yes")), se = SE(svyby(~api00, ~awards, design, svymean)))
            """,
            sample);
    String model =
        "formula = 'api00 ~ 1'; weight = 'w'; [[estimate]]; statistic = 'mean'; by = 'awards';"
            + " [design]; psu = 'dnum'; fpc = 'fpc'; calibrated = '~ stype + api99'";
    Map<String, Csv> rows = DirectRun.rows(DirectRun.on(sample, model.replace("; ", "\n")));
    assertThat(expected).hasSize(2);
    expected.forEach(row -> assertCell(rows, row.text("name"), "direct_se", row.number("se")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"psu = 'village'", "replicates = '^repw'; replicate_scale = 0.75"})
  void aCalibratedTotalIsExact(String design) {
    Map<String, Csv> rows = DirectRun.rows(folder, PANEL, MODEL + design);
    for (String name : List.of("x total 1", "x mean 2", "x total 1 2")) {
      assertThat(rows.get(name).number("direct_se")).as(name).isZero();
    }
    assertThat(rows.get("x total part p 1").number("direct_se")).isPositive();
  }

  @Test
  void theVariablesCodingDoesNotMatter() {
    Columns recoded =
        PANEL
            .with("far", row -> 1e7 + PANEL.number("x", row))
            .with("male", row -> PANEL.text("sex", row).equals("m") ? 1e-6 : 0);
    String model = MODEL + "psu = 'village'";
    assertSame(
        DirectRun.rows(folder, recoded, model.replace("band + x", "male + far + band + x")),
        DirectRun.rows(folder, PANEL, model));
  }

  /** The response follows x, which the model leaves out and the weights hold fixed. */
  @Test
  void aBenchmarkOfAWeightedFitTakesTheCalibratedError() {
    Columns sample = VillageSample.of(6, 1);
    Columns following = sample.with("y", row -> sample.number("x", row) + row % 3);
    Columns cells = sample.counted("village").with("count", row -> 150);
    List<Estimate> found = new ArrayList<>();
    for (Design design : List.of(Design.of(), Design.of().calibrated("~ x"))) {
      found.add(
          Survey.of("y ~ 1 + (1 | village)", following.data())
              .weight("w")
              .design(design.weightedFit())
              .population(Frame.cells(cells.data(), "count"))
              .benchmark(Statistic.mean().by("village"), BenchmarkTarget.direct())
              .chains(1)
              .warmup(50)
              .draws(400)
              .thin(1)
              .fit()
              .estimate("mean[y]"));
    }
    assertThat(found.get(1).directStandardError())
        .isLessThan(found.get(0).directStandardError() / 5);
    for (Estimate mean : found) {
      Stochastic.assertNear(
          "sd", mean.sd() / mean.directStandardError(), 1, 1 / Math.sqrt(2 * 400));
    }
  }
}
