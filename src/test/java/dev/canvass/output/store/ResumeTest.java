package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.fit.Job;
import dev.canvass.formula.Formula;
import dev.canvass.input.InputException;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.ReportSettings;
import dev.canvass.spec.RunSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Which runs may continue from the checkpoints of another. */
final class ResumeTest {
  @TempDir private Path folder;
  private Specification interrupted;

  private static Specification read(String name) {
    return ModelFile.read(Needs.shared("faults/resume-levels/" + name + ".toml"));
  }

  /** Returns the warnings. */
  private List<String> start(Specification specification, boolean resume) throws IOException {
    List<String> warnings = new ArrayList<>();
    try (OutputFolder output = OutputFolder.open(folder)) {
      Checkpoints.open(output, new Job(specification, warning -> {}), resume, warnings::add);
    }
    return warnings;
  }

  @BeforeEach
  void interrupt() throws IOException {
    interrupted = read("before");
    start(interrupted, false);
  }

  @Test
  void otherLevelsAreRefused() {
    assertThatThrownBy(() -> start(read("after"), true))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("levels.sex was absent, and is now [\"m\", \"f\"]");
  }

  @Test
  void anotherSeedIsRefused() {
    assertThatThrownBy(() -> start(interrupted.with(SamplerSettings::seed, 2L), true))
        .hasMessageContaining("sampler.seed was 1, and is now 2");
  }

  @Test
  void spacingThreadsAndTheReportMayChange() throws IOException {
    Specification same =
        interrupted
            .with(ModelSettings::formula, Formula.parse("y~sex+(1|area)"))
            .with(RunSettings::threads, 7)
            .with(ReportSettings::title, "Earnings");
    assertThat(start(same, true)).isEmpty();
  }
}
