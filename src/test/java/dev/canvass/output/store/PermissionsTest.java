package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.fit.Job;
import dev.canvass.runtime.checkpoint.RecordLog;
import dev.canvass.spec.ModelFile;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Whatever holds microdata is its owner's alone, and the other results follow the umask. */
@DisabledOnOs(OS.WINDOWS)
final class PermissionsTest {
  private static final Path EARLIER = Path.of("src/test/resources/chains/version-1");

  @TempDir Path folder;

  private static String mode(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }

  private static void assertAllPrivate(Path top) throws IOException {
    try (Stream<Path> paths = Files.walk(top)) {
      assertThat(paths)
          .anyMatch(Files::isRegularFile)
          .allSatisfy(path -> assertThat(mode(path)).as(path.toString()).endsWith("------"));
    }
  }

  @Test
  void theMicrodataAndTheCopiesOfEarlierResultsArePrivate() throws IOException {
    Path out = Files.createDirectories(folder.resolve("out/.canvass/previous")).resolve("../..");
    Path earlier = Files.copy(EARLIER.resolve("chains.h5"), out.resolve("chains.h5"));
    Files.setPosixFilePermissions(earlier, PosixFilePermissions.fromString("rw-r--r--"));
    Object[] estimate = {"estimate", out, EARLIER.resolve("model.toml"), "--out", out, "--excel"};
    Run.canvass(estimate);
    assertAllPrivate(out.resolve(".canvass/previous"));
    Run.canvass(estimate);
    Run.canvass("export", out, out.resolve("fit.nc")).succeeded();
    for (String name :
        List.of(
            "microdata.h5",
            "residuals.csv",
            "fit.nc",
            ".canvass/previous",
            ".canvass/kept",
            ".canvass/written")) {
      assertAllPrivate(out.resolve(name));
    }
    String usual = mode(Files.createFile(folder.resolve("usual")));
    for (String name : List.of("chains.h5", "estimates.csv", "report.html", "estimates.xlsx")) {
      assertThat(mode(out.resolve(name))).as(name).isEqualTo(usual);
    }
  }

  @Test
  void checkpointsAndUnfinishedResultsArePrivate() throws IOException {
    Project project = new Project(folder, design -> design.sampledClusters = 8, "");
    try (OutputFolder output = OutputFolder.open(project.out)) {
      Job job = new Job(ModelFile.read(project.model), warning -> {});
      Path checkpoints = Checkpoints.open(output, job, false, warning -> {}).folder();
      RecordLog log = new RecordLog(checkpoints.resolve("chain-0"));
      log.append(List.of(new double[] {1}));
      assertAllPrivate(checkpoints);
      log.replace(List.of(new double[] {2}));
      assertAllPrivate(checkpoints);
      output.publish(staging -> assertThat(mode(staging)).isEqualTo("rwx------"));
    }
  }
}
