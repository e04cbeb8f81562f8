package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.ModelCheck;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Country;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Area-level fits from files to results, and the input that they refuse. */
final class AreaLevelTest {
  private final Country country = new Country(1, shape -> shape.areas = 40);
  private Path folder;
  private Path model;

  @BeforeEach
  void write(@TempDir Path empty) throws IOException {
    folder = empty;
    model = country.write(folder);
  }

  private void edit(String from, String to) throws IOException {
    assertThat(Files.readString(model)).contains(from);
    Files.writeString(model, Files.readString(model).replace(from, to));
  }

  private Run fit() {
    return Run.canvass(
        "fit", model, "--out", folder.resolve("out"), "--draws", 100, "--warmup", 50);
  }

  private Run fit(Columns sample) {
    sample.write(folder.resolve("sample.csv"));
    return fit();
  }

  private Map<String, Csv> estimates() {
    return Csv.read(folder.resolve("out/estimates.csv")).stream()
        .collect(Collectors.toMap(row -> row.text("domain"), row -> row));
  }

  /**
   * At a known Delta and with an intercept alone, the posterior is Fay and Herriot's in closed
   * form.
   */
  @Test
  void shrinksAsFayAndHerriotDo() {
    double delta = 0.3;
    Columns sample = country.sample;
    Survey survey =
        Survey.of("y ~ 1 + (1 | area)", sample.data())
            .asWritten()
            .response("y", Response.identity().standardError("se"))
            .population(Frame.cells(country.frame.data(), "size"))
            .estimate(Statistic.mean().by("area"))
            .replace("Delta", (state, random) -> state.setClusterCovariance(new double[] {delta}))
            .replace("expansion", (state, random) -> {});
    SurveyFit fit = survey.fit();
    Map<String, Estimate> closed =
        survey.closedForm(new double[] {delta}).stream()
            .collect(Collectors.toMap(Estimate::domain, each -> each));
    double[] weights =
        IntStream.range(0, sample.rows())
            .mapToDouble(row -> 1 / (delta + Math.pow(sample.number("se", row), 2)))
            .toArray();
    double total = Arrays.stream(weights).sum();
    double mean =
        IntStream.range(0, sample.rows())
                .mapToDouble(row -> weights[row] * sample.number("y", row))
                .sum()
            / total;
    for (int row = 0; row < sample.rows(); row++) {
      double se = sample.number("se", row);
      double b = se * se * weights[row];
      double expected = b * mean + (1 - b) * sample.number("y", row);
      double sd = Math.sqrt(b * delta + b * b / total);
      Estimate area = fit.estimate("mean[y,area=" + sample.text("area", row) + "]");
      Stochastic.assertMoments(area, expected, sd);
      assertThat(closed.get(area.domain()).estimate()).isCloseTo(expected, within(1e-9));
      assertThat(closed.get(area.domain()).precisionGain())
          .isCloseTo(se * se / (sd * sd), within(1e-9));
      assertThat(new double[] {area.direct(), area.directStandardError()})
          .containsExactly(new double[] {sample.number("y", row), se}, within(1e-12));
      // Only the variance of the others' mean is estimated from the draws.
      double ofMean = 1 / (total - weights[row]);
      Stochastic.assertNear(
          area.name(),
          se * se / area.shrinkage(),
          se * se + delta + ofMean,
          ofMean * Math.sqrt(2 / 2000.0));
    }
    Estimate unsampled = fit.estimate("mean[y,area=A9]");
    Stochastic.assertMoments(unsampled, mean, Math.sqrt(delta + 1 / total));
    assertThat(
            new double[] {
              unsampled.direct(), unsampled.shrinkage(), fit.estimate("mean[y]").direct()
            })
        .containsOnly(Double.NaN);
  }

