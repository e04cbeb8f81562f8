package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.BenchmarkTarget;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Country;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An area whose error is zero, or zero but for rounding, is predicted from the others. */
final class ZeroAreaErrorTest {
  private final Country country = new Country(1, shape -> shape.areas = 20);
  private final Columns shares =
      country
          .sample
          .with("y", row -> 1 / (1 + Math.exp(-country.sample.number("y", row))))
          .with("se", row -> country.sample.number("se", row) / 4);

  private Survey survey(Columns sample, Response response) {
    return Survey.of("y ~ x + (1 | area)", sample.data())
        .asWritten()
        .response("y", response)
        .population(Frame.cells(country.frame.data(), "size"))
        .estimate(Statistic.mean().by("area"))
        .warmup(40)
        .draws(20);
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, 0, false, false",
    "0.5, 7e-18, false, false",
    "0.5, 5e-35, true, false",
    "0.5, 1e-17, true, false",
    "1, 3.332e-9, false, false",
    "0.5, -5e-35, true, true",
    "1e-17, 2e-17, false, false",
    "0, 0, false, true",
    "1, 1e-17, false, true"
  })
  void itIsFittedAsAnEmptyEstimateIs(double y, double error, boolean variance, boolean logit) {
    Response scale = logit ? Response.logit() : Response.identity();
    Response response = variance ? scale.variance("se") : scale.standardError("se");
    SurveyFit fit = survey(shares.withCell("y", 2, y).withCell("se", 2, error), response).fit();
    SurveyFit emptied = survey(shares.withCell("y", 2, ""), response).fit();
    for (Estimate estimate : emptied.estimates()) {
      assertThat(fit.estimate(estimate.name()).draws()).isEqualTo(estimate.draws());
    }
    assertThat(fit.warnings())
        .anyMatch(text -> text.contains("zero but for rounding") && text.contains("\"A2\""));
    Estimate area = fit.estimate("mean[y,area=A2]");
    assertThat(area.direct()).isEqualTo(y);
    assertThat(List.of(area.directStandardError(), area.shrinkage(), area.precisionGain()))
        .containsOnly(Double.NaN);
  }

  @Test
  void aDomainThatHoldsItHasNoDirectErrorToBenchmarkWith() {
    Survey survey =
        survey(shares.withCell("se", 2, 1e-17), Response.identity().standardError("se"))
            .population(Frame.cells(shares.data(), "size"));
    Estimate whole = survey.fit().estimate("mean[y]");
    assertThat(whole.direct()).isBetween(0.0, 1.0);
    assertThat(whole.directStandardError()).isNaN();
    assertThatThrownBy(survey.benchmark(Statistic.mean().by("area"), BenchmarkTarget.direct())::fit)
        .hasMessageContaining("none with a standard error");
  }

  @Test
  void errorsThatAreAllZeroAreRefused() {
    assertThatThrownBy(
            survey(shares.with("se", row -> 1e-17), Response.identity().standardError("se"))::fit)
        .hasMessageContaining("as is every standard error");
  }

  @Test
  void aStoredFitKeepsTheAreasOtherResponse(@TempDir Path folder) throws IOException {
    Path model = country.write(folder);
    country
        .sample
        .with("z", row -> row % 5)
        .with("zse", row -> row == 2 ? 1e-16 : 1)
        .write(folder.resolve("sample.csv"));
    Files.writeString(
        model,
        Files.readString(model).replace("\"y ~", "\"cbind(y, z) ~")
            + "\n[response.z]\nstandard_error = \"zse\"\n");
    Path out = folder.resolve("out");
    Run.canvass("fit", model, "--out", out, "--draws", 50, "--warmup", 50);
    Run.canvass("estimate", out, model, "--out", folder.resolve("again"));
    assertThat(folder.resolve("again/estimates.csv"))
        .hasSameTextualContentAs(out.resolve("estimates.csv"));
    assertThat(Csv.read(out.resolve("estimates.csv")))
        .filteredOn(row -> row.text("domain").equals("A2"))
        .extracting(row -> row.text("response") + " " + row.number("sample_size"))
        .containsExactly("y 1.0", "z 0.0");
  }

  @Test
  void errorsOfASurveyPackagesRoundingHoldNoArea() {
    Estimate area =
        Survey.read(Needs.shared("faults/area-error-rounding-zero/model.toml"))
            .asWritten()
            .fit()
            .estimate("mean[y,area=A03]");
    Stochastic.assertMoments(area, 0.296, 0.073);
  }
}
