package dev.canvass.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Columns;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("thorough")
final class HeapNeedsTest {
  @TempDir private Path folder;

  @Test
  void aSmallHeapIsRefusedBeforeSamplingAndTheAdvisedOneSuffices() throws IOException {
    RandomGenerator random = Simulation.random(1);
    Columns.of(
            List.of("area", "x", "y"),
            IntStream.range(0, 100_000)
                .mapToObj(row -> List.of(row % 500, random.nextInt(50), random.nextGaussian()))
                .toList())
        .write(folder.resolve("sample.csv"));
    Files.writeString(
        folder.resolve("model.toml"), "formula = 'y ~ x + (1 | area)'\nsample = 'sample.csv'\n");
    Run small = fit("120");
    small.refused("Checking 100000 rows", "-Xmx");
    assertThat(small.err()).doesNotContain("Sampling");
    assertThat(fit(small.err().replaceFirst("(?s).*needs (\\d+) MB.*", "$1")).out())
        .contains("Written to");
  }

  private Run fit(String megabytes) {
    return Run.process(
        folder,
        Run.javaCommand(
            List.of("-Xmx" + megabytes + "m"), "fit", "model.toml", "--draws", 40, "--thin", 1));
  }
}
