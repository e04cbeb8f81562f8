package dev.canvass.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.data.table.Table;
import dev.canvass.formula.variable.Constants;
import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The coding of terms agrees with R's model.matrix, name for name and cell for cell, on a sample
 * with a few rows that lack the response, and on new rows.
 */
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
          "log(`land area`)",
          "scale(x) + scale(z, center = FALSE) + scale(w, scale = FALSE)",
          "scale(log(x), center = 1) * f",
          "poly(x, 3) * g",
          "poly(x, 1) + poly(z, degree = 2, raw = TRUE) + stats::poly(log(w), deg = 2L)",
          "poly(x, 2):poly(z, 2) + poly(w, 2, raw = T):f",
          "ns(x, 1) + ns(z, df = 2) + splines::ns(w, 5)",
          "0 + ns(x, df = 4, intercept = TRUE)",
          "ns(x, knots = c(3, 5.5), Boundary.knots = c(2, 8)):g",
          "ns(x, 3, Boundary.knots = c(2, 9)) + ns(z, knots = quantile(z, c(0.3, 0.6)))",
          "bs(x) + bs(z, df = 5) + bs(w, knots = 1:2 * 100, degree = 1)",
          "0 + bs(x, 4, degree = 2, intercept = TRUE)",
          "cut(x, c(-Inf, 3, 6.25, Inf)) + cut(z, c(0, 10, Inf), right = FALSE)",
          "cut(k, 8:10, include.lowest = TRUE) + cut(w * 100, c(0, 12345, 12346.5, 1e6))",
          "cut(k, 8:10, right = FALSE, include.lowest = TRUE) + cut(x/1e5, c(0, 5.5e-5, 1))",
          "cut(x, seq(0, 20, by = 2.5)) * g",
          "cut(x, c(0, 4, 20), labels = c('young', 'old')) + cut(w, c(0, 123.456, 1000), dig.lab ="
              + " 5)",
          "relevel(f, ref = \"mid level\") * g + relevel(factor(k), \"10\") + relevel(h, 2)",
          "relevel(cut(x, c(0, 4, 7, 20)), ref = \"(4,7]\")",
          "factor(f, levels = c(\"low\", \"mid level\", \"High\", \"unused\")) + factor(k, c(10, 8,"
              + " 9))",
          "factor(f, labels = c(\"a\", \"b\", \"a\")) + factor(k > 8) + factor(floor(k/2))",
          "I(x > 5) * f + I(z <= 10 & !(k == 9) | x >= 9)",
          "0 + I(x < 5) + (z != 3.5)",
          "(x > 5):z + z",
          "I(f == \"low\") + I(h != 'h9') + I(f %in% c(\"High\", \"other\")) + I(k %in% c(8, 10))",
          "I(x * (f == \"low\")) + as.numeric(flag) + I((x - 5) * (x > 5)) + I(flag == TRUE & x >"
              + " 2)",
          "ifelse(x > 5, x, 0) + pmin(x, z, 7) + pmax(x - 5, 0) + round(z) + ceiling(x) +"
              + " as.integer(-x)",
          "log(x, 2) + log(z, base = 10) + log2(w) + sin(x) + cos(x) + I(-w %% 7) + I(w %/% 7)",
          "0 + ordered(k) * as.ordered(f) + factor(h, ordered = TRUE)",
          "as.numeric(factor(f, c(\"mid level\", \"none\", \"low\", \"High\"))) + as.integer(cut(x,"
              + " c(0, 3, 6, 20)))",
          "I(ordered(f, c(\"low\", \"mid level\", \"High\")) >= \"mid level\") +"
              + " as.numeric(as.character(factor(k)))",
          "day * g + as.numeric(time) + scale(day) + poly(day, 2) + ns(day, 3) +"
              + " factor(as.Date(time) > day)",
          "I(day - as.Date(\"2020-01-01\")) + I(day >= \"2020-02-01\") + I(day + 7 =="
              + " \"2020/02/01\") + as.Date(time)",
          "difftime(time, day, units = \"hours\") + I(time < as.POSIXct(\"2020-02-01 06:00\", tz ="
              + " \"Asia/Tokyo\"))",
          "pmin(day, as.Date(\"2020-02-01\")) + I(day %in% as.Date(c(\"2020-01-25\","
              + " \"2020-01-10\")))");

  /**
   * On new rows R would learn these again, drop their contrasts, or lose rows beyond the breaks.
   */
  private static final List<String> ON_THE_SAMPLE_ALONE =
      List.of(
          "C(f, sum) * C(g, \"contr.helmert\") + C(h, SAS) + C(factor(k), contr.poly):x",
          "cut(x, 3) + cut(w, 4, right = FALSE)",
          "cut(x, quantile(x), include.lowest = TRUE)",
          "I((x - mean(x))/sd(x)) + I(z > median(z)) + I(w/max(w, na.rm = TRUE)) + I(x -"
              + " min(x)/var(z))",
          "scale(k, 5, 2) + scale(w, TRUE, 3)",
          "I(scale(z)^2) + cut(x, seq(0, 12, length.out = 4))",
          "I(day - min(day)) + I(time - min(time)) + I(time - as.POSIXct(\"2019-01-01\")) +"
              + " factor(day)",
          "as.numeric(factor(k)) + as.numeric(relevel(factor(f), \"low\")) + cut(x, 5,"
              + " ordered_result = TRUE)");

  private static final String SCRIPT =
      """
      invisible(Sys.setlocale('LC_COLLATE', 'C'))
      library(splines)
      Sys.setenv(TZ = 'UTC')
      read <- function(file) {
        read.csv(file, check.names = FALSE, stringsAsFactors = TRUE, colClasses = c(day = 'Date', time = 'POSIXct'))
      }
      d <- read('data.csv')
      new <- read('new.csv')
      sides <- readLines('sides.txt')
      for (i in seq_along(sides)) {
        frame <- model.frame(as.formula(paste('y ~', sides[i])), d, drop.unused.levels = TRUE)
        rhs <- delete.response(terms(frame))
        write.csv(model.matrix(rhs, frame), paste0(i, '.csv'), row.names = FALSE)
        try(silent = TRUE, {
          fresh <- suppressWarnings(model.frame(rhs, new, xlev = .getXlevels(rhs, frame)))
          write.csv(model.matrix(rhs, fresh), paste0(i, '-new.csv'), row.names = FALSE)
        })
      }
      """;

  @TempDir private static Path folder;
  private static Table whole;
  private static Table table;
  private static Table fresh;

  @BeforeAll
  static void askR() throws IOException {
    Needs.tool("r-base-core", "Rscript", "--version");
    Random random = new Random(1);
    Columns data =
        Columns.of(
                List.of("k"), IntStream.range(0, 40).mapToObj(row -> List.of(8 + row % 3)).toList())
            .with("x", row -> 1 + random.nextInt(900) / 100.0)
            .with("z", row -> 0.5 + random.nextInt(20))
            .with("w", row -> 10 + random.nextInt(300))
            .with("y", row -> row % 9 == 4 ? "" : 1)
            .with("land area", row -> 1 + random.nextInt(50))
            .with("f", row -> List.of("low", "High", "mid level").get(random.nextInt(3)))
            .with("g", row -> List.of("b", "a").get(row % 2))
            .with("h", row -> "h" + (9 + random.nextInt(3)))
            .with("flag", row -> row % 5 == 0 ? "TRUE" : "FALSE")
            .with("day", row -> LocalDate.of(2020, 1, 1).plusDays(row % 20 * 3L))
            .with("time", row -> "2020-0%d-1%d 1%d:30:05".formatted(1 + row % 2, row % 7, row % 9));
    data.write(folder.resolve("data.csv"));
    whole = data.table();
    table = CompleteRows.of(whole, List.of("y")).table();
    // The new rows reach beyond the sample's range on both sides.
    Columns others =
        data.where(row -> row < 12)
            .with("x", row -> 0.3 + 0.85 * row)
            .with("z", row -> 0.25 + 3 * row)
            .with("w", row -> 2 + 35 * row);
    fresh = others.table();
    others.write(folder.resolve("new.csv"));
    Files.write(folder.resolve("sides.txt"), sides());
    Files.writeString(folder.resolve("matrices.R"), SCRIPT);
    Run.process(folder, "Rscript", "matrices.R").succeeded();
  }

  static List<String> sides() {
    return Stream.concat(SIDES.stream(), ON_THE_SAMPLE_ALONE.stream()).toList();
  }

  @ParameterizedTest
  @MethodSource("sides")
  void sameAsR(String side) {
    Coding coding = new Coding(Formula.parse("y ~ " + side).fixed(), table, new Constants(whole));
    int number = sides().indexOf(side) + 1;
    assertSame(coding, table, number + ".csv");
    if (SIDES.contains(side)) {
      assertSame(coding, fresh, number + "-new.csv");
    }
  }

  private static void assertSame(Coding coding, Table rows, String file) {
    Columns expected = Columns.read(folder.resolve(file));
    assertThat(coding.names()).containsExactlyElementsOf(expected.cells().keySet());
    assertThat(rows.rows()).isEqualTo(expected.rows());
    double[][] matrix = coding.matrix(rows);
    for (int c = 0; c < matrix.length; c++) {
      String name = coding.names().get(c);
      // Centred and orthogonal columns cancel, so their error is not relative to each cell.
      double floor = name.matches(".*((scale|poly|[nb]s|mean)\\(|ordered|contr.poly).*") ? 1 : 0;
      for (int row = 0; row < rows.rows(); row++) {
        double cell = expected.number(name, row);
        assertThat(matrix[c][row])
            .as("%s in %s", name, file)
            .isCloseTo(cell, within(1e-13 * Math.max(floor, Math.abs(cell))));
      }
    }
  }
}
