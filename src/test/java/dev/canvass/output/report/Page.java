package dev.canvass.output.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.canvass.support.Columns;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;

/** A report, or a part of one, read back without the code that wrote it. */
record Page(String markup) {
  /** Labels that would do harm as markup, as JSON or as a template of ECharts. */
  static final List<String> AWKWARD =
      List.of(
          "</script><b id=leak>x</b>",
          "<img src=x.png id=leak> &amp;",
          "{a|b} {b} {c0} \\\" '<!--",
          "Zürich 東京 \u2028😀");

  static Page read(Path folder) throws IOException {
    return new Page(Files.readString(folder.resolve("report.html")));
  }

  /** Fits a model into the folder "out" beside it, with chains too short to converge by default. */
  static Path fit(Path model, Object... options) {
    Path out = model.resolveSibling("out");
    Object[] sampler = options.length > 0 ? options : new Object[] {"--draws", 25, "--thin", 1};
    Run run =
        Run.canvass(
            Stream.concat(
                    Stream.of("fit", model, "--out", out, "--warmup", 100), Stream.of(sampler))
                .toArray());
    assertThat(run.status()).as(run.err()).isIn(0, 3);
    return out;
  }

  /** A survey of one response whose domains, clusters and occasions have the awkward labels. */
  static Path awkwardModel(Path folder) throws IOException {
    Simulation simulation = new Simulation(design -> design.responses = 1);
    UnaryOperator<Columns> relabel =
        columns ->
            columns
                .with("<i>by", row -> AWKWARD.get((int) columns.number("cluster", row) % 4))
                .with("cluster", row -> AWKWARD.get(0) + columns.text("cluster", row))
                .with("occasion", row -> columns.text("occasion", row) + AWKWARD.get(1));
    Columns sample = relabel.apply(simulation.sample(simulation.values(1))).withCell("y1", 3, 25);
    Path model =
        simulation.write(
            folder, sample, "# </pre><b id=leak>\n[[estimate]]\nstatistic = 'mean'\nby = '<i>by'");
    relabel.apply(simulation.census).write(folder.resolve("frame.csv"));
    return model;
  }

  List<Page> all(String tag) {
    return Pattern.compile("(?s)<" + tag + "(?: [^>]*)?>(.*?)</" + tag + ">")
        .matcher(markup)
        .results()
        .map(found -> new Page(found.group(1)))
        .toList();
  }

  List<String> sections() {
    return Pattern.compile("<section id=\"(\\w+)\">")
        .matcher(markup)
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  Page section(String id) {
    return all("section").get(sections().indexOf(id));
  }

  String text() {
    return StringEscapeUtils.unescapeHtml4(
        markup.replaceAll("(?s)<script.*?</script>|<[^>]*>", ""));
  }

  /** The first table's rows by column. */
  List<Map<String, String>> table() {
    return rowsOf(all("table").get(0));
  }

  /** The rows of all its tables. */
  List<Map<String, String>> rows() {
    return all("table").stream().flatMap(table -> rowsOf(table).stream()).toList();
  }

  private static List<Map<String, String>> rowsOf(Page table) {
    List<Page> rows = table.all("tr");
    List<String> header = rows.get(0).all("th").stream().map(Page::text).toList();
    return rows.stream()
        .skip(1)
        .map(row -> row.all("t[hd]"))
        .map(
            cells ->
                IntStream.range(0, header.size())
                    .boxed()
                    .collect(Collectors.toMap(header::get, c -> cells.get(c).text())))
        .toList();
  }

  List<JsonObject> charts(String kind) {
    return Pattern.compile("data-kind=\"" + kind + "\">([^<]*)</script>")
        .matcher(markup)
        .results()
        .map(found -> JsonParser.parseString(found.group(1)).getAsJsonObject())
        .toList();
  }

  static double[] numbers(JsonElement array) {
    return array.getAsJsonArray().asList().stream()
        .mapToDouble(item -> item.isJsonNull() ? Double.NaN : item.getAsDouble())
        .toArray();
  }

  /** Asserts that a cell is the value rounded to the digits shown, or is empty for NaN. */
  static void assertShows(String cell, double value) {
    if (Double.isNaN(value)) {
      assertThat(cell).isEmpty();
    } else if (cell.endsWith("%") || cell.endsWith("\u00A0pp")) {
      assertShows(cell.replaceFirst("%|\u00A0pp", ""), 100 * value);
    } else {
      int decimals = cell.contains(".") ? cell.length() - cell.indexOf('.') - 1 : 0;
      assertThat(Double.parseDouble(cell.replace(",", "")))
          .isCloseTo(value, within(0.500001 * Math.pow(10, -decimals)));
    }
  }
}
