package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static dev.canvass.data.table.Reading.texts;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A text file gives the letters that were saved, or a message that names the setting. */
final class EncodingsTest {
  private static final List<String> PLACES =
      List.of("Köln", "Bogotá", "São Paulo", "Évora", "Tromsø", "l’Aquila", "10–20 €", "Conceição");

  @TempDir private Path folder;
  private Reading read;

  @BeforeEach
  void start() {
    read = new Reading(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void oneWordIsEnoughEvenAtTheVeryEnd(String encoding) {
    for (String place : PLACES) {
      for (String end : List.of("", "\r\n")) {
        read.warnings.clear();
        byte[] bytes = ("id,city\n1," + place + end).getBytes(Charset.forName(encoding));
        assertThat(texts(read.of(bytes).column("city"))).containsExactly(place);
        assertThat(read.warnings).hasSize(encoding.startsWith("UTF") ? 0 : 1);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, 0", "windows-1252, 0", "UTF-8, 3"})
  void theOnlyAccentMayComeLate(String encoding, int padding) {
    String text =
        "id,city\n"
            + ("a" + "\0".repeat(padding) + "," + "x".repeat(999) + "\n").repeat(1500)
            + "b,Köln\n";
    Column city = read.of(text.getBytes(Charset.forName(encoding))).column("city");
    assertThat(city.text(1500)).isEqualTo("Köln");
  }

  @Test
  void theOnlyAccentMayLieAcrossTwoBlocks() {
    String label = "x".repeat((1 << 16) - "id,city\n1,".length() - 1) + "ö";
    assertThat(texts(read.of("id,city\n1," + label).column("city"))).containsExactly(label);
  }

  @ParameterizedTest
  @CsvSource({"windows-1251, Москва, Ìîñ", "GBK, 北京市, ±±¾"})
  void anotherCodePageNeedsItsName(String encoding, String city, String misspelt) {
    byte[] bytes = ("id,city\n1," + city + "\n").getBytes(Charset.forName(encoding));
    assertThat(texts(read.of(bytes, "encoding=" + encoding).column("city"))).containsExactly(city);
    assertThat(read.warnings).isEmpty();
    read.of(bytes);
    assertThat(read.warnings).singleElement().asString().contains(misspelt, "setting encoding");
  }

  @Test
  void aMarkOverridesTheSettingAndUtf16FindsItsOrder() {
    String text = "id,city\n1,Köln\n";
    for (Table table :
        List.of(
            read.of(("\uFEFF" + text).getBytes(UTF_8), "encoding=windows-1250"),
            read.of(("\uFEFF" + text).getBytes(UTF_16LE), "encoding=UTF-8"),
            read.of(text.getBytes(UTF_16LE), "encoding=UTF-16"))) {
      assertThat(table.names()).containsExactly("id", "city");
      assertThat(texts(table.column("city"))).containsExactly("Köln");
    }
  }

  @Test
  void bytesThatDoNotFitAreRefusedWithTheirLine() {
    byte[] western = "id,city\n1,Bonn\n2,Köln\n".getBytes(ISO_8859_1);
    assertRefused(() -> read.of(western, "encoding=UTF-8"), "line 3", "UTF-8", "setting encoding");
    byte[] stray = ("id,city\n" + "1,KÃ¶ln\n".repeat(20) + "2,Köln\n").getBytes(ISO_8859_1);
    assertRefused(() -> read.of(stray), "line 22", "UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"check", "direct"})
  void aModelFileInAnotherCodePageIsNotMisreadInSilence(String command) throws IOException {
    Files.writeString(folder.resolve("s.csv"), "a,w,y\n1,2,1\n1,2,3\n2,2,4\n2,2,7\n3,2,2\n3,2,8\n");
    Path model = folder.resolve("model.toml");
    Files.writeString(
        model,
        """
        formula = "y ~ 1 + (1 | a)"
        sample = "s.csv"
        weight = "w"
        [response.y]
        label = "Доход"
        """,
        Charset.forName("windows-1251"));
    assertThat(Run.canvass(command, model).succeeded().err())
        .contains("model.toml is not UTF-8", "Äîõ");
  }

  @Test
  void aLabelInTwoEncodingsIsRefused() {
    Table table = read.of("id,city\n1,Köln\n2,KÃ¶ln\n".getBytes(ISO_8859_1));
    assertThat(read.warnings)
        .singleElement()
        .asString()
        .contains("Windows-1252", "\"ö\", \"Ã¶\"")
        .doesNotContain("Köln");
    assertRefused(table.column("city")::factor, "row 3", "\"Köln\" in another encoding");
  }
}
