package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.Threshold;
import dev.canvass.fit.Job;
import dev.canvass.numerics.math.CountVariates;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Exposures of zero, and exposures that lack their logarithm. */
final class ExposureTest {
  private static final String FORMULA = "y ~ x + offset(log(t)) + (1 | area)";

  /** Two in five units have no exposure, and nor has any unit of the area 0. */
  private final Columns census = census();

  private final Columns sample = census.where(row -> row % 3 == 0);

  @TempDir Path folder;

  private static Columns census() {
    RandomGenerator random = Simulation.random(1);
    List<List<Object>> rows = new ArrayList<>();
    for (int area = 0; area < 10; area++) {
      double effect = 0.3 * random.nextGaussian();
      for (int i = 0; i < 120; i++) {
        int x = random.nextInt(2);
        int t = area == 0 || random.nextInt(5) < 2 ? 0 : 1 + random.nextInt(6);
        double y = CountVariates.poisson(t * Math.exp(effect + 0.3 * x - 0.5), random);
        rows.add(List.of(rows.size(), area, x, t, y, 3));
      }
    }
    return Columns.of(List.of("id", "area", "x", "t", "y", "w"), rows);
  }

  private static Columns exposed(Columns units) {
    return units.where(row -> units.number("t", row) > 0);
  }

  private Path model(String formula, Columns rows, String keys) throws IOException {
    rows.write(folder.resolve("sample.csv"));
    census.write(folder.resolve("census.csv"));
    return Files.writeString(
        folder.resolve("model.toml"),
        ("formula = '%s'&sample = 'sample.csv'&model = 'as-written'&%s&[response.y]&family ="
                + " 'poisson'&[sampler]&chains = 2&warmup = 100&draws = 200")
            .formatted(formula, keys)
            .replace('&', '\n'));
  }

  private static SurveyFit fit(Columns rows, Frame frame, Response family) {
    return Survey.of(FORMULA, rows.data())
        .asWritten()
        .response("y", family)
        .unit("id")
        .weight("w")
        .population(frame)
        .estimate(Statistic.total().by("area"))
        .estimate(Statistic.shareAbove(Threshold.of(0)))
        .chains(2)
        .warmup(150)
        .draws(300)
        .fit();
  }

  private static Frame frame(Columns units, String form) {
    Columns cells = units.counted("area", "x", "t");
    int times = form.equals("large cells") ? 1000 : 1;
    return form.equals("census")
        ? Frame.census(units.data())
        : Frame.cells(
            cells.with("count", row -> times * cells.number("count", row)).data(), "count");
  }

  /** Units without exposure add no cases, so the totals are those of the exposed units alone. */
  @ParameterizedTest
  @CsvSource({"census, false", "cells, true", "large cells, false", "large cells, true"})
  void unitsWithoutExposureCountWithNoCases(String form, boolean dispersed) {
    Response family = dispersed ? Response.negativeBinomial() : Response.poisson();
    SurveyFit all = fit(sample, frame(census, form), family);
    SurveyFit some = fit(exposed(sample), frame(exposed(census), form), family);
    for (String parameter : some.parameters()) {
      assertThat(all.draws(parameter)).isDeepEqualTo(some.draws(parameter));
    }
    assertThat(all.elpd()).isEqualTo(some.elpd());
    assertThat(all.checks())
        .filteredOn(check -> check.check().equals("covariate"))
        .isNotEmpty()
        .allMatch(check -> check.passed());
    assertThat(all.warnings()).noneMatch(warning -> warning.contains("extrapolates"));
    assertThat(all.estimate("total[y,area=0]").draws()).containsOnly(0);
    for (Estimate part : some.estimates()) {
      Estimate whole = all.estimate(part.name());
      double factor =
          part.statistic().equals("total") ? 1 : part.populationSize() / whole.populationSize();
      Stochastic.assertNear(
          part.name(),
          whole.estimate(),
          factor * part.estimate(),
          Math.hypot(whole.mcse(), factor * part.mcse()));
    }
    assertThat(all.estimate("mean[y]").direct())
        .isCloseTo(
            IntStream.range(0, sample.rows()).mapToDouble(row -> sample.number("y", row)).sum()
                / sample.rows(),
            within(1e-12));
  }

