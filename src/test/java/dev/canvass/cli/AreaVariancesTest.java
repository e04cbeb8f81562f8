package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.SurveyFit;
import dev.canvass.support.AreaSamples;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Area-level fits whose sampling variances are modelled, from files to results. */
final class AreaVariancesTest {
  private static final String POPULATION =
      """
      [population]
      file = "frame.csv"
      count = "size"
      [[estimate]]
      statistic = "mean"
      by = "area"
      """;

  private final AreaSamples areas = new AreaSamples(1, shape -> shape.level = -2.4);
  private final Columns sample = areas.sample.where(row -> row < 36);
  @TempDir Path folder;

  private Run fit(String out, String formula, String tables, Columns rows) throws IOException {
    rows.write(folder.resolve("sample.csv"));
    areas.frame.where(row -> row < 39).write(folder.resolve("frame.csv"));
    Files.writeString(
        folder.resolve("model.toml"),
        "formula = '%s'\nsample = 'sample.csv'\n%s".formatted(formula, tables));
    return Run.canvass(
        "fit",
        folder.resolve("model.toml"),
        "--out",
        folder.resolve(out),
        "--draws",
        100,
        "--warmup",
        50,
        "--chains",
        2);
  }

  private static String response(String name, String transform) {
    return "[response.%s]\ntransform = '%s'\nstandard_error = 'se'\n".formatted(name, transform);
  }

  private Run estimate(String from) {
    return Run.canvass(
        "estimate",
        folder.resolve(from),
        folder.resolve("model.toml"),
        "--out",
        folder.resolve("again"));
  }

  private Map<String, Csv> estimates(String out) {
    return Csv.read(folder.resolve(out).resolve("estimates.csv")).stream()
        .filter(row -> row.text("response").equals("y"))
        .collect(Collectors.toMap(row -> row.text("domain"), row -> row));
  }

  /** The sizes and the priors differ a little, so the two fits are close and not the same. */
  @Test
  void sharesAreEstimatedAsTheirCountsWouldBe() {
    SurveyFit shares = areas.ofEstimates(areas.sample).chains(2).warmup(100).draws(500).fit();
    SurveyFit counts = areas.ofCounts().asWritten().chains(2).warmup(100).draws(500).fit();
    double squares = 0;
    double logRatios = 0;
    for (Estimate share : shares.estimates()) {
      Estimate count = counts.estimate(share.name().replace("[y", "[k"));
      squares += Math.pow((share.estimate() - count.estimate()) / count.sd(), 2);
      logRatios += Math.log(share.sd() / count.sd());
    }
    assertThat(Math.sqrt(squares / shares.estimates().size())).isLessThan(0.2);
    assertThat(logRatios / shares.estimates().size()).isCloseTo(0, within(0.1));
    assertThat(shares.passedChecks()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"logit", "log"})
  void estimatesAtTheEndsAreFittedAndStored(String transform) throws IOException {
    Columns rows =
        sample
            .withCell("y", 0, 0)
            .withCell("se", 0, "NA")
            .withCell("y", 1, 0)
            .withCell("se", 1, 1e-18)
            .withCell("y", 2, 0.2)
            .withCell("se", 2, 1e-7)
            .withCell("y", 3, 0)
            .withCell("se", 3, 0.04);
    long zeros = IntStream.range(0, rows.rows()).filter(row -> rows.number("y", row) == 0).count();
    Run run =
        fit(
            "out",
            "y ~ x + (1 | area)",
            response("y", transform)
                + POPULATION
                + "[[benchmark]]\nstatistic = 'mean'\nby = 'area'\ntarget = 0.12",
            rows);
    assertThat(run.out())
        .as(run.err())
        .contains("effective sample size", "come from the others': " + (zeros - 1));
    assertThat(run.err()).doesNotContain("predicted from the others");
    Map<String, Csv> first = estimates("out");
    assertThat(first.get("A0").number("sample_size")).isEqualTo(1);
    assertThat(first.get("A0").number("direct")).isZero();
    assertThat(first.get("A0").number("shrinkage")).isBetween(0.2, 1.0);
    assertThat(first.get("A2").number("unadjusted")).isCloseTo(0.2, within(1e-4));
    assertThat(first.get("A2").number("shrinkage")).isLessThan(1e-4);
    assertThat(estimate("out").out()).contains("effective sample size");
    assertThat(estimates("again")).isEqualTo(first);
  }

