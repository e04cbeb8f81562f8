package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static dev.canvass.data.table.Reading.texts;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What haven cannot write: big-endian files, Stata's small types, and its formats 120 and 121. */
final class ByteOrdersTest {
  @TempDir private Path folder;

  private static final class Bytes {
    final ByteBuffer out = ByteBuffer.allocate(1 << 14);

    Bytes(ByteOrder order) {
      out.order(order);
    }

    Bytes text(String text) {
      return text(text, text.length());
    }

    Bytes text(String text, int width) {
      out.put(Arrays.copyOf(Saved.utf8(text), width));
      return this;
    }

    Bytes numbers(int width, long... values) {
      for (long value : values) {
        for (int i = 0; i < width; i++) {
          int place = out.order() == ByteOrder.BIG_ENDIAN ? width - 1 - i : i;
          out.put((byte) (value >> (Byte.SIZE * place)));
        }
      }
      return this;
    }

    Bytes doubles(double... values) {
      Arrays.stream(values).forEach(out::putDouble);
      return this;
    }

    byte[] done() {
      return Arrays.copyOf(out.array(), out.position());
    }
  }

  private static byte[] stata(int release, ByteOrder order) {
    boolean big = order == ByteOrder.BIG_ENDIAN;
    int name = release >= 118 ? 129 : 33;
    int place = release == 119 || release == 121 ? 4 : 2;
    int count = release >= 120 ? 7 : 6;
    Bytes file = new Bytes(order);
    Consumer<String> tag = tags -> file.text(release >= 117 ? tags : "");
    if (release >= 117) {
      file.text("<stata_dta><header><release>" + release + "</release><byteorder>")
          .text((big ? "MSF" : "LSF") + "</byteorder><K>")
          .numbers(place, count)
          .text("</K><N>")
          .numbers(release >= 118 ? 8 : 4, 3)
          .text("</N><label>" + (release >= 118 ? "\0\0" : "\0"))
          .text("</label><timestamp>\0</timestamp></header><map>" + "\0".repeat(112))
          .text("</map><variable_types>")
          .numbers(
              2,
              Arrays.copyOf(new long[] {65530, 65529, 65528, 65527, 65526, 32768, 65525}, count));
    } else {
      file.numbers(1, release, big ? 1 : 2, 1, 0).numbers(2, count).numbers(4, 3).text("", 99);
      file.numbers(1, 251, 252, 253, 254, 255, 8);
    }
    tag.accept("</variable_types><varnames>");
    List.of("b", "i", "l", "f", "d", "s", "alias")
        .subList(0, count)
        .forEach(n -> file.text(n, name));
    tag.accept("</varnames><sortlist>");
    file.text("", place * (count + 1));
    tag.accept("</sortlist><formats>");
    file.text("", count * (release >= 118 ? 57 : release == 113 ? 12 : 49));
    tag.accept("</formats><value_label_names>");
    file.text("set", count * name);
    tag.accept("</value_label_names><variable_labels>");
    file.text("", count * (release >= 118 ? 321 : 81));
    file.text(release >= 117 ? "</variable_labels><characteristics><ch>" : "\1");
    file.numbers(4, 4)
        .text("note")
        .text(release >= 117 ? "</ch></characteristics><data>" : "\0\0\0\0\0");
    long[][] rows = {
      {100, 32_740, 2_147_483_620, Float.floatToIntBits(0.1f), Double.doubleToLongBits(-2.5)},
      {-127, -32_767, -2_147_483_647, Float.floatToIntBits(123_456_792f), 0x7FE0_0000_0000_0000L},
      {102, 32_767, 2_147_483_621, 0x7F00_1000, 0x7FE0_0300_0000_0000L}
    };
    for (long[] row : rows) {
      file.numbers(1, row[0]).numbers(2, row[1]).numbers(4, row[2], row[3]).numbers(8, row[4]);
      int variable = release == 117 ? 4 : place == 4 ? 3 : 2;
      if (release >= 117) {
        file.numbers(variable, 6).numbers(8 - variable, 1);
      } else {
        file.text("text\0old");
      }
    }
    if (release >= 117) {
      file.text("</data><strls>GSO").numbers(4, 6).numbers(release >= 118 ? 8 : 4, 1);
      file.numbers(1, 130).numbers(4, 5).text("text\0</strls><value_labels><lbl>");
    }
    file.numbers(4, 41).text("set", name + 3).numbers(4, 3, 9, 0, 3, 6, 100, -127, 2_147_483_622);
    file.text("hi\0lo\0dk\0");
    tag.accept("</lbl></value_labels></stata_dta>");
    return file.done();
  }

  @ParameterizedTest
  @ValueSource(ints = {113, 114, 115, 117, 118, 119, 120, 121})
  void stataFormats(int release) {
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      Reading read = new Reading(folder);
      Table table = read.of(stata(release, order));
      assertThat(texts(table.column("b"))).containsExactly("hi", "lo", "");
      assertThat(table.column("b").numbers()).containsExactly(100, -127, NaN);
      assertThat(table.column("i").numbers()).containsExactly(32_740, -32_767, NaN);
      assertThat(table.column("l").numbers()).containsExactly(2_147_483_620, -2_147_483_647, NaN);
      assertThat(table.column("f").numbers()).containsExactly(0.1, 123_456_792, NaN);
      assertThat(table.column("d").numbers()).containsExactly(-2.5, NaN, NaN);
      assertThat(texts(table.column("s"))).containsExactly("text", "text", "text");
      String told = String.join("\n", read.warnings);
      assertThat(told).contains(".a (\"dk\") in", ".z in", ".b in", ".c in").doesNotContain("ids");
      assertThat(told.contains("is an alias")).isEqualTo(release >= 120);
      assertThat(table.select(new int[] {1}).column("f").distinctCodes()).hasSize(1);
      assertThat(String.join("\n", read.warnings)).contains("different ids may have become one");
    }
  }

  @Test
  void stataFilesThatAreTooOldOrLackTheirLabels() {
    Reading read = new Reading(folder);
    assertRefused(() -> read.of(stata(110, ByteOrder.BIG_ENDIAN)), "format 110", "Save it");
    byte[] whole = stata(114, ByteOrder.BIG_ENDIAN);
    Table cut = read.of(Arrays.copyOf(whole, whole.length - 81));
    assertThat(cut.column("b").numbers()).containsExactly(100, -127, NaN);
    assertThat(read.warnings).singleElement().asString().contains("\"set\" are not in the file");
  }

  @Test
  void bigEndianSpssWithoutACountOfCases() {
    Bytes file = new Bytes(ByteOrder.BIG_ENDIAN);
    file.text("$FL2", 64).numbers(4, 2, 1, 1, 0, -1).doubles(100).text("", 84);
    file.numbers(4, 2, 0, 0, 1, 0x050800, 0x050800).text("X       ").doubles(9);
    file.numbers(4, 3, 1).doubles(1).text("\3one    ").numbers(4, 4, 1, 1, 999, 0);
    file.numbers(1, 101, 253, 109, 0, 99, 252, 0, 0).doubles(0.25);
    Reading read = new Reading(folder);
    assertThat(texts(read.of(file.done()).column("x"))).containsExactly("one", "0.25", "", "-1");
    assertThat(read.warnings).singleElement().asString().contains("should have 4");
  }
}
