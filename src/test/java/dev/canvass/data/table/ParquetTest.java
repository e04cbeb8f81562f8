package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static dev.canvass.data.table.Reading.texts;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that pyarrow writes, by src/test/resources/parquet/write.py. */
final class ParquetTest {
  @TempDir static Path folder;
  private final List<String> warnings = new ArrayList<>();

  @BeforeAll
  static void write() {
    String script = Path.of("src/test/resources/parquet/write.py").toAbsolutePath().toString();
    Run.process(folder, Needs.condaPython("pyarrow"), script).succeeded();
  }

  private Table read(String name) {
    return TableReader.read(folder.resolve(name), FileFormat.DETECTED, warnings::add);
  }

  private static List<Path> files(String subfolder, String prefix) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve(subfolder))) {
      return files
          .filter(Files::isRegularFile)
          .filter(file -> file.getFileName().toString().startsWith(prefix))
          .sorted()
          .toList();
    }
  }

  @Test
  void everyCodecAndLayoutGivesTheTableOfTheCsv() throws IOException {
    Table expected = read("survey.csv");
    assertThat(files("", "survey-"))
        .hasSize(18)
        .allSatisfy(
            file -> {
              Table table = read(file.toString());
              assertThat(table.names()).isEqualTo(expected.names());
              for (String name : List.of("id", "area", "size", "owner")) {
                assertThat(texts(table.column(name))).isEqualTo(texts(expected.column(name)));
              }
              for (String name : List.of("x", "y")) {
                assertThat(table.column(name).numbers()).isEqualTo(expected.column(name).numbers());
              }
              assertThat(table.column("id").factor().levels()).hasSize(600);
            });
    assertThat(warnings).isEmpty();
  }

  @Test
  void theFitIsThatOfTheCsv() {
    String expected = fit("survey.csv");
    assertThat(expected).contains("ownerTRUE");
    assertThat(fit("survey-snappy-1.parquet")).isEqualTo(expected);
    assertThat(fit("survey-zstd-2.parquet")).isEqualTo(expected);
  }

  private static String fit(String name) {
    return Run.canvass(
            "lmm", "--data", folder.resolve(name), "--formula", "y ~ x + size + owner + (1 | area)")
        .succeeded()
        .out()
        .replace(name, "");
  }

  @ParameterizedTest
  @ValueSource(strings = {"types.parquet", "types-legacy.parquet"})
  void eachTypeIsReadAsItWouldBeWritten(String name) {
    String moments = "2020-03-01|1969-12-31T23:59:58.500|";
    Map<String, String> expected =
        Map.ofEntries(
            entry("int8", "-128|127|"),
            entry("uint8", "255|0|"),
            entry("uint32", "4294967295|0|"),
            entry("uint64", "18446744073709551615|9223372036854775808|"),
            entry("int64", "9007199254740993|-9223372036854775808|"),
            entry("float16", "-1.5|0.00006103515625|"),
            entry("float32", "0.1|123456792|"),
            entry("float64", "0.1|-Inf|"),
            entry("decimal9", "-12.5|100|"),
            entry("decimal18", "0.001|-7|"),
            entry("decimal38", "12345678901234567890123|-1|"),
            entry("date", "2020-02-29|1899-12-31|"),
            entry("time", "09:30|23:59:01|"),
            entry("millis", moments),
            entry("micros", moments),
            entry("nanos", moments),
            entry("uuid", "80000000-0000-0000-0000-000000000001||"),
            entry("null", "||"),
            entry("required", "1|2|3"));
    Table table = read(name);
    expected.forEach(
        (column, cells) ->
            assertThat(String.join("|", texts(table.column(column)))).as(column).isEqualTo(cells));
    assertThat(table.names()).hasSize(expected.size() + 1);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("left out: \"list\", \"struct\", \"binary\", \"map\".");
    table.select(new int[] {0, 1}).column("latin").factor();
    assertThat(warnings).last().asString().contains("latin", "Row 1", "not UTF-8");
  }

  @Test
  void anIndexOfPandasIsAColumnIfItHasAName() {
    assertThat(texts(read("index-named.parquet").column("unit"))).containsExactly("a", "b", "c");
    assertThat(texts(read("index-range.parquet").column("unit"))).containsExactly("10", "12", "14");
    assertThat(read("index-unnamed.parquet").names())
        .filteredOn(name -> !name.isEmpty())
        .containsExactly("y");
  }

  @Test
  void periodsAndDurationsDoNotPassForNumbers() {
    assertThat(read("periods.parquet").names()).containsExactly("y");
    assertThat(warnings).singleElement().asString().contains("left out: \"year\", \"wait\"");
  }

  @Test
  void whatCannotBeReadIsRefusedByName() throws IOException {
    assertRefused(() -> read("brotli.parquet"), "Brotli", "Snappy");
    assertRefused(() -> read("nested.parquet"), "no column of plain numbers or text");
    assertRefused(() -> read("no-rows.parquet"), "no rows");
    Files.writeString(folder.resolve("secret"), "PARE\1\0\0\0?\1\0\0\0PARE");
    assertRefused(() -> read("secret"), "encrypted");
  }

  @Test
  void aHeaderThatStartsLikeParquetIsText() throws IOException {
    for (String name : List.of("PARENT", "PAR1")) {
      Files.writeString(folder.resolve("text"), name + ",y\n1,2\n");
      assertThat(read("text").names()).containsExactly(name, "y");
    }
  }

  @Test
  void aChecksumShowsAChangedValue() throws IOException {
    Path file = folder.resolve("changed");
    String whole =
        Files.readString(folder.resolve("survey-plain.parquet"), StandardCharsets.ISO_8859_1);
    Files.writeString(file, whole.replace("West", "Wast"), StandardCharsets.ISO_8859_1);
    assertRefused(() -> read("changed"), "damaged");
  }

  @Test
  @Tag("thorough")
  void aDamagedFileIsRefusedOrKeepsItsRowsInASmallHeap() {
    List<String> command = new ArrayList<>(Run.javaCommand(List.of("-Xmx48m")));
    command.set(command.size() - 1, ParquetMutations.class.getName());
    Stream.of("none-1", "snappy-2", "zstd-1", "gzip-2", "lz4-1", "delta")
        .forEach(name -> command.add("survey-" + name + ".parquet"));
    List<String> outcomes = Run.process(folder, command).succeeded().out().lines().toList();
    assertThat(outcomes)
        .hasSize(6 * ParquetMutations.EACH)
        .containsOnly("cut: refused", "changed: refused", "changed: 600 rows");
  }
}