  @Test
  void aMeanOverAreasWeighsThemByTheirCounts() {
    Columns frame = country.frame.where(row -> row % 10 != 9).with("size", row -> 0.5 + row);
    frame.write(folder.resolve("frame.csv"));
    assertThat(fit().err()).contains("no areas of \"area\"", "\"A9\"");
    Map<String, Csv> rows = estimates();
    double units =
        IntStream.range(0, frame.rows()).mapToDouble(row -> frame.number("size", row)).sum();
    double[] sums = new double[3];
    for (int row = 0; row < frame.rows(); row++) {
      Csv area = rows.get(frame.text("area", row));
      double share = frame.number("size", row) / units;
      sums[0] += share * area.number("estimate");
      sums[1] += share * area.number("direct");
      sums[2] += Math.pow(share * area.number("direct_se"), 2);
      assertThat(area.number("shrinkage")).isStrictlyBetween(0.0, 1.0);
      assertThat(area.number("precision_gain"))
          .isCloseTo(Math.pow(area.number("direct_se") / area.number("sd"), 2), within(1e-9));
    }
    Csv whole = rows.get("");
    assertThat(sums)
        .containsExactly(
            new double[] {
              whole.number("estimate"),
              whole.number("direct"),
              Math.pow(whole.number("direct_se"), 2)
            },
            within(1e-9));
    assertThat(folder.resolve("out/report.html")).content().contains("Shrinkage", "Gain");
  }

  @Test
  void variancesAndBordersAndAnyOrderGiveTheSameFit() throws IOException {
    fit();
    Map<String, Csv> before = estimates();
    Files.writeString(folder.resolve("map.geojson"), country.geoJson(Country::name));
    edit("standard_error = \"se\"", "variance = \"v\"");
    edit("neighbours = \"pairs.csv\"", "neighbours = \"map.geojson\"\nkey = \"name\"");
    country.frame.shuffled(1).write(folder.resolve("frame.csv"));
    fit(country.sample.with("v", row -> Math.pow(country.sample.number("se", row), 2)));
    assertAlike(before);
  }

  private void assertAlike(Map<String, Csv> before) {
    estimates()
        .forEach(
            (area, row) ->
                Stochastic.assertNear(
                    area,
                    row.number("estimate"),
                    before.get(area).number("estimate"),
                    Math.hypot(row.number("mcse"), before.get(area).number("mcse"))));
  }

  @Test
  void aTinyErrorHoldsItsAreaAndSpoilsNoOther() {
    fit(country.sample.withCell("se", 3, 1e-3));
    Map<String, Csv> before = estimates();
    assertThat(fit(country.sample.withCell("se", 3, 1e-12)).err())
        .contains("too small to compute with", "\"A3\"");
    assertThat(estimates().get("A3").number("estimate"))
        .isCloseTo(country.sample.number("y", 3), within(1e-5));
    assertAlike(before);
    assertThat(estimates().get("A3").number("shrinkage")).isBetween(0.0, 1e-6);
    assertThat(Csv.read(folder.resolve("out/residuals.csv")))
        .allMatch(row -> Double.isFinite(row.number("log_cpo")));
  }

  @ParameterizedTest
  @CsvSource({"-1, is negative, code for unknown", "'', is missing, variance function"})
  void aBadErrorIsRefusedWithItsAreas(String value, String cause, String remedy) {
    fit(country.sample.withCell("se", 2, value).withCell("se", 5, value))
        .refused("sample.csv, row 4", cause, "\"A2\", \"A5\"", remedy, "empty the estimate");
  }

  @Test
  void anAreaWithoutAnEstimateNeedsNoError() {
    assertThat(fit(country.sample.withCell("se", 2, "").withCell("y", 2, "")).out())
        .contains("35 sampled, 5 unsampled");
    assertThat(estimates().get("A2").text("direct")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0, has no finite logit, binomial",
    "1, has no finite logit, binomial",
    "12, outside the domain, percentages"
  })
  void aShareAtOrBeyondAnEndIsRefusedUnderTheLogit(String value, String cause, String remedy)
      throws IOException {
    edit("[response.y]", "[response.y]\ntransform = \"logit\"");
    fit(country
            .sample
            .with("y", row -> country.sample.number("y", row) / 10)
            .withCell("y", 4, value))
        .refused(cause, "\"A4\"", remedy);
  }

  @Test
  void anAreaListedTwiceIsRefusedInEitherFile() {
    country.frame.withCell("area", 29, "A1").write(folder.resolve("frame.csv"));
    fit().refused("frame.csv, row 31", "listed twice", "row 3", "\"A1\"", "merge them");
    fit(country.sample.withCell("area", 7, "A1"))
        .refused("sample.csv, row 9", "listed twice", "row 3", "\"A1\"", "Remove one");
  }

