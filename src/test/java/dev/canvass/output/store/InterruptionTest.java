package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.runtime.checkpoint.RecordLog;
import dev.canvass.support.Columns;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs that are killed, that cannot write, and that meet in one folder. */
@Tag("thorough")
final class InterruptionTest {
  private static final List<String> TABLES =
      List.of("estimates.csv", "parameters.csv", "residuals.csv");

  private Project project;

  @BeforeEach
  void simulate(@TempDir Path folder) throws IOException {
    project =
        new Project(
            folder,
            design -> design.sampledClusters = 12,
            "count = \"count\"\n"
                + "[response.y1]\n"
                + "bounds = [9, 30]\n"
                + "[response.y2]\n"
                + "transform = \"box-cox\"");
    Columns sample = project.sample;
    Columns cells = project.simulation.census.counted("cluster", "occasion");
    project
        .withSample(
            sample
                .with("region", row -> (int) sample.number("cluster", row) / 3)
                .with("y1", row -> Math.max(9, sample.number("y1", row)))
                .with("y2", row -> Math.pow(sample.number("y2", row) - 6, 2)))
        .withFrame(
            cells
                .with("count", row -> 60)
                .with("region", row -> (int) cells.number("cluster", row) / 3));
  }

  @ParameterizedTest
  @CsvSource({
    "as-written, chain-0, 4, 1000, auto, ''",
    "adaptive, chain-0, 2, 1000, auto, ''",
    "adaptive, fill-in, 1, 0, 1, ''",
    "as-written, chain-0, 2, 1000, 1, + (1 | region)"
  })
  void resumesAfterAKillWithTheSameResults(
      String model, String checkpoint, int chains, int warmup, String thin, String more)
      throws Exception {
    project.editModel("as-written", model).editModel("(1 | cluster)", "(1 | cluster)" + more);
    Object[] flags = {"--chains", chains, "--warmup", warmup, "--thin", thin, "--threads", 1};
    project.fit(flags);
    Map<String, ByteBuffer> unbroken = project.results();

    Process victim = startUntilSaved(checkpoint, flags);
    project.fit(flags).refused("Another run is writing");
    assertThat(victim.destroyForcibly().waitFor()).as("killed by signal 9").isEqualTo(137);
    assertThat(project.results()).isEqualTo(unbroken);

    Object[] resuming = Stream.concat(Arrays.stream(flags), Stream.of("--resume")).toArray();
    project
        .editModel("[9, 30]", "[9, 31]")
        .fit(resuming)
        .refused("cannot be resumed", "bounds was");
    project.editModel("[9, 31]", "[9, 30]");
    Path sample = project.folder.resolve("sample.csv");
    Columns original = Columns.read(sample);
    project
        .withSample(original.withCell("y1", 0, 11.11))
        .fit(resuming)
        .refused("cannot be resumed", "the sample");

    Run resumed = project.withSample(original).fit(resuming);
    assertThat(resumed.out()).contains("Written to");
    assertThat(resumed.err()).doesNotContain("from the beginning");
    TABLES.forEach(
        name -> assertThat(project.out.resolve(name)).hasBinaryContent(unbroken.get(name).array()));
    assertThat(project.out.resolve(".canvass/checkpoint")).doesNotExist();
  }

  @Test
  void aFailedWriteLeavesTheEarlierResults() throws IOException {
    project.fit("--draws", 50);
    Map<String, ByteBuffer> before = project.results();
    // Room for the checkpoints and the tables, but not for chains.h5.
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", "ulimit -f 300 && exec \"$@\"", "sh"));
    command.addAll(
        Run.javaCommand(
            List.of("-XX:-UsePerfData"), project.arguments("--draws", 100, "--seed", 2)));
    Run.process(project.folder, command)
        .refused("Cannot write", "Earlier results there are unharmed");
    assertThat(project.results()).isEqualTo(before);
    assertThat(project.out.resolve(".canvass/staging")).doesNotExist();
  }

  @Test
  void aKillAmongTheRenamesIsMendedByTheNextReader() throws IOException {
    project.fit("--draws", 50);
    Map<String, ByteBuffer> whole = project.results();
    Path arriving = Files.createDirectory(project.out.resolve(".canvass/arriving"));
    for (String name : TABLES) {
      Files.move(project.out.resolve(name), arriving.resolve(name));
    }
    Run.canvass("diagnose", project.out);
    assertThat(project.results()).isEqualTo(whole);
  }

  @Test
  void aCheckpointCutShortKeepsItsWholeRecords(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("log");
    new RecordLog(file).append(List.of(new double[] {1, 2}, new double[] {3, 4}));
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.truncate(channel.size() - 3);
    }
    List<double[]> read = new ArrayList<>();
    new RecordLog(file).read(read::add);
    assertThat(read).containsExactly(new double[] {1, 2});
  }

  /** Without the JIT the run lasts minutes, so it is certain to be caught in the middle. */
  private Process startUntilSaved(String checkpoint, Object[] flags)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Run.javaCommand(List.of("-Xint"), project.arguments(flags)))
            .redirectErrorStream(true)
            .redirectOutput(project.folder.resolve("log").toFile())
            .start();
    File saved = project.out.resolve(".canvass/checkpoint").resolve(checkpoint).toFile();
    while (saved.length() < 1000 && process.isAlive()) {
      Thread.sleep(50);
    }
    assertThat(process.isAlive()).as(Files.readString(project.folder.resolve("log"))).isTrue();
    return process;
  }
}
