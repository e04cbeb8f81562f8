package dev.canvass.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.formula.variable.Contrasts;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A model file's [contrasts], and the scores that its [levels] give. */
final class ContrastsAndScoresTest {
  private static final String GRADES = "levels.grade = ['low', 'unsampled', 'middle', 'high']\n";

  @TempDir private Path folder;

  @BeforeEach
  void writeData() {
    Random random = new Random(2);
    Columns.of(
            List.of("grade", "area"),
            IntStream.range(0, 90)
                .mapToObj(row -> List.of(List.of("low", "middle", "high").get(row % 3), row % 5))
                .toList())
        .with("y", row -> row % 3 + row % 5 + random.nextGaussian())
        .write(folder.resolve("sample.csv"));
  }

  @Test
  void storedChainsScoreALevelThatTheSampleLacks() throws IOException {
    fit("as.numeric(grade) + I('middle' < grade)", GRADES);
    double[] beta = coefficients();
    assertThat(predicted("low", "unsampled", "high"))
        .containsExactly(
            new double[] {
              beta[0] + beta[1], beta[0] + 2 * beta[1], beta[0] + 4 * beta[1] + beta[2]
            },
            within(1e-9));
  }

  @Test
  void storedChainsKeepAMatrixOfContrasts() throws IOException {
    fit("grade", GRADES + "contrasts.grade = { names = ['step'], rows = [0, 1e-1, 2.5] }");
    double[] beta = coefficients();
    assertThat(folder.resolve("out/parameters.csv")).content().contains("gradestep");
    assertThat(predicted("middle", "high"))
        .containsExactly(
            new double[] {beta[0] + beta[1] / 10, beta[0] + 2.5 * beta[1]}, within(1e-9));
  }

  @Test
  void otherContrastsAreAnotherModel() throws IOException {
    String population = "population = { file = 'sample.csv', includes_sample = false }\n";
    fit("grade", population + "contrasts.grade = 'sum'");
    Path changed = model("grade", population + "contrasts.grade = 'helmert'");
    Run.canvass("estimate", folder.resolve("out"), changed)
        .refused("contrasts.grade was \"sum\", and is now \"helmert\"");
  }

  @Test
  void whatCannotBeMeantIsNamed() throws IOException {
    fit("grade", "contrasts.grade = 'summ'").refused("no contrasts \"summ\"");
    fit("grade", "contrasts.grade = { names = ['a'], rows = [0, 1] }")
        .refused("2 rows, but 3 levels");
    fit("grade", "contrasts.grade = { names = ['a'], rows = [0, 'b', 1] }")
        .refused("finite number");
    fit("C(grade, mine)", "").refused("can name only");
    fit("I(grade > 'low')", "").refused("[levels]");
    fit("I(grade > 'lowest')", GRADES).refused("names no level");
    assertThat(fit("grade", "contrasts.grades = 'sum'").err()).contains("grades have no effect");
  }

  @Test
  void polynomialContrastsOfManyLevelsStayOrthonormal() {
    List<String> levels = IntStream.range(0, 90).mapToObj(String::valueOf).toList();
    double[][] rows = Contrasts.ContrastScheme.POLYNOMIAL.on(levels).rows();
    // With the constant they are an orthogonal matrix, whose rows are orthonormal too.
    for (int i = 0; i < 90; i++) {
      for (int j = 0; j <= i; j++) {
        assertThat(Vectors.dot(rows[i], rows[j], 89) + 1.0 / 90)
            .isCloseTo(i == j ? 1 : 0, within(1e-10));
      }
    }
  }

  private Path model(String side, String more) throws IOException {
    return Files.writeString(
        folder.resolve("model.toml"),
        """
        formula = "y ~ %s + (1 | area)"
        sample = "sample.csv"
        model = "as-written"
        sampler = { chains = 2, warmup = 50, draws = 50 }
        %s
        """
            .formatted(side, more));
  }

  private Run fit(String side, String more) throws IOException {
    return Run.canvass("fit", model(side, more), "--out", folder.resolve("out"));
  }

  private double[] coefficients() {
    return Csv.read(folder.resolve("out/parameters.csv")).stream()
        .filter(row -> row.text("variable").startsWith("beta"))
        .mapToDouble(row -> row.number("mean"))
        .toArray();
  }

  /** For an area that was not sampled. */
  private double[] predicted(String... grades) {
    Path rows =
        Columns.of(
                List.of("grade", "area"),
                List.of(grades).stream().map(grade -> List.of(grade, "new")).toList())
            .write(folder.resolve("new.csv"));
    return Csv.parse(Run.canvass("predict", folder.resolve("out"), "--new", rows).succeeded().out())
        .stream()
        .mapToDouble(row -> row.number("mean"))
        .toArray();
  }
}
