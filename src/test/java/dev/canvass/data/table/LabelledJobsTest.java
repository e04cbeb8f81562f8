package dev.canvass.data.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Value labels hold from the sample to the population, the stored fit and new rows. */
final class LabelledJobsTest {

  @TempDir private Path folder;

  private Path model(String sample, String population) throws IOException {
    return HavenFiles.model(folder, sample, population, "tenure");
  }

  /** Without the rows' numbers, which count the header in a text file. */
  private static String predicted(Path model, String rows) {
    return Run.canvass("predict", model.resolveSibling("out"), "--new", HavenFiles.path(rows))
        .succeeded()
        .out()
        .replaceAll("(?m)^\\d+,", "");
  }

  private static String lmm(String data, String rows) {
    return Run.canvass(
            "lmm",
            "--data",
            HavenFiles.path(data),
            "--formula",
            HavenFiles.FORMULA,
            "--new",
            HavenFiles.path(rows))
        .succeeded()
        .out();
  }

  @Test
  void labelledSampleBesideCodes() throws IOException {
    Path plain = model("survey.csv", "population.csv");
    Path labelled = model("survey-14.dta", "population-codes.csv");
    String expected = FileFormsTest.estimates(plain);
    assertThat(FileFormsTest.estimates(labelled)).isEqualTo(expected);
    Path again = folder.resolve("again");
    Run run = Run.canvass("estimate", labelled.resolveSibling("out"), labelled, "--out", again);
    assertThat(run.status()).as(run.err()).isIn(0, 3);
    assertThat(Files.readString(again.resolve("estimates.csv"))).isEqualTo(expected);
    assertThat(predicted(labelled, "codes.csv"))
        .isEqualTo(predicted(labelled, "survey-byte.sav"))
        .isEqualTo(predicted(plain, "survey.csv"));
    assertThat(lmm("survey-14.dta", "codes.csv")).isEqualTo(lmm("survey.csv", "survey.csv"));
  }

  @Test
  void codesBesideALabelledPopulation() throws IOException {
    assertThat(FileFormsTest.estimates(model("codes.csv", "population-14.dta")))
        .isEqualTo(FileFormsTest.estimates(model("codes.csv", "population-codes.csv")));
  }
}
