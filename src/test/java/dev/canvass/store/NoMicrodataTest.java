package dev.canvass.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.WriteOption;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import io.jhdf.HdfFile;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class NoMicrodataTest {
  /** It has all that can tell of a unit: its effect, variance, latent value, knots and domain. */
  private static final String MODEL =
      """
      formula = 'score ~ ns(x, 2) + (1 | person)'
      occasion = 'wave'
      per_occasion = false
      unit = 'person'
      panel = true
      spread.formula = '~ (1 | person)'
      response.score.bounds = [-1.1, 1.7]
      population.file = 'frame.csv'
      estimate = [{ statistic = 'mean', by = 'person' }, { statistic = 'mean', by = 'town' }]
      """;

  @TempDir static Path folder;
  private static Path full;
  private static Path shared;
  private static Path model;
  private static String warnings = "";

  @BeforeAll
  static void fit() throws IOException {
    People people = People.in(folder);
    people
        .sample()
        .with("town", row -> row < 2 ? "Lonely" : "Busy")
        .write(folder.resolve("frame.csv"));
    people.fit("full", MODEL);
    full = folder.resolve("full");
    shared = folder.resolve("shared");
    model = folder.resolve("full.toml");
    warnings = Run.canvass("estimate", full, model, "--out", shared, "--no-microdata").err();
  }

  private static String bytes(Path fit) throws IOException {
    return Files.readString(fit.resolve("chains.h5"), StandardCharsets.ISO_8859_1);
  }

  /** The paths of all arrays and attributes, but for the lengths of labels. */
  private static List<String> contents(Path fit) {
    try (HdfFile file = new HdfFile(fit.resolve("chains.h5"))) {
      return contents(file).filter(path -> !path.contains("_strlen")).toList();
    }
  }

  private static Stream<String> contents(Node node) {
    return node instanceof Group group
        ? Stream.concat(
            group.getAttributes().keySet().stream().map(name -> group.getPath() + "@" + name),
            group.getChildren().values().stream().flatMap(NoMicrodataTest::contents))
        : Stream.of(node.getPath());
  }

  /** A list of what may stay, so that nothing that is added later slips in. */
  @ParameterizedTest
  @ValueSource(strings = {"3", "4", "5-areas", "6"})
  void everyKindOfFitKeepsOnlyParametersEstimatesAndTheModel(String version) {
    Path stored = Path.of("src/test/resources/chains/version-" + version);
    Path out = folder.resolve(version);
    Run.canvass("estimate", stored, stored.resolve("model.toml"), "--out", out, "--no-microdata");
    assertThat(contents(out))
        .contains("/posterior/beta", "/posterior/estimate")
        .allMatch(
            path ->
                path.matches(
                    "/@(_jHDF|canvass_.*|seed|warmup|thin|scheme|.*_prior.*|no_microdata)"
                        + "|/(unweighted_)?posterior/(@.*|chain|draw|beta|occasion|response|term|Sigma.*|Delta.*|rho.*"
                        + "|box_cox_.*|dispers.*|gamma|spread_(term|shape|grouping)|estimate|quantity)"
                        + "|/canvass/(@.*|random_term.*|grouping|occasion|family|structure|model_file|definition)"));
    assertThat(Run.canvass("diagnose", out).out()).contains("beta[");
  }

  @Test
  void noIdKnotOrSingleUnitsEstimateRemains() throws IOException {
    String[] telling = {"person-", "[learnt]", "Lonely", "sha256", "latent", "spread_level"};
    assertThat(bytes(full)).contains(telling);
    assertThat(bytes(shared)).doesNotContain(telling).contains("town=Busy");
    assertThat(warnings)
        .contains("single unit are left out of chains.h5", ": " + 3 * (People.COUNT + 1));
    assertThat(shared.resolve("residuals.csv")).doesNotExist();
  }

  @Test
  void whatRemainsIsUnchanged() {
    List<Csv> kept = Csv.parse(Run.canvass("diagnose", shared, "--csv").out());
    assertThat(kept)
        .isNotEmpty()
        .isEqualTo(
            Csv.parse(Run.canvass("diagnose", full, "--csv").out()).stream()
                .filter(row -> !row.text("variable").matches(".*(person=|Lonely).*"))
                .toList());
    assertThat(shared.resolve("estimates.csv"))
        .hasSameBinaryContentAs(full.resolve("estimates.csv"));
  }

  @Test
  void commandsThatNeedTheSampleNameTheCauseAndTheRemedy() {
    Stream.of(
            Run.canvass("estimate", shared, model, "--out", folder.resolve("again")),
            Run.canvass("predict", shared, "--new", folder.resolve("sample.csv")),
            Run.canvass("compare", full, shared))
        .forEach(run -> run.refused("--no-microdata", "Give the full fit"));
  }

  @Test
  void theFullFitIsNeverReplacedByItsSharedForm() throws IOException {
    String before = bytes(full);
    for (Path fit : List.of(full, full.resolve("chains.h5"))) {
      Run.canvass("estimate", fit, model, "--out", shared.resolve("../full"), "--no-microdata")
          .refused("would replace", "another folder");
    }
    assertThat(bytes(full)).isEqualTo(before);
  }

  @Test
  void aFitWithoutAPopulationCanBeSharedAndARareCategoryGetsAWarning(@TempDir Path other)
      throws IOException {
    People people = People.in(other);
    people
        .sample()
        .with("job", row -> row == 5 ? "pilot" : "clerk")
        .write(other.resolve("sample.csv"));
    people.fit("full", "formula = 'a ~ job + (1 | area)'");
    Path out = other.resolve("shared");
    Run run =
        Run.canvass(
            "estimate",
            other.resolve("full"),
            other.resolve("full.toml"),
            "--out",
            out,
            "--no-microdata");
    assertThat(run.err()).contains("Only one sampled unit has", "jobpilot");
    assertThat(run.out()).contains("Share that file and not the folder");
    assertThat(bytes(out)).contains("jobpilot").doesNotContain("area-");
  }

  @Test
  void aRareCategoryGetsThatWarningUnderOtherContrasts(@TempDir Path other) throws IOException {
    People people = People.in(other);
    people
        .sample()
        .with("job", row -> row == 5 ? "pilot" : "clerk")
        .write(other.resolve("sample.csv"));
    String model = "formula = 'a ~ C(job, sum) + (1 | area)'";
    assertThat(people.fit("shared", model, "--no-microdata").err())
        .contains("Only one sampled unit has", "jobpilot");
  }

  @Test
  void javaWritesTheWorkbookAndTheSharedFileWhenAsked(@TempDir Path out) {
    SurveyFit fit = Survey.read(model).chains(2).warmup(50).draws(20).fit();
    fit.write(out, WriteOption.WORKBOOK);
    assertThat(out.resolve("estimates.xlsx")).isNotEmptyFile();
    assertThat(contents(out)).isEqualTo(contents(full));
    fit.write(out, WriteOption.NO_MICRODATA);
    assertThat(contents(out)).isEqualTo(contents(shared));
    assertThat(out.resolve("estimates.xlsx")).doesNotExist();
    assertThat(out.resolve("residuals.csv")).doesNotExist();
  }
}
