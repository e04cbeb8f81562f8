package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.Data;
import dev.canvass.Response;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A series has the true gaps of its occasions, from the sample's file to the fit. */
final class SeriesGapsTest {
  private static Survey series(Data sample) {
    return Survey.of("y ~ 1 + (1 | area:t)", sample)
        .occasion("t")
        .perOccasion(false)
        .response("y", Response.identity().standardError("se"))
        .structure("area:t", "ar1");
  }

  private static Columns over(List<?> times) {
    return Columns.of(
        List.of("area", "t", "y", "se"),
        IntStream.range(0, 6 * times.size())
            .mapToObj(
                row ->
                    List.of(row / times.size(), times.get(row % times.size()), Math.sin(row), 0.2))
            .toList());
  }

  @Test
  void weeksAndDecimalYearsGiveTheRhoOfTheirNumbers() {
    Path model = Needs.shared("faults/series-gaps-weeks/model.toml");
    Columns sample = Columns.read(model.resolveSibling("sample.csv"));
    SurveyFit weeks = Survey.read(model).asWritten().fit();
    BinomialLeftSideTest.assertWithinAFifthOfAnSd(weeks, "rho[area:week]", 0.68);
    Columns years = sample.with("t", row -> 2019.5 + sample.number("t", row) / 4);
    assertThat(series(years.data()).fit().draws("rho[area:t]"))
        .isDeepEqualTo(weeks.draws("rho[area:week]"));
  }

  @Test
  void weeksOverTheEndOfAYearThatTheyDoNotNameNeedTheirOrder() {
    List<String> weeks = List.of("week 50", "week 52", "week 1", "week 2");
    Survey survey = series(over(weeks).data()).warmup(40).draws(10);
    assertThatThrownBy(survey::fit).hasMessageContaining("the end of a year");
    assertThat(survey.levels("t", weeks.toArray(String[]::new)).fit().draws("rho[area:t]")[0])
        .containsExactly(
            series(over(List.of(1, 3, 4, 5)).data())
                .warmup(40)
                .draws(10)
                .fit()
                .draws("rho[area:t]")[0]);
  }

  /** The weeks are the last two of 2020, which has 53 by ISO 8601, and the first of 2021. */
  @Test
  void statasWeeklyDatesRunOnOverTheEndOfAYear(@TempDir Path folder) throws IOException {
    Needs.r("haven");
    over(List.of(3170, 3171, 3172, 3175)).write(folder.resolve("sample.csv"));
    Run.process(
            folder,
            "Rscript",
            "-e",
            "d <- read.csv('sample.csv'); attr(d$t, 'format.stata') <- '%tw';"
                + " haven::write_dta(d, 'sample.dta')")
        .succeeded();
    Path model =
        Files.writeString(
            folder.resolve("model.toml"),
            """
            formula = "y ~ 1 + (1 | area:t)"
            sample = "sample.dta"
            occasion = "t"
            per_occasion = false
            response.y.standard_error = "se"
            effect."area:t".structure = "ar1"
            """);
    assertThat(Run.canvass("check", model).succeeded().out())
        .contains("steps apart: 3 from 2021W01 to 2021W04.");
  }
}
