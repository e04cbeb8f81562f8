package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Columns;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class EstimateCommandTest {
  private Project project;

  @BeforeEach
  void fit(@TempDir Path folder) throws IOException {
    project =
        new Project(
            folder,
            design -> {
              design.fixed = "x + group";
              design.panel = true;
              design.missing = true;
            },
            """
            [response.y1]
            transform = "box-cox"
            [response.y2]
            bounds = [0, 12]
            [sampler]
            draws = 100
            thin = 1
            #more
            """);
    Columns sample = project.sample;
    project.withSample(sample.with("y2", row -> Math.min(sample.number("y2", row), 12))).fit();
  }

  private Run estimate() {
    return Run.canvass(
        "estimate", project.out, project.model, "--out", project.folder.resolve("more"));
  }

  @Test
  void givesWhatARefitWould() throws IOException {
    project.editModel(
        "#more", "[[estimate]]\nstatistic = \"quantile\"\nprobability = 0.9\nby = \"group\"");
    assertThat(estimate().out()).contains("quantile 0.9");
    project.fit();
    for (String name : List.of("estimates.csv", "parameters.csv", "residuals.csv")) {
      assertThat(project.folder.resolve("more").resolve(name))
          .hasSameBinaryContentAs(project.out.resolve(name));
    }
  }

  @Test
  void refusesAnotherSample() {
    Columns sample = Columns.read(project.folder.resolve("sample.csv"));
    project.withSample(sample.withCell("y1", 7, 9.99));
    estimate().refused("sample has changed", "row 9");
  }

  @ParameterizedTest
  @CsvSource({
    "x + group,x,formula",
    "'0, 12','0, 13',bounds",
    "#more,'[prior]\ncluster = \"lkj\"',prior",
    "panel = true,panel = false,panel"
  })
  void refusesAnotherModel(String from, String to, String cause) throws IOException {
    project.editModel(from, to);
    estimate().refused("model has changed", cause);
  }

  @Test
  void refusesChainsWithoutEffects() {
    project.fit("--parameters-only");
    estimate().refused("--parameters-only");
  }
}