  @Test
  void aStreamedCensusCountsThemAlike() throws IOException {
    Path model = model(FORMULA, sample, "unit = 'id'&[population]&file = 'census.csv'");
    Specification sliced = ModelFile.read(model).with(EstimateSettings::sliceRows, 300);
    Job job = new Job(sliced, warning -> {});
    assertThat(job.population().orElseThrow().slices).isGreaterThan(1);
    Estimate whole = Survey.read(model).fit().estimate("mean[y]");
    Stochastic.assertNear(
        "mean",
        job.run(null).rows().get(0).summary().mean(),
        whole.estimate(),
        Math.sqrt(2) * whole.mcse());
  }

  @Test
  void aNewRowWithoutExposureIsPredictedToHaveNoCases() throws IOException {
    Path out = folder.resolve("out");
    Run.canvass("fit", model(FORMULA, sample, ""), "--out", out);
    Columns fresh =
        Columns.of(
            List.of("area", "x", "t", "y"), List.of(List.of(1, 1, 0, 0), List.of(99, 0, 0, 0)));
    Path file = fresh.write(folder.resolve("new.csv"));
    List<Csv> rows = Csv.parse(Run.canvass("predict", out, "--new", file).succeeded().out());
    assertThat(rows).hasSize(2);
    for (Csv row : rows) {
      assertThat(List.of("mean", "sd", "q97.5")).allMatch(column -> row.number(column) == 0);
      assertThat(row.number("mass_at_lower")).isCloseTo(1, within(1e-9));
      assertThat(row.number("log_density")).isCloseTo(0, within(1e-9));
    }
    assertThat(Csv.parse(Run.canvass("predict", out, "--new", file, "--density").out()))
        .hasSize(2)
        .allMatch(row -> row.number("value") == 0 && row.number("mass") == 1);
    Run.canvass("predict", out, "--new", fresh.withCell("y", 1, 2).write(file))
        .refused("row 3", "exposure is 0");
  }

  @ParameterizedTest
  @CsvSource({"y, 2, exposure is 0", "t, -1, An exposure must be positive"})
  void casesWithoutExposureAreRefused(String column, int value, String cause) throws IOException {
    Run.canvass("check", model(FORMULA, sample.withCell(column, 4, value), ""))
        .refused("row 6", cause);
  }

  @Test
  void zeroExposuresAgreeWithLme4() {
    SurveyFit fit = Survey.read(Needs.shared("faults/zero-exposure/model.toml")).asWritten().fit();
    BinomialLeftSideTest.assertWithinAFifthOfAnSd(fit, "beta[cases,(Intercept)]", -4.55);
    BinomialLeftSideTest.assertWithinAFifthOfAnSd(fit, "beta[cases,x]", 0.273);
  }

  @Test
  void anOffsetOfDaysIsRefusedBeforeSampling() {
    Run.canvass("check", Needs.shared("faults/offset-without-log/model.toml"))
        .refused("offset(log(days)) is likely meant");
  }

  @ParameterizedTest
  @CsvSource({"t, 2", "t * 30.4, 2", "t/1.5, 0"})
  void aSmallExposureWithoutItsLogarithmIsFoundToo(String offset, int status) throws IOException {
    Run run = Run.canvass("check", model(FORMULA.replace("log(t)", offset), sample, ""));
    assertThat(run.err()).contains("offset(log(%s)) is likely meant".formatted(offset));
    assertThat(run.status()).isEqualTo(status);
  }

  /** In the second, the units with x = 1 have far less exposure and a far higher rate. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 8})
  void aColumnOfLogarithmsIsNoMistake(double confounding) throws IOException {
    Columns rows = exposed(sample);
    Columns logs =
        rows.with(
            "lt",
            row -> 12 + Math.log(rows.number("t", row)) - confounding * rows.number("x", row));
    assertThat(
            Run.canvass("check", model(FORMULA.replace("log(t)", "lt"), logs, ""))
                .succeeded()
                .err())
        .doesNotContain("offset");
  }
}
