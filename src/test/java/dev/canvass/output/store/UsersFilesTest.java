package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.input.InputException;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run never moves, removes or replaces a file that Canvass did not write as it now is. */
final class UsersFilesTest {
  private static final String MINE = "my own work";

  private Project project;
  private Path out;

  @BeforeEach
  void simulate(@TempDir Path folder) throws IOException {
    project = new Project(folder, design -> design.sampledClusters = 8, "");
    out = project.out;
  }

  private Run fit(String more) {
    return project.fit(
        (Object[]) ("--chains 2 --warmup 10 --draws 20 --thin 1 " + more).split(" ", -1));
  }

  private Path mine(String name) throws IOException {
    Files.createDirectories(out.resolve(name).getParent());
    return Files.writeString(out.resolve(name), MINE);
  }

  /** Publishes a set of two small files that hold the text. */
  private void publish(String text) {
    try (OutputFolder folder = OutputFolder.open(out)) {
      folder.publish(
          staging -> {
            Files.writeString(staging.resolve("estimates.csv"), text);
            Files.writeString(staging.resolve("checks.csv"), text);
          });
    }
  }

  private void assertInTheWay(String name) {
    assertThatThrownBy(() -> publish("refused"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(out.resolve(name).toString());
  }

  @Test
  void aFileOfAnyNameThatWouldBeWrittenIsRefusedBeforeSampling() throws IOException {
    for (String name : ResultFiles.NAMES) {
      if (!name.equals(ResultFiles.GEOJSON)) {
        Path file = mine(name);
        fit("--excel").refused(file.toString(), "in the way");
        assertThat(file).hasContent(MINE);
        assertThat(out.resolve(".canvass/checkpoint")).doesNotExist();
        Files.delete(file);
      }
    }
  }

  @Test
  void aFileThatIsNotInTheWayStaysThroughEveryRun() throws IOException {
    List<Path> files =
        List.of(
            mine("estimates.xlsx"),
            mine("report.html"),
            mine("estimates.geojson"),
            mine(".canvass/previous/notes.txt"),
            mine(".canvass/previous/parameters.csv"),
            mine(".canvass/checkpoint/notes.txt"));
    for (int run = 0; run < 3; run++) {
      Run fit = fit("--parameters-only");
      assertThat(fit.out()).contains("Written to");
      assertThat(fit.err()).contains("report.html is your own file");
    }
    assertThat(files).allSatisfy(file -> assertThat(file).hasContent(MINE));
    assertThat(out.resolve(".canvass/checkpoint").toFile().list()).containsExactly("notes.txt");
  }

  @Test
  void estimateRefusesToo() throws IOException {
    fit("--seed 1");
    Path report = mine("report.html");
    Run.canvass("estimate", out, project.model, "--out", out).refused("report.html", "in the way");
    assertThat(report).hasContent(MINE);
  }

  @Test
  void anEditedResultIsTheUsers() throws IOException {
    publish("1234");
    Files.writeString(out.resolve("checks.csv"), "1235");
    assertInTheWay("checks.csv");
    assertThat(out.resolve("checks.csv")).hasContent("1235");
    assertThat(out.resolve("estimates.csv")).hasContent("1234");
  }

  @Test
  void aLinkIsTheUsersWhereverItLeads() throws IOException {
    publish("first");
    Path moved = Files.move(out.resolve("checks.csv"), project.folder.resolve("checks.csv"));
    Path link = Files.createSymbolicLink(out.resolve("checks.csv"), moved);
    assertInTheWay("checks.csv");
    Files.delete(moved);
    assertInTheWay("checks.csv");
    Files.delete(link);
    Files.delete(out.resolve(".canvass/previous"));
    Files.createSymbolicLink(out.resolve(".canvass/previous"), project.folder);
    assertInTheWay(".canvass/previous");
  }

  @Test
  void aFileThatIsSavedDuringTheRunIsNotReplaced() {
    try (OutputFolder folder = OutputFolder.open(out)) {
      assertThatThrownBy(
              () ->
                  folder.publish(
                      staging -> {
                        Files.writeString(staging.resolve("report.html"), "new");
                        mine("report.html");
                      }))
          .hasMessageContaining("report.html");
    }
    assertThat(out.resolve("report.html")).hasContent(MINE);
  }

  @Test
  void onlyTheSetBeforeIsKept() {
    List.of("first", "second", "third").forEach(this::publish);
    assertThat(out.resolve(".canvass/previous/estimates.csv")).hasContent("second");
    assertThat(out.resolve(".canvass").toFile().list())
        .containsExactlyInAnyOrder("lock", "previous", "written");
  }

  @Test
  void aKillAtAnyRenameLeavesAFolderThatTakesTheNextRun() throws IOException {
    List<List<String>> renames =
        List.of(
            List.of("estimates.csv", ".canvass/arriving/estimates.csv"),
            List.of("checks.csv", ".canvass/arriving/checks.csv"),
            List.of(".canvass/arriving", ".canvass/ready"),
            List.of(".canvass/previous/checks.csv", "checks.csv"),
            List.of(".canvass/previous/estimates.csv", "estimates.csv"),
            List.of(".canvass/ready", ".canvass/staging"));
    for (int undone = 0; undone <= renames.size(); undone++) {
      publish("old");
      publish("new");
      Files.createDirectory(out.resolve(".canvass/arriving"));
      for (List<String> rename : renames.subList(0, undone)) {
        Files.move(out.resolve(rename.get(0)), out.resolve(rename.get(1)));
      }
      publish("next");
      assertThat(out.resolve("checks.csv")).hasContent("next");
      assertThat(out.resolve(".canvass/previous/checks.csv"))
          .hasContent(undone < renames.size() ? "new" : "old");
    }
  }

  @Test
  void resultsWithoutALedgerAreReplacedAndNeverDeleted() throws IOException {
    fit("--excel");
    Files.delete(out.resolve(".canvass/written"));
    Files.writeString(out.resolve("estimates.csv"), "a note\n", StandardOpenOption.APPEND);
    Map<String, ByteBuffer> unlisted = project.results();
    Path map = mine("estimates.geojson");
    assertThat(Run.canvass("estimate", out, project.model, "--out", out).out())
        .contains("Written to");
    assertThat(out.resolve("estimates.xlsx")).doesNotExist();
    publish("third");
    publish("fourth");
    for (String name : List.of("estimates.csv", "estimates.xlsx")) {
      assertThat(out.resolve(".canvass/kept/1").resolve(name))
          .hasBinaryContent(unlisted.get(name).array());
    }
    assertThat(map).hasContent(MINE);
  }
}
