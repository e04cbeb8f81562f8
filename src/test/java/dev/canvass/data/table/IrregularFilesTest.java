package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.texts;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stata, SPSS and SAS files that bend their formats, and that haven reads. */
final class IrregularFilesTest {
  private static final String FILLER = "QQQQQQQ";

  @TempDir private static Path folder;
  private Reading reading;

  @BeforeAll
  static void write() {
    Needs.r("haven");
    String script =
        "library(haven); d <- data.frame(yy = 1:2, gg = c('QQQQQQQ', 'b')); write_dta(d, 'dta');"
            + " write_dta(d, 'dta8', version = 8); write_sav(d, 'sav', compress = 'none');"
            + " write_xpt(d, 'xpt'); write_sas(d, 'sas')";
    Run.process(folder, "Rscript", "-e", script).succeeded();
  }

  @BeforeEach
  void start() {
    reading = new Reading(folder);
  }

  private Table fault(String name) throws IOException {
    return reading.of(Files.readAllBytes(Needs.shared("faults/" + name)));
  }

  /** The label of the first row, whose field is given the first bytes of a text. */
  private String label(String file, byte[] text, String... settings) throws IOException {
    String field = new String(Arrays.copyOf(text, FILLER.length()), ISO_8859_1);
    String content = Files.readString(folder.resolve(file), ISO_8859_1).replace(FILLER, field);
    return reading.of(content.getBytes(ISO_8859_1), settings).column("gg").text(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dta", "sav", "xpt", "sas"})
  void aLetterThatWasCutInTwoIsDropped(String file) throws IOException {
    assertThat(label(file, "Север".getBytes(UTF_8))).isEqualTo("Сев");
    assertThat(label(file, "ab東京".getBytes(UTF_8))).isEqualTo("ab東");
    assertThat(label(file, "Le Café".getBytes(UTF_8), "encoding=UTF-8")).isEqualTo("Le Caf");
    assertThat(reading.warnings).noneMatch(text -> text.contains("1252"));
    assertThat(label(file, "Le Café".getBytes(ISO_8859_1))).isEqualTo("Le Café");
    assertThat(reading.warnings).anyMatch(text -> text.contains("1252"));
    assertThat(label(file, "Le Café".getBytes(UTF_8))).isEqualTo("Le CafÃ");
    assertThat(reading.warnings).anyMatch(text -> text.matches(".*Ã.*encoding.*cut in two.*"));
  }

  @Test
  void cutLabelsReadAsInHaven() throws IOException {
    assertThat(fault("sav-cut-letter/labels.sav").column("g").text(0))
        .isEqualTo("1Очень длинное название района Очень длинное название района Оче");
    assertThat(fault("sav-cut-letter/tegulu.sav").columns().get(1).text(0))
        .isEqualTo("నేను గతంలో వాడిన బ");
    assertThat(reading.warnings).isEmpty();
  }

  @Test
  void aTransportFilesPositionsNeedNotBeInSequence() throws IOException {
    Table table = fault("xpt-loc2xpt/dates_xpt_v8.xpt");
    assertThat(List.of(table.rows(), table.names().size())).containsExactly(19, 9);
    assertThat(texts(table.column("dates"))).isEqualTo(texts(table.column("string_dates")));
    assertThat(texts(table.column("timezone"))).containsOnly("UTC");
  }

  @Test
  void statasUnusedByteMayHoldAnything() throws IOException {
    byte[] bytes = Files.readAllBytes(folder.resolve("dta8"));
    for (int unused : new int[] {1, '\n', 0xFF}) {
      bytes[3] = (byte) unused;
      assertThat(reading.of(bytes).column("yy").numbers()).containsExactly(1, 2);
    }
  }
}
