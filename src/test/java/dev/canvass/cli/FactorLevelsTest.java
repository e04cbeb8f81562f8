package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The table [levels], on data in which the kinds 1, 2 and 3 add 0, 50 and 20. */
final class FactorLevelsTest {
  private static final String KINDS = "kind = [3, 1, 2]\n";
  private static final int[] ADDED = {0, 50, 20};

  @TempDir Path folder;

  @BeforeEach
  void writeData() throws IOException {
    Random random = new Random(1);
    List<String> sample = new ArrayList<>(List.of("area,kind,stage,y"));
    List<String> frame = new ArrayList<>(List.of("area,kind,stage,size,n"));
    for (int i = 0; i < 48; i++) {
      String cell = "A%d,%d,%s".formatted(i / 6, 1 + i % 3, i % 2 == 0 ? "before" : "after");
      sample.add(cell + "," + (ADDED[i % 3] + random.nextGaussian()));
      sample.add(cell + "," + (ADDED[i % 3] + random.nextGaussian()));
      frame.add(cell + "," + (i < 24 ? "small" : "large") + ",10");
    }
    Files.write(folder.resolve("sample.csv"), sample);
    Files.write(folder.resolve("frame.csv"), frame);
  }

  @Test
  void giveTheBaselineAndTheDomainsOrderAndSurviveInTheChains() throws IOException {
    Path model = model("kind", "", KINDS + "size = [\"small\", \"unused\", \"large\"]");
    fit(model);
    List<Csv> parameters = Csv.read(folder.resolve("out/parameters.csv"));
    assertThat(parameters.subList(1, 3))
        .extracting(row -> row.text("variable"))
        .containsExactly("beta[y,kind1]", "beta[y,kind2]");
    assertThat(parameters.get(1).number("mean"))
        .isCloseTo(-20, within(4 * parameters.get(1).number("sd")));
    assertThat(Csv.read(folder.resolve("out/estimates.csv")))
        .extracting(row -> row.text("domain"))
        .containsExactly("", "small", "large");

    Path rows = Files.writeString(folder.resolve("new.csv"), "area,kind\nA0,2\nnew,1\n");
    List<Csv> predicted =
        Csv.parse(Run.canvass("predict", folder.resolve("out"), "--new", rows).succeeded().out());
    assertThat(predicted.get(0).number("mean")).isCloseTo(50, within(2.0));
    assertThat(predicted.get(1).number("mean")).isCloseTo(0, within(2.0));

    assertThat(estimate(model("kind", "", KINDS)).status()).isNotEqualTo(Main.BAD_INPUT);
    estimate(model("kind", "", "kind = [1, 2, 3]"))
        .refused("levels.kind was [\"3\", \"1\", \"2\"]");
  }

  @Test
  void orderTheOccasionsAndWarnWhereTimeRunsBackwards() throws IOException {
    String occasion = "occasion = \"stage\"";
    Run run = fit(model("kind", occasion, KINDS + "stage = [\"after\", \"before\"]"));
    assertThat(run.out()).contains("after to before");
    assertThat(run.err()).contains("the labels tell another order");
    assertThat(check(model("kind", occasion, "stage = [\"before\", \"after\"]")).succeeded().err())
        .isEmpty();
  }

  @Test
  void areCheckedAgainstTheData() throws IOException {
    check(model("kind", "", "kind = [1, 2]")).refused("row 6", "\"3\" is not among");
    check(model("kind", "", "size = [\"small\", \"lrage\"]")).refused("frame.csv", "lrage");
    check(model("kind", "", "kind = [1, \"1.0\"]")).refused("twice");
    check(model("kind", "", "y = [1]")).refused("is a response");
    check(model("log(kind)", "", KINDS)).refused("is a factor");
    assertThat(check(model("kind", "", "knid = [1]")).succeeded().err())
        .contains("no effect", "\"kind\"");
  }

  @Test
  void rowsCanBeNumberedAsInADataFrame() throws IOException {
    check(model("kind", "format.sample.row_numbers = \"data\"", "kind = [1, 2]")).refused("row 5,");
  }

  private Path model(String covariate, String top, String levels) throws IOException {
    return Files.writeString(
        folder.resolve("model.toml"),
        """
        formula = "y ~ %s + (1 | area)"
        sample = "sample.csv"
        model = "as-written"
        population = { file = "frame.csv", count = "n", includes_sample = false }
        estimate = [{ statistic = "mean", by = "size" }]
        %s
        [levels]
        %s
        """
            .formatted(covariate, top, levels));
  }

  private Run fit(Path model) {
    Run run = Run.canvass("fit", model, "--draws", 50, "--out", folder.resolve("out"));
    assertThat(run.status()).as(run.err()).isEqualTo(Main.NOT_CONVERGED);
    return run;
  }

  private Run estimate(Path model) {
    return Run.canvass("estimate", folder.resolve("out"), model, "--out", folder.resolve("again"));
  }

  private static Run check(Path model) {
    return Run.canvass("check", model);
  }
}
