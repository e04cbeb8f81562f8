package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static dev.canvass.data.table.Reading.texts;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Encodings, headers and rows of text files: nothing is dropped or shifted without a word. */
final class TextLayoutTest {
  private Reading read;

  @BeforeEach
  void start(@TempDir Path folder) {
    read = new Reading(folder);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Care, 1978, by region, final\n\nid,n\na,1\nb,2\n",
        "Year,2020\n\nid,n\na,1\nb,2\n",
        "# made by a script\nid;n\na;1\nb;2\n",
        "Title,,\nid,n,1978\na,1,5\nb,2,6\n",
        "Title\nid,,,n\na,x,y,1\nb,z,w,2\n"
      })
  void titlesAreSkippedAloud(String text) {
    assertThat(read.of(text).column("n").numbers()).containsExactly(1, 2);
    assertThat(read.warnings).singleElement().asString().contains("header_row");
  }

  @Test
  void headerRowSettlesWhatLooksLikeAHeader() {
    String text = "Made by,Ann\nid,n\na,1\n";
    assertRefused(() -> read.of(text).column("n"), "no column \"n\"", "header_row");
    assertThat(read.of(text, "header_row=2").rowNumber(0)).isEqualTo(3);
  }

  @Test
  void rowsKeepTheirLineNumbers() {
    Table table = read.of("sep=;\r\nid;note\r\n\r\na;\"two\r\nlines\"\r\nb;x\r\n");
    assertThat(texts(table.column("note"))).containsExactly("two\nlines", "x");
    assertThat(List.of(table.rowNumber(0), table.rowNumber(1))).containsExactly(4, 6);
  }

  @Test
  void exactNameComesFirstAndTwoNearOnesAreRefused() {
    Table table = read.of("Age,AGE\n1,2\n");
    assertThat(table.column("AGE").numbers()).containsExactly(2);
    assertRefused(() -> table.column("age"), "2 columns");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("", "is empty"),
        Arguments.of("id,n\n", "no rows"),
        Arguments.of("id,n\na,1\nb\nc,3\n", "row 3 has 1 fields"),
        Arguments.of("id,n\n1,1,5\n2,2,5\n", "row 2 has 3 fields"),
        Arguments.of("id,x,y\na,1,2\nb,1,5,\nc,3,4\n", "row 3 has 4 fields"),
        Arguments.of("id,n,note\na,1,\"open\nb,2,x\n", "row 2 opens a quotation mark"),
        Arguments.of("id,note\na,x\nb,\"say \"no\"\"\n", "row 3 has text after"),
        Arguments.of("id,n\na,1\nb,2\nTotal,3\n", "last_row = 3"),
        Arguments.of("<stata_dta><header>", "Stata"),
        Arguments.of("\1\2\3\4\5\6", "binary"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void faultIsNamed(String text, String cause) {
    assertRefused(() -> read.of(text), "data.csv", cause);
  }

  @Test
  void lastRowSaysWhetherTotalIsData() {
    String text = "id,n\na,1\nTotal,3\n";
    assertThat(read.of(text, "last_row=2").rows()).isEqualTo(1);
    assertThat(read.of(text, "last_row=3").rows()).isEqualTo(2);
  }

  @Test
  void strayQuotationMarksThatSwallowRows() {
    read.of("id,n,note\na,1,\"\nb,2,x\nc,3,\"\nd,4,y\n");
    assertThat(read.warnings).singleElement().asString().contains("row 2", "look like rows");
  }

  @Test
  void cellsBeyondTheLastNameAreAnnounced() {
    assertThat(read.of("id,n,\na,1,\nb,2,checked\n").names()).containsExactly("id", "n");
    assertThat(read.warnings)
        .singleElement()
        .asString()
        .contains("row 3", "to the right")
        .doesNotContain("checked");
  }

  @Test
  void rowNamesOfASubsetFromR() {
    assertThat(read.of("\"id\",\"n\"\n\"4\",\"a\",1\n\"9\",\"b\",2\n").column("n").numbers())
        .containsExactly(1, 2);
    assertThat(read.warnings).singleElement().asString().contains("row names");
  }

  @Test
  void gzipThatIsCutShort() {
    byte[] whole = Saved.gzip(Saved.utf8("id,n\n" + "a,1\n".repeat(5000)));
    assertRefused(() -> read.of(Arrays.copyOf(whole, whole.length - 9)), "cut short");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "encoding=latin-99",
        "separator=ab",
        "decimal=;",
        "dates=dym",
        "header_row=0",
        "seperator=;"
      })
  void badSetting(String setting) {
    assertRefused(
        () -> read.of("id,n\na,1\n", setting),
        "setting",
        setting.substring(0, setting.indexOf('=')));
  }
}
