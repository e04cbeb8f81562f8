package dev.canvass.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The coding of terms agrees with R's model.matrix, name for name and cell for cell. */
final class ModelMatrixTest {
  private static final List<String> SIDES =
      List.of(
          "1",
          "x + f",
          "0 + f + g",
          "f + x - 1",
          "f * g",
          "f:g",
          "0 + f:g",
          "x:f",
          "x * f",
          "g:f + f",
          "f/g",
          "f/x",
          "x + x:f",
          "0 + x + x:f",
          "0 + x:f + g",
          "0 + x + f * g",
          "(x + f + g)^2",
          "f * g * h",
          "f * g * h - f:g",
          "f:g + f:h",
          "x:z + x:f",
          "f + f:g:h",
          "(f + g):x",
          "(f + g)/h",
          "(x + z) * (f + g)",
          "factor(k) * x",
          "as.factor(k)",
          "flag + x",
          "0 + flag",
          "log(x) + I(x^2) + I(x/z) + I((x - 1) * z)",
          "sqrt(x):f + exp(-z) + I(2^-z)",
          "I(x * 1e5) + I(x * 0.0001) + I(x/1000)",
          "`land area` * f",
          "log(`land area`)");

  private static final String SCRIPT =
      """
      invisible(Sys.setlocale('LC_COLLATE', 'C'))
      d <- read.csv('data.csv', check.names = FALSE, stringsAsFactors = TRUE)
      sides <- readLines('sides.txt')
      for (i in seq_along(sides)) {
        m <- model.matrix(as.formula(paste('~', sides[i])), d)
        write.csv(m, paste0(i, '.csv'), row.names = FALSE)
      }
      """;

  @TempDir private static Path folder;
  private static Table table;

  @BeforeAll
  static void askR() throws IOException {
    Needs.tool("r-base-core", "Rscript", "--version");
    Random random = new Random(1);
    Columns data =
        Columns.of(
                List.of("k"), IntStream.range(0, 24).mapToObj(row -> List.of(8 + row % 3)).toList())
            .with("x", row -> 1 + random.nextInt(900) / 100.0)
            .with("z", row -> 0.5 + random.nextInt(20))
            .with("land area", row -> 1 + random.nextInt(50))
            .with("f", row -> List.of("low", "High", "mid level").get(random.nextInt(3)))
            .with("g", row -> List.of("b", "a").get(row % 2))
            .with("h", row -> "h" + (9 + random.nextInt(3)))
            .with("flag", row -> row % 5 == 0 ? "TRUE" : "FALSE");
    data.write(folder.resolve("data.csv"));
    table = data.table();
    Files.write(folder.resolve("sides.txt"), SIDES);
    Files.writeString(folder.resolve("matrices.R"), SCRIPT);
    Run.process(folder, "Rscript", "matrices.R").succeeded();
  }

  static List<String> sides() {
    return SIDES;
  }

  @ParameterizedTest
  @MethodSource("sides")
  void sameAsR(String side) {
    Columns expected = Columns.read(folder.resolve((SIDES.indexOf(side) + 1) + ".csv"));
    Coding coding = new Coding(Formula.parse("y ~ " + side).fixed(), table);
    assertThat(coding.names()).containsExactlyElementsOf(expected.cells().keySet());
    double[][] matrix = coding.matrix(table);
    for (int c = 0; c < matrix.length; c++) {
      for (int row = 0; row < table.rows(); row++) {
        double cell = expected.number(coding.names().get(c), row);
        assertThat(matrix[c][row]).isCloseTo(cell, within(1e-13 * Math.abs(cell)));
      }
    }
  }
}
