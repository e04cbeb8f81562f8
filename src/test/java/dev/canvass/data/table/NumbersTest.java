package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Numbers are read as they are meant, or refused by their cell. */
final class NumbersTest {
  private Reading read;

  @BeforeEach
  void start(@TempDir Path folder) {
    read = new Reading(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          , | 1.234 / 5.678         | 1.234 | 5.678
          ; | 1,234 / 0,125         | 1.234 | 0.125
          ; | 1,234 / 1234,567      | 1.234 | 1234.567
          ; | 1.234 / 1.234,5       | 1234  | 1234.5
          ; | 1.234 / 1.234.567     | 1234  | 1234567
          , | 1,234 / 1,234.5       | 1234  | 1234.5
          , | 1,234 / 12,34,567     | 1234  | 1234567
          ; | 1'234.5 / 1 234       | 1234.5 | 1234
          ; | −2,5 / 1,5E-03        | -2.5  | 0.0015
          , | +.5 / 1.500000000000000000e+00 | 0.5 | 1.5
          """)
  void columnShowsItsOwnMarks(String separator, String cells, double first, double second) {
    assertThat(read.column(separator, cells).numbers()).containsExactly(first, second);
    assertThat(read.warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ", | 12 / 1,234",
        "; | 12 / 1,234",
        "; | 12 / 1.234",
        ", | 0.5 / 1,234",
        "; | 0,5 / 1.234"
      })
  void twoWayNumberIsRefusedOnlyWhenUsed(String separator, String cells) {
    Column column = read.column(separator, cells);
    assertRefused(column::numbers, "data.csv, row 3, column \"x\"", "1234", "1.234", "decimal =");
    assertRefused(column::factor, "decimal =");
  }

  @Test
  void settingSettlesTwoWayNumbers() {
    assertThat(read.column(";", "12 / 1,234", "decimal=,").numbers()).containsExactly(12, 1.234);
    assertThat(read.column(";", "12 / 1,234", "decimal=.").numbers()).containsExactly(12, 1234);
  }

  @Test
  void otherColumnsSettleThemWithAWarningAtUse() {
    Table table = read.of("area;homes\n2,5;1.234\n3;980\n");
    assertThat(read.warnings).isEmpty();
    assertThat(table.column("homes").numbers()).containsExactly(1234, 980);
    assertThat(table.select(new int[] {0}).column("homes").numbers()).containsExactly(1234);
    assertThat(read.warnings).singleElement().asString().contains("homes", "thousands", "decimal");
  }

  @Test
  void codesInOtherColumnsSettleNothing() {
    assertRefused(
        read.of("month;homes\n03.2020;1.234\n11.2020;980\n").column("homes")::numbers, "decimal =");
    assertRefused(read.of("answers,x\n\"1,2\",1.234\n").column("x")::numbers, "decimal =");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1.5 / 2.5 / tbd       | "tbd" is not a number
          1.5 / 2.5 / #DIV/0!   | "#DIV/0!" is not a number
          1.5 / 2.5 / 3,5       | decimal point
          1.5 / 2.5 / -Inf      | is infinite
          1.5 / 2.5 / 1e999     | is infinite
          1.5 / 2.5 / 1d        | "1d" is not a number
          1.5 / 2.5 / 1,23,4    | "1,23,4" is not a number
          1.5 / 2.5 / n/k / n/k / n/k | format setting missing
          NA / NA / 12% / 15%   | signs of percent
          """)
  void strayCellIsNamedAndMakesNoFactor(String cells, String cause) {
    Column column = read.column(";", cells);
    assertThat(column.looksNumeric()).isTrue();
    assertRefused(column::numbers, "row 4, column \"x\"", cause);
  }

  @Test
  void labelsWithOneNumberAmongThemStayLabels() {
    assertThat(read.column(",", "none / 1 / some / none").looksNumeric()).isFalse();
  }

  @Test
  void marksOfMissingValues() {
    Column column =
        read.column(";", " / NA / . / #N/A / .a / -99,0 / n/k / 99,5", "missing=-99|n/k");
    assertThat(Reading.texts(column)).containsExactly("", "", "", "", "", "", "", "99.5");
    assertThat(read.column(";", "99.000 / 99,000 / 1.000,5", "missing=99").numbers())
        .containsExactly(99_000, Double.NaN, 1000.5);
  }
}