  @Test
  void deletedResidualsAreOnTheSharesScaleBesideAnotherResponse() throws IOException {
    Columns rows =
        sample
            .with("z", row -> areas.country.sample.number("y", row))
            .with("s", row -> 0.3)
            .withCell("y", 4, "");
    Run run =
        fit(
            "out",
            "cbind(y, z) ~ x + (1 | area)",
            response("y", "logit") + "[response.z]\nstandard_error = 's'\n" + POPULATION,
            rows);
    List<Csv> residuals =
        Csv.read(folder.resolve("out/residuals.csv")).stream()
            .filter(row -> row.text("response").equals("y"))
            .toList();
    assertThat(residuals)
        .as(run.err())
        .hasSize(35)
        .allMatch(row -> Math.abs(row.number("residual")) < 4);
    assertThat(residuals)
        .allMatch(row -> row.number("predictor") > 0 && row.number("predictor") < 0.5);
  }

  @Test
  void twoFormulasCanBeCompared() throws IOException {
    fit("with", "y ~ x + (1 | area)", response("y", "logit") + POPULATION, sample);
    fit("without", "y ~ 1 + (1 | area)", response("y", "logit") + POPULATION, sample);
    Run run = Run.canvass("compare", folder.resolve("without"), folder.resolve("with"));
    assertThat(run.status()).as(run.err()).isZero();
  }

  @Test
  void chainsMadeWithoutAPopulationKeepTheirKnownErrors() throws IOException {
    fit("out", "y ~ x + (1 | area)", response("y", "logit"), sample);
    Files.writeString(
        folder.resolve("model.toml"), Files.readString(folder.resolve("model.toml")) + POPULATION);
    Run run = estimate("out");
    assertThat(run.out()).as(run.err()).contains("taken as known", "fit again with the population");
  }

  @Test
  void errorsThatAreProportionalToAmountsStayKnown() throws IOException {
    Columns amounts = sample.with("y", row -> Math.exp(areas.country.sample.number("y", row)));
    Run proportional =
        fit(
            "out",
            "y ~ x + (1 | area)",
            response("y", "log") + POPULATION,
            amounts.with("se", row -> amounts.number("y", row) / 5));
    assertThat(proportional.out())
        .contains("Sample: 36 rows")
        .doesNotContain("Poisson", "taken as known");
    Run ofRates =
        fit(
            "rates",
            "y ~ x + (1 | area)",
            response("y", "log") + POPULATION,
            amounts.with("se", row -> 2 * Math.sqrt(amounts.number("y", row))));
    assertThat(ofRates.out()).contains("Poisson rate");
  }

  /** A count of 400 is nearly normal on the log scale. */
  @Test
  void largeCountsShrinkAsKnownErrorsDo() throws IOException {
    Columns rates = sample.with("y", row -> Math.exp(areas.country.sample.number("y", row)));
    Columns rows = rates.with("se", row -> 0.6 * Math.sqrt(rates.number("y", row)));
    fit(
        "known",
        "y ~ x + (1 | area)",
        "model = 'as-written'\n" + response("y", "log") + POPULATION,
        rows);
    assertThat(fit("out", "y ~ x + (1 | area)", response("y", "log") + POPULATION, rows).out())
        .contains("Poisson rate");
    Map<String, Csv> known = estimates("known");
    double logRatio =
        estimates("out").values().stream()
            .filter(row -> !row.text("shrinkage").isEmpty())
            .mapToDouble(
                row ->
                    Math.log(
                        row.number("shrinkage")
                            / known.get(row.text("domain")).number("shrinkage")))
            .map(Math::abs)
            .average()
            .orElseThrow();
    assertThat(logRatio).isLessThan(0.15);
  }

  @Test
  void zerosAloneAreRefused() throws IOException {
    fit(
            "out",
            "y ~ x + (1 | area)",
            response("y", "logit") + POPULATION,
            sample.with("y", row -> 0).with("se", row -> 0))
        .refused("no usable estimate", "binomial");
  }

  @Test
  void directKeepsAShareOfZero() throws IOException {
    Columns.of(
            List.of("household", "area", "y"),
            IntStream.range(0, 20)
                .mapToObj(i -> List.of(i, i < 10 ? "a" : "b", i < 15 ? 0 : 1))
                .toList())
        .write(folder.resolve("units.csv"));
    Path model =
        Files.writeString(
            folder.resolve("units.toml"),
            "formula = 'y ~ (1 | household)'\n"
                + "sample = 'units.csv'\n"
                + "[[estimate]]\n"
                + "statistic = 'mean'\n"
                + "by = 'area'");
    Run run = Run.canvass("direct", model, "--areas", "area");
    assertThat(run.out().lines()).as(run.err()).contains("a,0,0");
  }
}
