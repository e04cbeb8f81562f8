package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.WriteOption;
import dev.canvass.data.netcdf.NetCdfReader;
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

/** What tells of single units is in microdata.h5, and all else in chains.h5. */
final class MicrodataTest {
  /** It has all that can tell of a unit: its effect, variance, latent value, knots and domain. */
  private static final String MODEL =
      """
      formula = 'score ~ ns(x, 2) + (1 | person) + (1 | area)'
      occasion = 'wave'
      per_occasion = false
      unit = 'person'
      model = 'as-written'
      panel = true
      spread.formula = '~ (1 | person)'
      response.score.bounds = [-1.1, 1.7]
      population.file = 'frame.csv'
      estimate = [{ statistic = 'mean', by = 'person' }, { statistic = 'mean', by = 'town' }]
      """;

  /** All that chains.h5 may hold, so that nothing that is added later slips in. */
  private static final String SHAREABLE =
      "/@(_jHDF|canvass_.*|seed|warmup|thin|scheme|.*_prior.*|no_microdata|pair_mark)"
          + "|/(unweighted_)?posterior/(@inference_library|@sampling_time|chain|draw|beta|occasion"
          + "|response|term|Sigma.*|Delta.*|rho.*|box_cox_.*|dispers.*|gamma"
          + "|spread_(term|shape|grouping)|estimate|quantity)"
          + "|/canvass/(grouping|model_file|specification|array.*|parameter.*)";

  private static final String OF_LEVELS =
      "/(unweighted_)?posterior/((u|level|effect)(_\\d)?|cluster|v|spread_level)";

