package dev.canvass.data.table;

import static dev.canvass.data.table.Saved.text;
import static dev.canvass.data.table.Saved.utf8;
import static dev.canvass.data.table.Saved.withCells;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.text.Normalizer;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each form of the sample, of the frame and of the model file gives the clean files' estimates. */
final class FileFormsTest {
  private static final String MODEL =
      """
      formula = "cbind(income, größe) ~ land_area + (1 | village)"
      sample = "sample.csv"
      model = "as-written"
      occasion = "visit"

      [population]
      file = "frame.csv"
      count = "homes"

      [[estimate]]
      statistic = "total"
      by = "region"
      """;
  private static final String MARK = "\uFEFF";

  private static Columns sample;
  private static Columns frame;
  private static String expected;

  @TempDir private Path folder;

  /** It has leading zeros, accents, thousands, missing cells, and dates that text sorts wrongly. */
  @BeforeAll
  static void fitCleanFiles(@TempDir Path clean) throws IOException {
    Random random = new Random(7);
    List<List<Object>> cells = new ArrayList<>();
    for (int village = 0; village < 14; village++) {
      for (String visit : List.of("2019-11-25", "2020-03-04")) {
        String region = List.of("Île-de-Ré", "Köln, Süd", "Åland").get(village % 3);
        cells.add(
            List.of(
                "0" + (village + 1),
                region,
                visit,
                1 + village * 37 % 11 / 4.0,
                900 + 61 * village));
      }
    }
    frame = Columns.of(List.of("village", "region", "visit", "land_area", "homes"), cells);
    sample =
        frame
            .select(IntStream.range(0, 80).map(row -> row / 4).toArray())
            .only("village", "region", "visit", "land_area")
            .with("income", row -> (90_000 + 2000 * (row / 8) + random.nextInt(30_000)) / 100.0)
            .with("größe", row -> row % 9 == 4 ? Double.NaN : (random.nextInt(500) - 100) / 100.0);
    sample.write(clean.resolve("sample.csv"));
    frame.write(clean.resolve("frame.csv"));
    expected = estimates(Files.writeString(clean.resolve("model.toml"), MODEL));
    assertThat(expected).contains("Île-de-Ré,2020-03-04,2019-11-25,");
  }

  @BeforeEach
  void writeCleanFiles() throws IOException {
    sample.write(folder.resolve("sample.csv"));
    frame.write(folder.resolve("frame.csv"));
    Files.writeString(folder.resolve("model.toml"), MODEL);
  }