  @Test
  void covariatesThatDifferBetweenTheFilesGetAWarning() throws IOException {
    country.frame.withCell("x", 6, 1.234).write(folder.resolve("frame.csv"));
    assertThat(fit().err()).contains("The term x differs", "The area is \"A6\"");
    edit("y ~ x +", "y ~ x + urban +");
    country
        .frame
        .with("urban", row -> row % 2 == 0 || row == 5 ? "yes" : "no")
        .write(folder.resolve("frame.csv"));
    Columns sample = country.sample;
    assertThat(
            fit(sample.with(
                    "urban",
                    row ->
                        Integer.parseInt(sample.text("area", row).substring(1)) % 2 == 0
                            ? "yes"
                            : "no"))
                .err())
        .contains("A factor (", "The area is \"A5\"");
  }

  @Test
  void estimatesWithoutEffectsOfTheirOwnGetAWarning() throws IOException {
    edit("y ~ x +", "y ~ sex +");
    Columns doubled =
        country
            .sample
            .select(IntStream.range(0, 72).map(row -> row / 2).toArray())
            .with("sex", row -> row % 2 == 0 ? "f" : "m");
    doubled.write(folder.resolve("frame.csv"));
    assertThat(fit(doubled).err()).contains("Add (1 | area:sex)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[response.y]|[response.y]\\nvariance = \"se\"|give the same thing",
        "[response.y]|[response.y]\\n"
            + "family = \"poisson\"|cannot be combined with the poisson family",
        "[response.y]|[response.y]\\ntransform = \"box-cox\"|identity, log or logit",
        "[response.y]|[response.y]\\nbounds = [0, 99]|cannot be combined with bounds",
        "[response.y]|[spread]\\n"
            + "formula = \"~ x\"\\n"
            + "[response.y]|[spread] cannot be combined with area-level",
        "[response.y]|[sampler]\\n"
            + "scheme = \"centred\"\\n"
            + "[response.y]|cannot be combined with a structured term",
        "error = \"se\"|error = \"y\"|names the response itself",
        "y ~ x|cbind(y, size) ~ x|no standard_error or variance for \"size\"",
        "\"mean\"|\"gini\"|only the statistics mean, total and ratio",
        "count = |clusters = 50\\nselection = \"equal\"\\ncount = |List every area"
      })
  void otherCombinationsAreRefusedByName(String from, String to, String cause) throws IOException {
    edit(from, to.replace("\\n", "\n"));
    fit().refused(cause);
  }

  @Test
  void storedChainsServeOtherEstimatesButNoOtherErrors() throws IOException {
    fit();
    Path out = folder.resolve("out");
    Run.canvass("predict", out, "--new", folder.resolve("frame.csv")).refused("List the new areas");
    edit("\"mean\"", "\"total\"");
    Run.canvass("estimate", out, model, "--out", folder.resolve("totals"));
    for (Csv total :
        Csv.read(folder.resolve("totals/estimates.csv")).stream()
            .filter(row -> row.text("statistic").equals("total"))
            .toList()) {
      assertThat(total.number("estimate") / total.number("population_size"))
          .isCloseTo(estimates().get(total.text("domain")).number("estimate"), within(1e-9));
    }
    country.sample.withCell("se", 3, 0.5).write(folder.resolve("sample.csv"));
    Run.canvass("estimate", out, model, "--out", folder.resolve("totals"))
        .refused("sample has changed", "row 5");
  }

  @Test
  void residualsAreCheckedForSpatialCorrelationWhereTheTermHasNone() {
    Country smooth =
        new Country(
            2,
            shape -> {
              shape.areas = 200;
              shape.spatialSd = 1;
            });
    ModelCheck first = smooth.survey("independent").asWritten().draws(100).fit().checks().get(0);
    assertThat(first.check()).isEqualTo("spatial-correlation");
    assertThat(first.advice()).contains("Under [effect.area], set structure = \"spatial\"");
    assertThat(smooth.survey("spatial").asWritten().draws(100).fit().checks())
        .noneMatch(check -> check.check().equals("spatial-correlation"));
    assertThat(
            new Country(2, shape -> shape.spatialSd = 0)
                .survey("independent")
                .asWritten()
                .draws(100)
                .fit()
                .checks())
        .filteredOn(check -> check.check().equals("spatial-correlation"))
        .singleElement()
        .matches(ModelCheck::passed);
  }
}
