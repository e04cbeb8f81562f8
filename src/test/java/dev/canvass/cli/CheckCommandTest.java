package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class CheckCommandTest {
  @Test
  void describesTheModelAndItsData() {
    assertThat(Run.canvass("check", "models/poverty-official.toml").succeeded().out())
        .contains(
            "Response income: log",
            "Added to it: the covariates' means by district",
            "Prior on Delta district: huang-wand",
            "Coefficients: (Intercept), educationsecondary, educationtertiary, earners",
            "Read as labels: education, with \"basic\", \"secondary\", \"tertiary\"",
            "Domains by district: 18 sampled, 6 unsampled.",
            "To estimate: share-below 0.6*median of income by district.",
            "To benchmark: the estimates by district.");
  }

  @Test
  void samplesNothing(@TempDir Path folder) throws IOException {
    Project endless = new Project(folder, "[sampler]\nwarmup = 2000000000\n");
    assertThat(Run.canvass("check", endless.model).succeeded().out()).contains("are valid");
    assertThat(folder).isDirectoryNotContaining("glob:**/{out,chains}");
  }

  @Test
  void warnsOfALabelThatNamesNothing(@TempDir Path folder) throws IOException {
    Project project = new Project(folder, "[report]\nlabels = { absent = \"words\" }\n");
    assertThat(Run.canvass("check", project.model).succeeded().err())
        .contains("The label of \"absent\" has no effect");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[sampler]\nwarmup = 10\n",
        "[sampler]\ndraws = 2000000000\n",
        "[sampler]\nchain = 2\n",
        "[[estimate]]\nstatistic = \"mean\"\nby = \"absent\"\n",
        "[design]\nweighted_fit = true\n"
      })
  void refusesWhatAFitWouldInTheSameWords(String fault, @TempDir Path folder) throws IOException {
    Project project = new Project(folder, fault);
    Run fit = Run.canvass("fit", project.model, "--out", project.out);
    fit.refused("Error");
    assertThat(Run.canvass("check", project.model)).isEqualTo(fit);
  }
}
