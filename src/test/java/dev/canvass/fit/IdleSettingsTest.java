package dev.canvass.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A setting has its effect, or gets a message. */
final class IdleSettingsTest {
  @TempDir private Path folder;

  private static SurveyFit fit(Survey survey) {
    return survey.chains(1).warmup(10).draws(10).thin(1).fit();
  }

  private static List<String> warnings(Project project) {
    return fit(Survey.read(project.model)).warnings();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      value = {
        "selection = 'equal'; line 9: \"selection\" has no effect",
        "[response.y1]|at_bounds = 'censor'; \"at_bounds\" has no effect",
        "[response.y1]|transform = 'log'|bounds = [0, inf]|at_bounds = 'truncate'; no bound that",
        "[prior]|cluster = 'lkj'|[effect.cluster]|prior = 'wishart'; The cluster prior has no"
            + " effect",
        "[format.sample]|sheet = 2; sheet has no effect"
      })
  void idleKeys(String lines, String message) throws IOException {
    assertThat(warnings(new Project(folder, lines.replace('|', '\n'))))
        .anyMatch(text -> text.contains(message));
  }

  @Test
  void keysThatWorkTogetherGetNone() throws IOException {
    String more =
        "[response.y1]\n"
            + "transform = 'power'\n"
            + "lambda = 2\n"
            + "at_bounds = 'truncate'\n"
            + "[prior]\n"
            + "cluster = 'lkj'\n"
            + "[format.sample]\n"
            + "separator = ','";
    assertThat(warnings(new Project(folder, more))).isEmpty();
  }

  @Test
  void keysThatNeedAPopulation() throws IOException {
    Project project =
        new Project(folder, "")
            .editModel("[population]\nfile = \"frame.csv\"", "[format.population]\ndecimal = ','");
    assertThat(warnings(project))
        .anyMatch(text -> text.contains("\"population\" has no effect"))
        .anyMatch(text -> text.startsWith("unit has nothing to link"));
  }

  @Test
  void cellsAreNotLinkedByUnit() throws IOException {
    Project project = new Project(folder, design -> design.panel = true, "count = 'count'");
    project.withFrame(project.simulation.census.counted("cluster", "occasion"));
    assertThat(warnings(project)).noneMatch(text -> text.contains("links none"));
    project.withFrame(project.simulation.census.with("count", row -> 2));
    assertThat(warnings(project)).anyMatch(text -> text.contains("links none"));
  }

  @Test
  void storedChainsTakeNoOtherSampler() throws IOException {
    Project project = new Project(folder, "[sampler]\nwarmup = 40\ndraws = 10");
    project.fit();
    Object[] estimate = {"estimate", project.out, project.model, "--out", folder.resolve("again")};
    assertThat(Run.canvass(estimate).err()).doesNotContain("[sampler]");
    project.editModel("draws = 10", "draws = 20\nseed = 5");
    assertThat(Run.canvass(estimate).err()).contains("\"draws\", \"seed\" had no effect");
  }

  @Test
  void aGiniIsWarnedOfJustWhereValuesAreNegative() throws IOException {
    Project project = new Project(folder, "[[estimate]]\nstatistic = 'gini'\nresponse = 'y1'");
    SurveyFit positive = fit(Survey.read(project.model));
    assertThat(positive.warnings()).isEmpty();
    assertThat(positive.estimates()).noneMatch(each -> each.name().startsWith("share"));
    project.withSample(
        project.sample.with("y1", row -> Math.abs(project.sample.number("y1", row) - 10)));
    assertThat(warnings(project)).anyMatch(text -> text.contains("All are filled in"));
    assertThat(
            fit(Survey.read(project.model).response("y1", Response.identity().bounds(0, 99)))
                .warnings())
        .noneMatch(text -> text.contains("Gini"));
    project.withSample(project.sample.withCell("y1", 3, -1));
    assertThat(fit(Survey.read(project.model).estimate(Statistic.shareBelow(0))).warnings())
        .anyMatch(text -> text.contains("Gini") && text.contains("The sample has some"));
  }
}