  static List<Named<Function<Columns, byte[]>>> forms() {
    return List.of(
        edited("UTF-8 with a byte-order mark", csv -> MARK + csv),
        form("UTF-16 with tabs", c -> (MARK + text(c, "\t")).getBytes(UTF_16LE)),
        form("UTF-16 without a mark", c -> text(c, ",").getBytes(UTF_16BE)),
        form("Windows-1252", c -> text(c, ",").getBytes(Charset.forName("windows-1252"))),
        edited("decomposed accents", csv -> Normalizer.normalize(csv, Normalizer.Form.NFD)),
        form("semicolons", c -> utf8(text(c, ";"))),
        form("a sep= line", c -> utf8(MARK + "sep=!\r\n" + text(c, "!"))),
        form("German numbers", c -> utf8(text(numbers(c, "#,##0.##", Locale.GERMANY), ";"))),
        form("French numbers", c -> utf8(text(numbers(c, "#,##0.00", Locale.FRANCE), ","))),
        form("American numbers", c -> utf8(text(numbers(c, "#,##0.##", Locale.US), ","))),
        form("whole numbers with .0", c -> utf8(text(numbers(c, "0.0#", Locale.US), ","))),
        edited("Windows line ends", csv -> csv.replace("\n", "\r\n")),
        edited("old Mac line ends, and none at the end", csv -> csv.strip().replace('\n', '\r')),
        edited(
            "titles", csv -> "Village survey,,,\nExported:,2020\n,,,\nPlace,,Time,Values\n" + csv),
        edited("blank rows", csv -> "\n" + csv.replace("\n03,", "\n \n,,,,\n03,") + ",,,,\n\n"),
        edited("empty columns at the end", csv -> csv.replace("\n", ",,\n")),
        form("R's write.csv", c -> utf8("\"\"," + withRowNames(text(c, ","), ","))),
        form("R's write.table", c -> utf8(withRowNames(text(c, "\t"), "\t"))),
        form(
            "headers in capitals and with spaces",
            c ->
                utf8(
                    text(
                        Saved.withNames(
                            c,
                            name ->
                                " " + name.toUpperCase(Locale.ROOT).replace('_', ' ') + "\u00A0"),
                        ","))),
        form(
            "spaces around quoted cells",
            c -> utf8(text(c, "\t").replaceAll("[^\t\n]+", " \"$0\" ").replace('\t', ','))),
        missing("NA"),
        missing("."),
        missing("#N/A"),
        dates("dd/MM/yyyy"),
        dates("M/d/yyyy H:mm"),
        dates("ddMMMyyyy"),
        form("gzip", c -> Saved.gzip(utf8(text(c, ";")))),
        form(
            "a workbook with a cover sheet",
            c ->
                Saved.workbook(
                    book -> {
                      book.newWorksheet("About").value(0, 0, "Village survey");
                      Saved.fill(book.newWorksheet("Data"), c, 2, 1);
                    })));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void sample(Function<Columns, byte[]> form) throws IOException {
    Files.write(folder.resolve("sample.csv"), form.apply(sample));
    assertSameEstimates();
  }

  @ParameterizedTest
  @MethodSource("forms")
  void frame(Function<Columns, byte[]> form) throws IOException {
    Files.write(folder.resolve("frame.csv"), form.apply(frame));
    assertSameEstimates();
  }

  @Test
  void sasFiles() throws IOException {
    Needs.r("haven");
    Files.writeString(folder.resolve("sample.csv"), text(sample, ",").replace("größe", "size"));
    String script =
        """
        for (name in c('sample', 'frame')) {
          d <- read.csv(paste0(name, '.csv'), encoding = 'UTF-8',
                        colClasses = c(village = 'character', visit = 'Date'))
          haven::write_sas(d, paste0(name, '.sas7bdat'))
        }
        """;
    Files.writeString(folder.resolve("write.R"), script);
    Run.process(folder, "Rscript", "write.R").succeeded();
    for (String name : List.of("sample", "frame")) {
      String model = MODEL.replace("größe", "size").replace(name + ".csv", name + ".sas7bdat");
      assertThat(estimates(Files.writeString(folder.resolve("model.toml"), model)))
          .isEqualTo(expected.replace("größe", "size"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void modelFileFromNotepad(String encoding) throws IOException {
    Files.move(
        folder.resolve("frame.csv"),
        Files.createDirectory(folder.resolve("new")).resolve("frame.csv"));
    String model =
        MODEL
            .replace("\n", "\r\n")
            .replace(" ~ ", "\u00A0~ ")
            .replace("occasion ", "occasion\u00A0")
            .replace("\"frame.csv\"", "'new\\frame.csv'");
    Files.writeString(
        folder.resolve("model.toml"),
        (encoding.startsWith("UTF") ? MARK : "") + model,
        Charset.forName(encoding));
    assertSameEstimates();
  }

  @Test
  void settingsSettleWhatIsAmbiguous() throws IOException {
    Files.writeString(
        folder.resolve("sample.csv"),
        text(withCells(sample, cell -> cell.isEmpty() ? "-99" : cell), ",")
            + "Source: \"own\" data");
    Files.write(folder.resolve("frame.csv"), dates("dd/MM/yy").getPayload().apply(frame));
    String settings = "[format.sample]\nlast_row = 81\nmissing = [-99, \"n/a\"]\n";
    Path model = folder.resolve("model.toml");
    fit(model).refused("sample.csv", "row 82", "last_row");
    fit(Files.writeString(model, MODEL + settings))
        .refused("frame.csv", "visit", "dates = \"dmy\"");
    Files.writeString(model, MODEL + settings + "[format.population]\ndates = \"dmy\"");
    assertSameEstimates();
  }

  @Test
  void storedSampleGivesTheSameEstimates() throws IOException {
    Columns local = numbers(withDates(sample, "dd.MM.yyyy"), "#,##0.##", Locale.GERMANY);
    Files.writeString(folder.resolve("sample.csv"), text(local, ";"));
    Path model = folder.resolve("model.toml");
    Files.writeString(model, "occasions = [\"25.11.2019\", \"04.03.2020\"]\n" + MODEL);
    assertSameEstimates();
    Run again =
        Run.canvass("estimate", folder.resolve("out"), model, "--out", folder.resolve("again"));
    assertThat(again.status()).as(again.err()).isIn(0, 3);
    assertThat(folder.resolve("again/estimates.csv"))
        .content(StandardCharsets.UTF_8)
        .isEqualTo(expected);
  }

  private void assertSameEstimates() throws IOException {
    assertThat(estimates(folder.resolve("model.toml"))).isEqualTo(expected);
  }

  private static Run fit(Path model) {
    return Run.canvass(
        "fit",
        model,
        "--out",
        model.resolveSibling("out"),
        "--chains",
        1,
        "--warmup",
        20,
        "--draws",
        20,
        "--thin",
        1,
        "--threads",
        1);
  }

  /** So few draws need not converge. */
  static String estimates(Path model) throws IOException {
    Run run = fit(model);
    assertThat(run.status()).as(run.err()).isIn(0, 3);
    return Files.readString(model.resolveSibling("out/estimates.csv"));
  }

  private static Named<Function<Columns, byte[]>> form(
      String name, Function<Columns, byte[]> save) {
    return Named.of(name, save);
  }

  private static Named<Function<Columns, byte[]>> edited(String name, UnaryOperator<String> edit) {
    return form(name, columns -> utf8(edit.apply(text(columns, ","))));
  }

  /** The frame has no missing cells of its own, so both files get a column of them. */
  private static Named<Function<Columns, byte[]>> missing(String mark) {
    return form(
        "missing as " + mark,
        c ->
            utf8(
                text(
                    withCells(c.with("note", row -> ""), cell -> cell.isEmpty() ? mark : cell),
                    ",")));
  }

  private static Named<Function<Columns, byte[]>> dates(String pattern) {
    return form("dates as " + pattern, columns -> utf8(text(withDates(columns, pattern), ",")));
  }

  private static Columns withDates(Columns columns, String pattern) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
    return columns.with(
        "visit", row -> LocalDate.parse(columns.text("visit", row)).atStartOfDay().format(format));
  }

  private static Columns numbers(Columns columns, String pattern, Locale country) {
    DecimalFormat format = new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(country));
    return withCells(
        columns,
        cell ->
            cell.matches("-?(0|[1-9]\\d*)(\\.\\d+)?")
                ? format.format(Double.parseDouble(cell))
                : cell);
  }

  private static String withRowNames(String text, String separator) {
    List<String> lines = text.lines().toList();
    return IntStream.range(0, lines.size())
        .mapToObj(i -> (i == 0 ? "" : "\"" + i + "\"" + separator) + lines.get(i) + "\n")
        .collect(Collectors.joining());
  }
}
