package dev.canvass.data.table;

import static dev.canvass.data.table.HavenFiles.bytes;
import static dev.canvass.data.table.Reading.assertRefused;
import static dev.canvass.data.table.Reading.texts;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stata, SPSS and SAS transport files from R's haven read as the CSV of the same data does. */
final class StatisticalFilesTest {
  @TempDir private Path folder;
  private Reading read;

  @BeforeEach
  void start() {
    read = new Reading(folder);
  }

  static List<String> surveys() {
    return Arrays.stream(
            "10.dta 12.dta 13.dta 14.dta 15.dta none.sav byte.sav zsav.sav 5.xpt 8.xpt"
                .split(" ", -1))
        .map(end -> "survey-" + end)
        .toList();
  }

  @ParameterizedTest
  @MethodSource("surveys")
  void fitIsThatOfTheCsv(String name) {
    Run fit = lmm(name);
    assertThat(fit.out())
        .contains("tenureowned")
        .containsPattern("(?m)^day +-?\\d")
        .isEqualTo(lmm("survey.csv").out());
    assertThat(fit.err()).containsPattern("column \"pay\": the file marks .* in 2 rows");
    assertThat(texts(read.of(Saved.gzip(bytes(name))).column("area")))
        .isEqualTo(texts(read.of(bytes("survey.csv")).column("area")));
    assertThat(read.warnings).isEmpty();
  }

  private static Run lmm(String name) {
    Path file = HavenFiles.path(name);
    Run run =
        Run.canvass("lmm", "--data", file, "--formula", "pay ~ age + tenure + day + (1 | area)")
            .succeeded();
    return new Run(0, run.out().replace(name, ""), run.err());
  }

  @Test
  void estimatesAreThoseOfTheCsv() throws IOException {
    String expected = estimates("survey.csv", "population.csv");
    assertThat(expected).contains("Área L");
    assertThat(estimates("survey-zsav.sav", "population-14.dta")).isEqualTo(expected);
    assertThat(estimates("survey-14.dta", "population.csv")).isEqualTo(expected);
  }

  private String estimates(String sample, String population) throws IOException {
    return FileFormsTest.estimates(HavenFiles.model(folder, sample, population, "area"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"13.dta", "14.dta", "15.dta", "none.sav", "byte.sav", "zsav.sav", "8.xpt"})
  void longNamesLongTextAndOddNumbers(String end) {
    Table expected = read.of(bytes("edges.csv"));
    Table table = read.of(bytes("edges-" + end));
    assertThat(table.names()).isEqualTo(expected.names());
    for (String name : table.names().subList(0, 2)) {
      assertThat(texts(table.column(name))).isEqualTo(texts(expected.column(name)));
    }
    assertThat(table.column("number").numbers()).containsExactly(0.1, -1e-30, 123456789012.5, -151);
    assertThat(read.warnings).isEmpty();
  }

  @Test
  void overlongTextStopsOnlyItsOwnUse() {
    Table table = read.of(bytes("overlong-14.dta"));
    assertThat(table.column("n").numbers()).containsExactly(1, 2);
    assertRefused(table.column("note")::factor, "row 2", "limit for a cell");
  }

  @Test
  void weeksAreStatasByTheColumnsFormatAndNotTheFilesName() {
    assertThat(read.of(bytes("times-14.dta")).columns())
        .filteredOn(Column::hasStataWeeks)
        .extracting(column -> column.text(0))
        .containsExactly("2020W05");
  }

  @Test
  void datesAndPeriods() {
    String times = "1959-12-31 2020-03-04T13:30:05 ";
    assertThat(firstRow("times-14.dta"))
        .isEqualTo(
            times + "2020W05 1959-12 2020Q2 2020H2 2020 1960-01-02 00042 2020-03-04T13:30:05");
    assertThat(firstRow("times-byte.sav")).isEqualTo(times + "2020-03 2020Q1 00042");
    assertThat(firstRow("times-5.xpt")).isEqualTo(times + "2020-03 00042");
    assertThat(firstRow("times-8.xpt")).isEqualTo(times + "2020-03 00042");
  }

  private String firstRow(String name) {
    return String.join(" ", read.of(bytes(name)).columns().stream().map(c -> c.text(0)).toList());
  }

  @Test
  void userMissingValuesAreToldOnceAndOnlyOnUse() {
    Table table = read.of(bytes("missing-byte.sav"));
    assertThat(texts(table.column("short"))).containsExactly("male", "female", "", "male");
    assertThat(texts(table.column("wide"))).containsExactly("one", "two", "", "");
    assertThat(read.warnings).isEmpty();
    assertThat(table.column("range").numbers())
        .containsExactly(1, Double.NaN, Double.NaN, Double.NaN);
    assertRefused(table.column("range")::factor, "3 rows");
    assertThat(read.warnings)
        .singleElement()
        .asString()
        .contains("-1 in 1 row, 97 in 1 row, 99 in 1 row");
  }

  @Test
  void severalZlibBlocks() {
    assertThat(read.of(bytes("blocks.zsav")).column("n").numbers())
        .isEqualTo(IntStream.rangeClosed(1, 300_000).mapToDouble(n -> n + 0.5).toArray());
  }

  @Test
  void paddingOfATransportFileIsNoRow() {
    assertThat(read.of(bytes("short-5.xpt")).column("n").numbers()).containsExactly(1, 2, 3);
    String file = new String(bytes("short-5.xpt"), ISO_8859_1);
    byte[] two = (file + file.substring(240)).getBytes(ISO_8859_1);
    assertRefused(() -> read.of(two), "several SAS data sets");
  }

  @Test
  void transportFileThatIsCutBetweenRows() {
    String whole = new String(bytes("count-8.xpt"), ISO_8859_1);
    assertThat(read.of(whole.getBytes(ISO_8859_1)).rows()).isEqualTo(25);
    assertThat(read.warnings).isEmpty();
    String cut = whole.substring(0, whole.length() - 80);
    assertThat(read.of(cut.getBytes(ISO_8859_1)).rows()).isEqualTo(20);
    assertThat(read.warnings).singleElement().asString().contains("should have 20");
    String header = "OBSV8   HEADER RECORD!!!!!!!";
    UnaryOperator<String> counted =
        file -> file.replace(header + "0".repeat(15), header + " ".repeat(13) + "25");
    assertThat(read.of(counted.apply(whole).getBytes(ISO_8859_1)).rows()).isEqualTo(25);
    assertRefused(() -> read.of(counted.apply(cut).getBytes(ISO_8859_1)), "cut short");
  }

  @Test
  void encodings() {
    byte[] stata = edited("survey-13.dta", "\303\201rea", "\350rea ");
    assertThat(read.of(stata, "encoding=windows-1250").column("area").text(0)).isEqualTo("črea  L");
    // The code page 65001 becomes 866.
    byte[] spss =
        edited("survey-byte.sav", "\303\201rea", "\350rea ", "\351\375\0\0", "\142\3\0\0");
    assertThat(read.of(spss).column("area").text(0)).isEqualTo("шrea  L");
    assertThat(read.warnings).isEmpty();
    assertThat(read.of(stata).column("area").text(0)).isEqualTo("èrea  L");
    assertThat(read.warnings).singleElement().asString().contains("Windows-1252", "encoding");
  }

  private static byte[] edited(String name, String... replacements) {
    String content = new String(bytes(name), ISO_8859_1);
    for (int i = 0; i < replacements.length; i += 2) {
      content = content.replace(replacements[i], replacements[i + 1]);
    }
    return content.getBytes(ISO_8859_1);
  }
}
