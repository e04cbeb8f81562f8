package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Survey;
import dev.canvass.output.store.ChainsReader;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways to choose between the adaptive model and the model as written. */
final class AsWrittenTest {
  private Project project;
  private Path other;

  @BeforeEach
  void write(@TempDir Path folder) throws IOException {
    project = new Project(folder, "[sampler]\nchains = 1\nwarmup = 20\ndraws = 20\nthin = 1");
    project.adaptive();
    other = folder.resolve("other");
  }

  private static boolean isAdaptive(Path fit) {
    return ChainsReader.fit(ChainsReader.locate(fit)).model().specification().model().adaptive();
  }

  private void assertSameEstimates() {
    assertThat(other.resolve("estimates.csv"))
        .hasSameBinaryContentAs(project.out.resolve("estimates.csv"));
  }

  @Test
  void theKeyTheFlagAndJavaGiveOneFit() throws IOException {
    project.fit("--as-written");
    assertThat(isAdaptive(project.out)).isFalse();
    Survey.read(project.model).asWritten().fit().write(other);
    assertSameEstimates();
    project.editModel("sample =", "model = 'as-written'\nsample =").fit();
    assertThat(isAdaptive(project.out)).isFalse();
    assertSameEstimates();
  }

  @Test
  void chainsThatWereFittedAsWrittenStaySo() {
    project.fit("--as-written");
    Run run = Run.canvass("estimate", project.out, project.model, "--out", other);
    assertThat(run.out()).contains("The model is taken as written");
    assertThat(isAdaptive(other)).isFalse();
    assertSameEstimates();
  }

  @Test
  void adaptiveChainsAreNotTakenAsWritten() {
    project.fit();
    assertThat(isAdaptive(project.out)).isTrue();
    Run.canvass("estimate", project.out, project.model, "--out", other, "--as-written")
        .refused("model was \"adaptive\", and is now \"as-written\"", "run canvass fit");
    Run.canvass("estimate", project.out, project.model, "--out", other);
    assertThat(isAdaptive(other)).isTrue();
    assertSameEstimates();
  }

  @Test
  void adaptiveChainsAreRefusedForAnotherSample() {
    project.fit();
    project.withSample(project.sample.withCell("y1", 7, 9.99));
    Run.canvass("estimate", project.out, project.model, "--out", other)
        .refused("sample has changed", "row 9");
  }

  @Test
  void everyFormatBeforeTheSettingIsAsWritten() {
    for (int version = 1; version <= 9; version++) {
      assertThat(isAdaptive(Path.of("src/test/resources/chains/version-" + version))).isFalse();
    }
  }

  @Test
  void chosenStepsFitTheModelAsWritten() {
    List<UnaryOperator<Survey>> choices =
        List.of(
            survey -> survey.centred(true),
            survey -> survey.add("idle", (state, random) -> {}),
            survey -> survey.replace("expansion", (state, random) -> {}));
    for (UnaryOperator<Survey> choice : choices) {
      choice.apply(Survey.read(project.model)).fit().write(project.out);
      assertThat(isAdaptive(project.out)).isFalse();
      choice.apply(Survey.read(project.model).asWritten()).fit().write(other);
      assertSameEstimates();
    }
  }

  @Test
  void checkRepeatsTheFlagAndRefusesAnotherValue() throws IOException {
    assertThat(Run.canvass("check", project.model, "--as-written").succeeded().out().strip())
        .endsWith("canvass fit " + project.model + " --as-written");
    Files.writeString(project.model, "model = 'plain'\n" + Files.readString(project.model));
    Run.canvass("check", project.model).refused("model", "\"adaptive\"", "\"as-written\"");
  }
}
