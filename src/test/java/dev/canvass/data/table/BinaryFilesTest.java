package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static dev.canvass.data.table.Reading.texts;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What workbooks and SAS files hold that text does not. */
final class BinaryFilesTest {
  private static final Columns SMALL =
      Columns.of(List.of("id", "x"), List.of(List.of("a", 1.234), List.of("b", 5.678)));

  @TempDir private Path folder;
  private Reading read;

  @BeforeEach
  void start() {
    read = new Reading(folder);
  }

  private static byte[] smallSheet(Consumer<Worksheet> edit) {
    return Saved.workbook(
        book -> {
          Worksheet sheet = book.newWorksheet("Data");
          Saved.fill(sheet, SMALL, 0, 0);
          edit.accept(sheet);
        });
  }

  @Test
  void severalTablesNeedTheSheetsName() {
    byte[] two =
        Saved.workbook(
            book -> {
              Saved.fill(book.newWorksheet("2019"), SMALL, 0, 0);
              Saved.fill(book.newWorksheet("2020"), SMALL.withCell("x", 0, 9), 0, 0);
            });
    assertRefused(() -> read.of(two), "\"2019\", \"2020\"", "setting sheet");
    assertRefused(() -> read.of(two, "sheet=2021"), "no sheet \"2021\"");
    assertThat(read.of(two, "sheet=2020").column("x").numbers()).startsWith(9);
    assertThat(read.of(two, "sheet=1").column("x").numbers()).startsWith(1.234);
  }

  @Test
  void storedNumbersAreNeverThousands() {
    byte[] mixed = smallSheet(sheet -> sheet.value(2, 1, "1.234,5"));
    assertRefused(read.of(mixed).column("x")::numbers, "row 3", "decimal");
    assertThat(read.of(mixed, "decimal=,").column("x").numbers()).containsExactly(1.234, 1234.5);
  }

  @Test
  void formatsMakeDatesButRoundNothing() {
    byte[] formatted =
        smallSheet(
            sheet -> {
              sheet.style(1, 1).format("[Red]0.0 \"days\"").set();
              sheet.value(2, 1, LocalDate.of(2020, 3, 1));
              sheet.style(2, 1).format("mmm-yy").set();
            });
    assertThat(texts(read.of(formatted).column("x"))).containsExactly("1.234", "2020-03");
  }

  @Test
  void formulaWithoutAValueIsNotMissing() {
    assertRefused(
        read.of(smallSheet(sheet -> sheet.formula(2, 1, "B2*2"))).column("x")::numbers,
        "row 3",
        "=B2*2");
  }

  @Test
  void hiddenRowsAreReadAloud() {
    assertThat(read.of(smallSheet(sheet -> sheet.hideRow(2))).rows()).isEqualTo(2);
    assertThat(read.warnings).singleElement().asString().contains("hidden", "row 3");
  }

  @Test
  void sasFormatsOverManyPages() throws IOException {
    Needs.r("haven");
    String script =
        """
        day <- as.numeric(as.Date('2020-03-04') - as.Date('1960-01-01'))
        formatted <- function(value, format) structure(rep(value, 3000), format.sas = format)
        haven::write_sas(data.frame(n = 1:3000, month = formatted(day, 'MONYY'),
          quarter = formatted(day, 'YYQ'), year = formatted(day, 'YEAR'), day = formatted(day, 'DATE9'),
          time = formatted(day * 86400 + 3600, 'DATETIME'), none = NA_real_), 'formats.sas7bdat')
        """;
    Files.writeString(folder.resolve("write.R"), script);
    Run.process(folder, "Rscript", "write.R").succeeded();
    Table table = read.of(Files.readAllBytes(folder.resolve("formats.sas7bdat")));
    assertThat(table.columns().stream().map(column -> column.text(2999)))
        .containsExactly("3000", "2020-03", "2020Q1", "2020", "2020-03-04", "2020-03-04T01:00", "");
  }

  /** The package haven ships R's iris data in a file that SAS itself wrote. */
  @Test
  void fileFromSasWholeAndDamaged() throws IOException {
    Needs.r("haven");
    Run.process(
            folder,
            "Rscript",
            "-e",
            "file.copy(system.file('examples', 'iris.sas7bdat', package = 'haven'), '.');"
                + " write.csv(iris, 'iris.csv')")
        .succeeded();
    byte[] sas = Files.readAllBytes(folder.resolve("iris.sas7bdat"));
    double[] expected =
        Csv.read(folder.resolve("iris.csv")).stream()
            .mapToDouble(row -> row.number("Petal.Width"))
            .toArray();
    assertThat(read.of(sas).column("Petal.Width").numbers()).containsExactly(expected);
    assertThat(read.of(Saved.gzip(sas)).rows()).isEqualTo(expected.length);
    for (int length : new int[] {40, sas.length / 2, sas.length - 1}) {
      assertRefused(() -> read.of(Arrays.copyOf(sas, length)), "cut short");
    }
    Random random = new Random(1);
    for (int trial = 0; trial < 80; trial++) {
      byte[] damaged = sas.clone();
      // The header starts the file, and the description of the columns ends its one page.
      damaged[trial % 2 == 0 ? random.nextInt(288) : sas.length - 1 - random.nextInt(2000)] =
          (byte) random.nextInt();
      ReaderPropertiesTest.assertTableOrRefusal(read, damaged);
    }
  }
}
