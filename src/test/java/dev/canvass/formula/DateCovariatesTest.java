package dev.canvass.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableReader;
import dev.canvass.fit.Job;
import dev.canvass.formula.variable.Constants;
import dev.canvass.input.InputException;
import dev.canvass.output.store.ChainsReader;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A date in a formula counts the days since 1970, and a time the seconds. */
final class DateCovariatesTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"sample.dta", "sample.csv"})
  void theReferenceCaseHasOneSlope(String file) {
    Path sample = Needs.shared("faults/date-covariate").resolve(file);
    Run run = Run.canvass("lmm", "--data", sample, "--formula", "y ~ date + (1 | area)");
    assertThat(run.succeeded().out())
        .containsPattern("date +0\\.18(2[5-9]|3)")
        .doesNotContain("date2");
  }

  @Test
  void filesOfOtherProgramsGiveTheSameNumbers() {
    Needs.r("haven");
    String script =
        """
        d <- data.frame(day = .Date(c(-3, 18262)), time = .POSIXct(c(86400, 1577872801), 'UTC'))
        haven::write_dta(d, 'd.dta'); haven::write_sav(d, 'd.sav'); haven::write_xpt(d, 'd.xpt')
        """;
    Run.process(folder, "Rscript", "-e", script).succeeded();
    for (String name : List.of("d.dta", "d.sav", "d.xpt")) {
      Table table = TableReader.read(folder.resolve(name), FileFormat.DETECTED, warning -> {});
      assertThat(coding("0 + day + time", table).matrix(table))
          .as(name)
          .isDeepEqualTo(new double[][] {{-3, 18262}, {86400, 1577872801}});
    }
  }

  @Test
  void newRowsAreCountedInTheSamplesUnit() throws IOException {
    Table days = dates(Map.of(), "1970-01-02", "1970-01-05");
    Table times = dates(Map.of(), "1970-01-02T12:00:00.5", "1970-01-02 01:00:00+01:00");
    assertThat(coding("0 + d", days).matrix(times)[0]).containsExactly(129_600.5 / 86_400, 1);
    assertThat(coding("0 + d", times).matrix(days)[0]).containsExactly(86_400, 4 * 86_400);
  }

  @Test
  void anUnclearDateIsRefusedUnlessItIsALabel() throws IOException {
    Table unclear = dates(Map.of(), "03/01/1970", "04/01/1970");
    assertThatThrownBy(() -> coding("d", unclear).matrix(unclear))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("dates = \"dmy\"");
    assertThat(coding("factor(d)", unclear).names()).hasSize(2);
    Table declared = dates(Map.of("dates", "dmy"), "03/01/1970", "04/01/1970");
    assertThat(coding("0 + d", declared).matrix(declared)[0]).containsExactly(2, 3);
    Table stray = dates(Map.of(), "25/01/1970", "26/01/1970", "unknown");
    assertThatThrownBy(() -> coding("d", stray).matrix(stray))
        .hasMessageContaining("\"unknown\" is not a date");
    assertThatThrownBy(() -> coding("cut(d, 2)", declared)).hasMessageContaining("cuts dates");
  }

  /** The days are the independent computation, and the seed is the same. */
  @Test
  void aFitOnDatesIsTheFitOnTheirDays() throws IOException {
    Random random = new Random(7);
    Columns census =
        Columns.of(
                List.of("id", "area"),
                IntStream.range(0, 600).mapToObj(id -> List.of(id, "a" + id % 8)).toList())
            .with("t", row -> 18_000 + random.nextInt(200));
    Columns numbers =
        census.with("y", row -> 0.02 * census.number("t", row) + row % 8 + random.nextGaussian());
    Columns dates = numbers.with("t", row -> LocalDate.ofEpochDay((long) numbers.number("t", row)));
    Path ofNumbers = fit("numbers", numbers);
    Path ofDates = fit("dates", dates);
    for (String table : List.of("parameters.csv", "estimates.csv", "checks.csv")) {
      assertThat(ofDates.resolve("out/" + table))
          .hasSameTextualContentAs(ofNumbers.resolve("out/" + table));
    }
    assertThat(predicted(ofDates)).isEqualTo(predicted(ofNumbers));
    assertThat(streamed(ofDates)).isEqualTo(streamed(ofNumbers));
  }

  @Test
  void storedChainsWithACoefficientForEachDateGiveTheirEstimates() {
    Path stored = Path.of("src/test/resources/chains/date-as-factor");
    Run.canvass("estimate", stored, stored.resolve("model.toml"), "--out", folder);
    assertThat(Csv.read(folder.resolve("parameters.csv")))
        .anyMatch(row -> row.text("variable").contains("date2020-02-01"))
        .zipSatisfy(
            Csv.read(stored.resolve("parameters.csv")),
            (now, then) ->
                assertThat(now.number("mean")).isCloseTo(then.number("mean"), within(1e-12)));
    assertThat(Csv.read(folder.resolve("estimates.csv"))).isNotEmpty();
    Run.canvass("predict", stored, "--new", stored.resolve("sample.csv")).succeeded();
  }

  private Path fit(String name, Columns census) throws IOException {
    Path project = Files.createDirectory(folder.resolve(name));
    census.where(row -> row < 120).write(project.resolve("sample.csv"));
    census.only("id", "area", "t").write(project.resolve("census.csv"));
    Path model =
        Files.writeString(
            project.resolve("model.toml"),
            """
            formula = "y ~ t + (1 | area)"
            sample = "sample.csv"
            model = "as-written"
            unit = "id"
            population = { file = "census.csv" }
            spread = { formula = "~ scale(t)" }
            sampler = { chains = 2, warmup = 100, draws = 100 }
            """);
    Run.canvass("fit", model, "--out", project.resolve("out"));
    return project;
  }

  private static List<Double> streamed(Path project) {
    Specification specification =
        ModelFile.read(project.resolve("model.toml")).with(EstimateSettings::sliceRows, 100);
    Job job = new Job(specification, warning -> {});
    assertThat(job.population().orElseThrow().slices).isGreaterThan(1);
    return job.rerun(ChainsReader.fit(project.resolve("out/chains.h5")).posterior()).rows().stream()
        .map(row -> row.summary().mean())
        .toList();
  }

  private static String predicted(Path project) {
    return Run.canvass("predict", project.resolve("out"), "--new", project.resolve("census.csv"))
        .succeeded()
        .out();
  }

  private Table dates(Map<String, String> format, String... cells) throws IOException {
    List<String> lines =
        Stream.concat(Stream.of("d"), Stream.of(cells)).map(cell -> cell + ",x").toList();
    Path file = Files.write(Files.createTempFile(folder, "dates", ".csv"), lines);
    return TableReader.read(file, new FileFormat(format), warning -> {});
  }

  private static Coding coding(String side, Table table) {
    return new Coding(Formula.parse("y ~ " + side).fixed(), table, new Constants(table));
  }
}
