package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** SAS files that have been edited in place or indexed. */
final class SasPagesTest {
  @TempDir private Path folder;

  @Test
  void referenceFaults() throws IOException {
    Table indexed = fault("compressed-index-page");
    assertThat(indexed.rows()).isEqualTo(12_288);
    // The sums of R's haven.
    assertThat(Arrays.stream(indexed.column("x1").numbers()).sum()).isEqualTo(208_896);
    assertThat(Arrays.stream(indexed.column("x2").numbers()).sum())
        .isCloseTo(23_070_482, within(0.5));
    assertThat(fault("deleted-rows").rows()).isEqualTo(36);
  }

  /** No free program writes these, so haven's 64-bit file is edited as SAS would. */
  @Test
  void deletedRowsAndAnIndexPage() throws IOException {
    Needs.r("haven");
    Run.process(folder, "Rscript", "-e", "haven::write_sas(data.frame(n = 1:20 + 0), 'n.sas7bdat')")
        .succeeded();
    byte[] plain = Files.readAllBytes(folder.resolve("n.sas7bdat"));
    int pageSize =
        ByteBuffer.wrap(plain).order(ByteOrder.LITTLE_ENDIAN).getInt(plain[35] == 0x33 ? 204 : 200);
    int index = plain.length - pageSize;
    int data = index + pageSize;
    ByteBuffer file = ByteBuffer.allocate(data + pageSize).order(ByteOrder.LITTLE_ENDIAN);
    file.put(plain).put(plain, index, pageSize);
    Arrays.fill(file.array(), index, data, (byte) 0x7F);
    file.putShort(index + 32, (short) 0x9000);
    Reading read = new Reading(folder);
    assertThat(read.of(file.array()).rows()).isEqualTo(20);

    // The page's kind says that a map of deleted rows follows them: here the second and third.
    file.putShort(data + 32, (short) 0x180).putInt(data + 24, 0);
    file.put(data + 40 + 20 * Double.BYTES, new byte[] {0b0110_0000, 0, 0});
    int rowSize = new String(plain, StandardCharsets.ISO_8859_1).indexOf("\367\367\367\367");
    assertRefused(() -> read.of(file.array()), "damaged");
    file.putLong(rowSize + 7 * Long.BYTES, 2);
    assertThat(read.of(file.array()).column("n").numbers())
        .containsExactly(
            IntStream.rangeClosed(1, 20).filter(n -> n < 2 || n > 3).asDoubleStream().toArray());
    assertRefused(() -> read.of(Arrays.copyOf(file.array(), data)), "cut short");
  }

  private Table fault(String name) throws IOException {
    return new Reading(folder)
        .of(Files.readAllBytes(Needs.shared("faults/sas-" + name + "/data.sas7bdat")));
  }
}