  @TempDir static Path folder;
  private static Path full;
  private static Path shared;
  private static Path model;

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
    Run.canvass("estimate", full, model, "--out", shared, "--no-microdata");
  }

  private static String bytes(Path file) throws IOException {
    return Files.readString(file, StandardCharsets.ISO_8859_1);
  }

  /** The paths of all arrays and attributes in chains.h5, but for the lengths of labels. */
  private static List<String> contents(Path fit) {
    try (HdfFile file = new HdfFile(fit.resolve("chains.h5"))) {
      return contents(file).filter(path -> !path.contains("_strlen")).toList();
    }
  }

  private static Stream<String> contents(Node node) {
    return node instanceof Group group
        ? Stream.concat(
            group.getAttributes().keySet().stream().map(name -> group.getPath() + "@" + name),
            group.getChildren().values().stream().flatMap(MicrodataTest::contents))
        : Stream.of(node.getPath());
  }

  private static List<String> labels(Path file, String axis) {
    try (NetCdfReader reader = new NetCdfReader(file)) {
      return reader.has("posterior", axis) ? reader.texts("posterior/" + axis) : List.of();
    }
  }

  private static Object draws(Path file, String array) {
    try (HdfFile hdf = new HdfFile(file)) {
      return hdf.getDatasetByPath("posterior/" + array).getDataFlat();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"3", "4", "5-areas", "6"})
  void everyKindOfFitSharesOnlyParametersEffectsEstimatesAndTheModel(String version) {
    Path stored = Path.of("src/test/resources/chains/version-" + version);
    Path out = folder.resolve(version);
    Run.canvass("estimate", stored, stored.resolve("model.toml"), "--out", out);
    assertThat(contents(out))
        .contains("/posterior/beta", "/posterior/estimate", "/posterior/@sampling_time")
        .allMatch(path -> path.matches(SHAREABLE) || path.matches(OF_LEVELS));
  }

  @Test
  void noIdKnotOrSingleUnitsEstimateIsInTheChains() throws IOException {
    String[] telling = {"person-", "learnt", "Lonely", "sha256", "latent", "spread_level"};
    assertThat(bytes(full.resolve("microdata.h5"))).contains(telling);
    assertThat(bytes(full.resolve("chains.h5")))
        .doesNotContain(telling)
        .contains("town=Busy", "area-3");
  }

  @Test
  void theEffectsOfOrdinaryLevelsAreTheExactOnesRounded() {
    double[] exact = (double[]) draws(full.resolve("microdata.h5"), "u_2");
    float[] rounded = new float[exact.length];
    for (int i = 0; i < exact.length; i++) {
      rounded[i] = (float) exact[i];
    }
    assertThat(draws(full.resolve("chains.h5"), "u_2")).isEqualTo(rounded);
  }

  @Test
  void aLevelNeedsEnoughRespondentsOnEachOccasion(@TempDir Path other) throws IOException {
    People people = People.in(other);
    // Rows 2k and 2k + 1 are one person's two waves.
    List<String> small =
        List.of("one", "one", "two", "two", "two", "two", "late", "late", "late", "area-4", "late");
    people
        .sample()
        .with("area", row -> row < small.size() ? small.get(row) : "area-" + row / 2 % 5)
        .write(other.resolve("sample.csv"));
    String text = "formula = 'a ~ 1 + (1 | area)'\noccasion = 'wave'\n";
    people.fit("usual", text);
    Path usual = other.resolve("usual");
    assertThat(labels(usual.resolve("chains.h5"), "cluster"))
        .hasSize(5)
        .allMatch(label -> label.startsWith("area-"));
    assertThat(labels(usual.resolve("microdata.h5"), "cluster")).contains("one", "two", "late");

    Path all = other.resolve("all");
    people.fit("all", text + "report.least_respondents = 1");
    assertThat(labels(all.resolve("chains.h5"), "cluster"))
        .contains("two")
        .doesNotContain("one", "late");
  }

  @Test
  void aPersonsRowsOnSeveralOccasionsAreOneRespondent(@TempDir Path other) throws IOException {
    People people = People.in(other);
    people
        .sample()
        .with("person", row -> "person-" + row / 4)
        .with("wave", row -> row % 4)
        .write(other.resolve("sample.csv"));
    String text = "formula = 'a ~ wave + (1 | person)'\n";
    people.fit("waves", text + "occasion = 'wave'\nper_occasion = false");
    assertThat(bytes(other.resolve("waves/chains.h5"))).doesNotContain("person-");
  }

  @Test
  void theRowsOfAnAreaLevelSampleAreNoRespondents(@TempDir Path other) throws IOException {
    People.in(other)
        .fit(
            "fit",
            "formula = 'a ~ 1 + (1 | person)'\n"
                + "sample = 'areas.csv'\n"
                + "response.a.standard_error = 'se'");
    assertThat(labels(other.resolve("fit/chains.h5"), "cluster")).hasSize(People.COUNT);
  }

  @Test
  void aCoefficientOfOneRespondentIsOnlyInTheMicrodata(@TempDir Path other) throws IOException {
    People people = People.in(other);
    people
        .sample()
        .with("job", row -> row == 4 ? "pilot" : row % 4 < 2 ? "clerk" : "nurse")
        .withCell("job", 5, "pilot")
        .withCell("job", 7, "pilot")
        .withCell("job", 9, "pilot")
        .write(other.resolve("sample.csv"));
    people.fit("fit", "formula = 'a ~ job + (1 | area)'\noccasion = 'wave'");
    Path fit = other.resolve("fit");
    var whole = ChainsReader.quantities(people.export("fit"));
    assertThat(whole).containsKey("beta[a:1,jobpilot]");
    var shown = ChainsReader.quantities(fit.resolve("chains.h5"));
    assertThat(shown).hasSize(whole.size() - 1).doesNotContainKey("beta[a:1,jobpilot]");
    shown.forEach((name, values) -> assertThat(values).as(name).isDeepEqualTo(whole.get(name)));
    assertThat((double[]) draws(fit.resolve("chains.h5"), "beta"))
        .doesNotContain(whole.get("beta[a:1,jobpilot]")[0]);
  }

  @Test
  void theChainsAloneServeDiagnoseAndOtherCommandsNameTheMissingFile(@TempDir Path alone)
      throws IOException {
    Files.copy(full.resolve("chains.h5"), alone.resolve("chains.h5"));
    assertThat(Run.canvass("diagnose", alone, "--csv").out())
        .contains("town=Busy")
        .isEqualTo(Run.canvass("diagnose", shared, "--csv").out());
    needingTheSample(alone)
        .forEach(run -> run.refused(alone.resolve("microdata.h5") + " is missing"));
    needingTheSample(shared).forEach(run -> run.refused("microdata.h5", "--no-microdata"));
    Run.canvass("diagnose", full.resolve("microdata.h5")).refused("Give its chains.h5");
  }

  private static Stream<Run> needingTheSample(Path fit) {
    return Stream.of(
        Run.canvass("estimate", fit, model, "--out", folder.resolve("again")),
        Run.canvass("predict", fit, "--new", folder.resolve("sample.csv")),
        Run.canvass("compare", full, fit),
        Run.canvass("export", fit, folder.resolve("fit.nc")));
  }

  @Test
  void theMicrodataOfAnotherFitAreRefused(@TempDir Path mixed) throws IOException {
    Files.copy(full.resolve("chains.h5"), mixed.resolve("chains.h5"));
    Path other = folder.resolve("other");
    Survey.read(model).chains(2).warmup(50).draws(20).fit().write(other);
    Files.copy(other.resolve("microdata.h5"), mixed.resolve("microdata.h5"));
    needingTheSample(mixed).forEach(run -> run.refused("microdata.h5 does not belong to"));
  }

  @Test
  void estimateLosesNothingInTheSameFolderOrAnother(@TempDir Path copy) {
    Run.canvass("estimate", full, model, "--out", copy);
    Run.canvass("estimate", copy, model, "--out", copy);
    assertThat(copy.resolve(".canvass/previous/microdata.h5")).exists();
    for (String name : List.of("chains.h5", "microdata.h5", "estimates.csv", "residuals.csv")) {
      assertThat(copy.resolve(name)).hasSameBinaryContentAs(full.resolve(name));
    }
  }

  @Test
  void withoutMicrodataThereIsNoPrivateFileAndNoEffect() {
    assertThat(shared.resolve("microdata.h5")).doesNotExist();
    assertThat(shared.resolve("residuals.csv")).doesNotExist();
    assertThat(contents(shared))
        .contains("/@no_microdata")
        .allMatch(path -> path.matches(SHAREABLE));
    assertThat(Csv.read(shared.resolve("estimates.csv")))
        .isEqualTo(Csv.read(full.resolve("estimates.csv")));
  }

  @Test
  void theFullFitIsNeverReplacedByOneWithoutMicrodata() {
    for (Path fit : List.of(full, full.resolve("chains.h5"))) {
      Run.canvass("estimate", fit, model, "--out", shared.resolve("../full"), "--no-microdata")
          .refused("would replace", "another folder");
    }
    assertThat(full.resolve("microdata.h5")).exists();
  }

  @Test
  void aFitWithoutAPopulationCanBeWrittenWithoutMicrodata(@TempDir Path other) throws IOException {
    People.in(other).fit("full", "formula = 'a ~ x + (1 | area)'");
    Path out = other.resolve("shared");
    Run.canvass(
        "estimate",
        other.resolve("full"),
        other.resolve("full.toml"),
        "--out",
        out,
        "--no-microdata");
    assertThat(labels(out.resolve("chains.h5"), "term")).contains("x");
  }

  @Test
  void javaWritesTheWorkbookAndLeavesOutTheMicrodataWhenAsked(@TempDir Path out) {
    SurveyFit fit = Survey.read(model).chains(2).warmup(50).draws(20).fit();
    fit.write(out, WriteOption.WORKBOOK);
    assertThat(out.resolve("estimates.xlsx")).isNotEmptyFile();
    assertThat(contents(out)).isEqualTo(contents(full));
    fit.write(out, WriteOption.NO_MICRODATA);
    assertThat(contents(out)).isEqualTo(contents(shared));
    for (String name : List.of("estimates.xlsx", "residuals.csv", "microdata.h5")) {
      assertThat(out.resolve(name)).doesNotExist();
    }
  }
}
