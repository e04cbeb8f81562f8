package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Columns;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bad input ends with status 2 and its cause, before anything is written. */
final class RefusalTest {
  private Project project;

  @BeforeEach
  void simulate(@TempDir Path folder) throws IOException {
    project = new Project(folder, "");
  }

  private void assertRefused(String... parts) {
    project.fit().refused(parts);
    assertThat(project.out).doesNotExist();
  }

  private void append(String text) throws IOException {
    Files.writeString(project.model, text, StandardOpenOption.APPEND);
  }

  @Test
  void misspeltKey() throws IOException {
    project.editModel("occasion =", "ocasion =");
    assertRefused("model.toml", "line 4", "ocasion", "\"occasion\"");
  }

  @Test
  void misspeltColumn() throws IOException {
    project.editModel("| cluster", "| clutser");
    assertRefused("sample.csv", "clutser", "\"cluster\"");
  }

  @Test
  void valueOutsideItsBounds() throws IOException {
    append("[response.y1]\nbounds = [0, 20]");
    project.withSample(project.sample.withCell("y1", 4, 20.5));
    assertRefused("sample.csv", "row 6", "y1", "20.5", "bound");
  }

  @Test
  void valueOutsideItsTransformationsDomain() throws IOException {
    append("[response.y2]\ntransform = \"log\"");
    project.withSample(project.sample.withCell("y2", 0, 0));
    assertRefused("sample.csv", "row 2", "y2", "shift");
  }

  @Test
  void sampledClusterThatTheFrameLacks() {
    Columns census = project.simulation.census;
    project.withFrame(census.where(row -> census.number("cluster", row) != 7));
    assertRefused("sample.csv", "\"7\"", "frame.csv", "does not list");
  }

  @Test
  void moreSampledThanTheFrameHolds() throws IOException {
    append("count = \"count\"");
    project.withFrame(
        project.simulation.census.counted("cluster", "occasion").withCell("count", 4, 1));
    assertRefused("sample.csv", "4 sampled units", "holds only 1");
  }

  @Test
  void oneUnitInEachCluster() {
    project.withSample(project.sample.where(row -> project.sample.text("id", row).contains("_0_")));
    assertRefused("cannot identify", "within clusters");
  }

  @Test
  void aliasedColumn() throws IOException {
    project.editModel("~ 1", "~ x + I(2 * x)");
    assertRefused("aliased", "I(2 * x)");
  }

  @Test
  void levelOnlyInThePopulation() throws IOException {
    project.editModel("~ 1", "~ group");
    project.withFrame(
        project.simulation.census.withCell("group", 1000, "c").withCell("group", 1001, "c"));
    assertRefused("frame.csv", "\"c\"", "2 rows");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"[response.y1]\ntransform = \"log\"", "[[estimate]]\nstatistic = \"gini\""})
  void covariateMeansThatWouldBeWrong(String setting) throws IOException {
    project
        .editModel("~ 1", "~ x")
        .withFrame(project.simulation.census.counted("cluster", "occasion").with("x", row -> 0.1));
    append("count = \"count\"\ncovariates = \"means\"\n" + setting);
    assertRefused("Covariate means");
  }

  @Test
  void tooManyOccasions() throws IOException {
    project.editModel("occasion = \"occasion\"", "occasion = \"x\"");
    assertRefused("limit is 100");
  }

  @Test
  void moreDrawsThanTheHeapHolds() {
    project.fit("--draws", 2_000_000_000).refused("heap", "fewer draws");
  }

  @Test
  void usage() {
    project.fit("--chain", 2).refused("--chains");
    project.fit("--thin", "often").refused("--thin", "auto");
    Run.canvass().refused("canvass");
  }

  @Test
  void earlierResultsStay() throws IOException {
    project.fit().succeeded();
    Map<String, ByteBuffer> before = project.results();
    project.withSample(project.sample.withCell("y1", 3, "n/k")).fit().refused("row 5", "y1", "n/k");
    assertThat(project.results()).isEqualTo(before);
  }

  @Test
  void stackTraceOnRequest() throws IOException {
    assertThat(project.editModel("~ 1", "~ z").fit("--debug").err()).contains("\tat dev.canvass");
  }
}
