package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Columns;
import dev.canvass.support.Project;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ids are text, and a near miss between two of them is never passed over. */
final class IdsTest {
  @TempDir private Path folder;

  private Project cells() throws IOException {
    return new Project(folder, "count = \"count\"");
  }

  private static Columns counts(Project project) {
    return project.simulation.census.counted("cluster", "occasion");
  }

  @Test
  void idsKeepEveryCharacter() {
    List<String> ids =
        List.of(
            "007",
            "12E3",
            "1E-5",
            "1.10",
            "01-02-03",
            "123456789012345678901",
            "123456789012345678902");
    assertThat(Reading.texts(new Reading(folder).column(",", String.join(" / ", ids))))
        .isEqualTo(ids);
  }

  @Test
  void oneIdHasOneLabelHoweverItWasExported() {
    assertThat(
            Reading.texts(
                new Reading(folder).of("a,id\nx,1978.0\nx,1e+05\nx,=\"007\"\n").column("id")))
        .containsExactly("1978", "100000", "007");
  }

  @Test
  void idsThatExcelHasRounded() {
    assertRefused(new Reading(folder).column(",", "17 / 1.23457E+11")::factor, "row 3", "rounded");
  }

  @ParameterizedTest
  @ValueSource(strings = {"K007", "k7", "K 7"})
  void clusterThatTheFrameSpellsDifferently(String spelling) throws IOException {
    Project project = cells();
    UnaryOperator<String> prefix = id -> "K" + id;
    Columns frame = counts(project);
    project
        .withSample(
            project.sample.with(
                "cluster", row -> prefix.apply(project.sample.text("cluster", row))))
        .withFrame(
            frame.with(
                "cluster",
                row ->
                    frame.number("cluster", row) == 7
                        ? spelling
                        : prefix.apply(frame.text("cluster", row))))
        .fit()
        .refused("sample.csv", "\"K7\"", '"' + spelling + '"');
  }

  @Test
  void unitThatTheCensusPads() throws IOException {
    Project project = new Project(folder, "");
    Columns census = project.simulation.census;
    project
        .withFrame(census.with("id", row -> census.text("id", row).replace("u", "u0")))
        .fit()
        .refused("\"u0_0_1\"", "\"u00_0_1\"", "same way");
  }

  @Test
  void lookalikesWithinOneColumn() {
    Reading read = new Reading(folder);
    assertThat(read.column(",", "0.5 / 0.05").factor().levels()).hasSize(2);
    assertThat(read.warnings).isEmpty();
    assertThat(read.column(",", "West / west / East").factor().levels()).hasSize(3);
    assertThat(read.warnings).singleElement().asString().contains("\"West\", \"west\"");
  }

  @Test
  void duplicateUnit() throws IOException {
    Project project = new Project(folder, "");
    project
        .withSample(project.sample.withCell("id", 1, project.sample.text("id", 0)))
        .fit()
        .refused("sample.csv, row 3", "repeats row 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "X", "Unnamed: 0"})
  void duplicateCellBehindRowNames(String rowNames) throws IOException {
    Project project = cells();
    Columns frame = counts(project);
    int[] rows = IntStream.rangeClosed(0, frame.rows()).map(row -> row % frame.rows()).toArray();
    project
        .withFrame(frame.select(rows).with(rowNames, row -> row + 1))
        .fit()
        .refused("frame.csv", "duplicate of row 2");
  }

  @ParameterizedTest
  @CsvSource({"-3, negative", "12.5, fractional", "Inf, infinite", "NA, missing"})
  void badCount(String count, String cause) throws IOException {
    Project project = cells();
    project
        .withFrame(counts(project).withCell("count", 5, count))
        .fit()
        .refused("frame.csv, row 7, column \"count\"", cause);
  }

  @Test
  void strayWordInACovariate() throws IOException {
    Project project = new Project(folder, "").editModel("~ 1", "~ x");
    project
        .withSample(project.sample.withCell("x", 2, "refused"))
        .fit()
        .refused("sample.csv, row 4, column \"x\": \"refused\"");
  }
}
