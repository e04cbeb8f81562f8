package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** estimates.xlsx as openpyxl reads it. */
final class WorkbookTest {
  private static final String READER =
      """
      import json, sys, openpyxl
      def value(cell):
          assert cell.data_type in 'sn', cell
          return cell.value
      book = openpyxl.load_workbook(sys.argv[1])
      print(json.dumps({s.title: [[value(c) for c in row] for row in s.rows] for s in book}))
      """;

  @TempDir Path folder;

  private JsonObject read(Path file) {
    Needs.tool("python3-openpyxl", Needs.PYTHON, "-c", "import openpyxl");
    return JsonParser.parseString(
            Run.process(folder, Needs.PYTHON, "-c", READER, file.toString()).succeeded().out())
        .getAsJsonObject();
  }

  private JsonObject written(List<?> values, int sheetRows) throws IOException {
    Path file = folder.resolve("book.xlsx");
    OutputTable table =
        new OutputTable(
            List.of("n", "value"), () -> values.stream().map(value -> List.of(1, value)));
    WorkbookOutput.write(file, Map.of("Sheet", table), sheetRows);
    return read(file);
  }

  private static List<JsonElement> values(JsonObject book, String sheet) {
    return book.getAsJsonArray(sheet).asList().stream()
        .skip(1)
        .map(row -> row.getAsJsonArray().get(1))
        .toList();
  }

  private static void assertSame(JsonArray sheet, Path file, Set<String> labels) {
    List<Csv> rows = Csv.read(file);
    List<String> header =
        sheet.get(0).getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList();
    assertThat(header).containsExactlyElementsOf(rows.get(0).cells().keySet());
    assertThat(sheet).hasSize(rows.size() + 1);
    for (int r = 0; r < rows.size(); r++) {
      for (String column : header) {
        JsonElement cell = sheet.get(r + 1).getAsJsonArray().get(header.indexOf(column));
        if (cell.isJsonNull()) {
          assertThat(rows.get(r).text(column)).isIn("", "NA");
        } else if (labels.contains(column)) {
          assertThat(cell.getAsJsonPrimitive().isString()).isTrue();
          assertThat(cell.getAsString()).isEqualTo(rows.get(r).text(column));
        } else {
          assertThat(cell.getAsJsonPrimitive().isNumber()).isTrue();
          assertThat(cell.getAsDouble()).isEqualTo(rows.get(r).number(column));
        }
      }
    }
  }

  @Test
  void holdsTheVerdictAndEveryDigitOfTheCsvFilesOnRequest() throws IOException {
    Simulation simulation = new Simulation(design -> {});
    Path model =
        simulation.write(
            folder,
            simulation.sample(simulation.values(1)),
"""
[[estimate]]
statistic = 'mean'
by = 'cluster'
[sampler]
draws = 20
warmup = 20
thin = 1
""");
    Path out = folder.resolve("out");
    Path file = out.resolve("estimates.xlsx");
    assertThat(Run.canvass("fit", model, "--out", out, "--excel").out()).contains("estimates.xlsx");
    JsonObject book = read(file);
    assertThat(book.keySet())
        .containsExactly("Summary", "Estimates", "Parameters", "Checks", "All checks");
    assertThat(book.getAsJsonArray("Summary").get(1).toString())
        .contains("NOT CONVERGED", "do not publish");
    assertSame(
        book.getAsJsonArray("Estimates"),
        out.resolve("estimates.csv"),
        Set.of("response", "statistic", "by", "domain", "occasion", "baseline", "unreliable"));
    assertSame(
        book.getAsJsonArray("Parameters"), out.resolve("parameters.csv"), Set.of("variable"));
    assertThat(book.getAsJsonArray("Checks")).hasSize(1 + 16);
    assertSame(
        book.getAsJsonArray("All checks"),
        out.resolve("checks.csv"),
        Set.of("check", "response", "statistic", "by", "passed", "advice"));

    Run.canvass("fit", model, "--out", out, "--excel", "--parameters-only");
    assertThat(read(file).keySet()).containsExactly("Summary", "Parameters");
    assertThat(out.resolve("report.html")).doesNotExist();
    Run.canvass("fit", model, "--out", out);
    assertThat(file).doesNotExist();
  }

  @Test
  void labelsStayText() throws IOException {
    List<String> labels =
        List.of(
            "=1+1",
            "+1",
            "-1",
            "@SUM(A1)",
            "007",
            "1E5",
            "TRUE",
            "#N/A",
            "<a&b>\"",
            "東京😀",
            " two\nlines ");
    assertThat(values(written(labels, 99), "Sheet"))
        .allMatch(cell -> cell.getAsJsonPrimitive().isString())
        .extracting(JsonElement::getAsString)
        .isEqualTo(labels);
  }

  @Test
  void whatACellCannotHoldIsMarkedAndNotDropped() throws IOException {
    List<JsonElement> cells =
        values(
            written(
                List.of(
                    Double.NaN,
                    Double.NEGATIVE_INFINITY,
                    -1e-300,
                    "a\u0001b",
                    "_x0041_",
                    "y".repeat(40_000)),
                99),
            "Sheet");
    assertThat(cells.get(0).isJsonNull()).isTrue();
    assertThat(cells.get(1).getAsString()).isEqualTo("-Inf");
    assertThat(cells.get(2).getAsDouble()).isEqualTo(-1e-300);
    // Of the format's escapes, openpyxl undoes only the underscore's.
    assertThat(cells.get(3).getAsString()).isEqualTo("a_x0001_b");
    assertThat(cells.get(4).getAsString()).isEqualTo("_x0041_");
    assertThat(cells.get(5).getAsString()).hasSize(32_767).endsWith("[cut to fit the cell]");
  }

  @Test
  void aLongTableContinuesOnFurtherSheets() throws IOException {
    List<Integer> numbers = IntStream.range(0, 4_400).boxed().toList();
    JsonObject book = written(numbers, 2_200);
    assertThat(book.keySet()).containsExactly("Sheet", "Sheet 2");
    assertThat(
            book.keySet().stream()
                .flatMap(sheet -> values(book, sheet).stream())
                .map(JsonElement::getAsInt))
        .containsExactlyElementsOf(numbers);
  }
}
