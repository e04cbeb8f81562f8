package dev.canvass.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Data;
import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/java.md. */
final class JavaApiTest {
  @Test
  void fitsFilesAsTheCommandLineDoes(@TempDir Path folder) {
    SurveyFit fit =
        Survey.of(
                "cbind(workup, treatment) ~ 1 + (1 | facility)",
                Data.file(Path.of("models/data/care-sample.csv")))
            .asWritten()
            .occasion("year")
            .population(Frame.cells(Data.file(Path.of("models/data/care-frame.csv")), "patients"))
            .response("workup", Response.power(2).bounds(0, 1))
            .response("treatment", Response.power(3).bounds(0, 1))
            .fit();
    Estimate change = fit.estimate("mean[workup,1978 to 1983]");

    assertThat(fit.converged()).isTrue();
    Run.canvass("fit", "models/care.toml", "--out", folder).succeeded();
    assertThat(Csv.read(folder.resolve("estimates.csv")).get(2).number("estimate"))
        .isEqualTo(change.estimate());
  }

  @Test
  void fitsDataInMemoryWithAStatisticOfOnesOwn() {
    Data sample =
        Data.named("sample")
            .labels("school", "A", "A", "A", "B", "B", "C", "C", "C", "D", "D")
            .numbers("score", 51, 58, 55, 61, 66, 47, 52, 44, 57, 63)
            .build();
    Data schools =
        Data.named("schools")
            .labels("school", "A", "B", "C", "D", "E")
            .numbers("pupils", 3, 25, 30, 20, 40)
            .build();
    Statistic best =
        Statistic.custom("best", units -> Arrays.stream(units.values("score")).max().orElseThrow());
    SurveyFit fit =
        Survey.of("score ~ 1 + (1 | school)", sample)
            .population(Frame.cells(schools, "pupils"))
            .estimate(best.by("school"))
            .fit();

    assertThat(fit.estimate("best[school=A]").draws()).containsOnly(58);
    assertThat(Arrays.stream(fit.estimate("best[]").draws()).min().orElseThrow()).isEqualTo(66);
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("depend on the prior"));
  }

  @Test
  void readsAModelFileAndWritesTheResults(@TempDir Path folder) {
    Survey.read(Path.of("models/poverty.toml")).draws(50).fit().write(folder);
    assertThat(Csv.read(folder.resolve("estimates.csv"))).hasSize(26);
  }
}
