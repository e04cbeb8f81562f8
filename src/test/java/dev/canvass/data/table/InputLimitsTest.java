package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.formula.Coding;
import dev.canvass.formula.Formula;
import dev.canvass.formula.Terms;
import dev.canvass.formula.variable.Constants;
import dev.canvass.support.Columns;
import dev.canvass.support.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Input past a limit is refused, and input within them takes little memory. */
final class InputLimitsTest {
  @TempDir private Path folder;

  @Test
  void fieldLength() {
    Reading read = new Reading(folder);
    assertThat(read.column(",", "x".repeat(100_000)).text(0)).hasSize(100_000);
    assertRefused(
        () -> read.column(",", "a / " + "x".repeat(100_001)), "row 3", "100000 characters");
    assertRefused(
        () -> read.of("id,x\n1,a\n2,\"" + "x,\n".repeat(1_000_000)), "row 3", "100000 characters");
    String quotes = "\"".repeat(100_000);
    assertThat(read.of("id,x\n1,\"" + quotes + quotes + "\"\n").column("x").text(0))
        .isEqualTo(quotes);
  }

  @Test
  void columns() {
    assertRefused(
        () -> new Reading(folder).of("a,b\n" + "1,".repeat(50_001)), "row 2", "50000 columns");
  }

  @Test
  void unpackedSizeOfGzip() throws IOException {
    byte[] member = Saved.gzip(Saved.utf8("1,2\n".repeat(1 << 18)));
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    for (int megabyte = 0; megabyte < 260; megabyte++) {
      members.write(member);
    }
    assertRefused(() -> new Reading(folder).of(members.toByteArray()), "unpacks to over 256 MB");
  }

  @Test
  void unpackedSizeOfWorkbook() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(1);
      byte[] megabyte = new byte[1 << 20];
      for (int part = 0; part < 260; part++) {
        zip.putNextEntry(new ZipEntry(part + "/workbook.xml"));
        zip.write(megabyte);
      }
    }
    assertRefused(() -> new Reading(folder).of(bytes.toByteArray()), "unpacks to over 256 MB");
  }

  @Test
  void factorLevels() {
    Table table =
        Columns.of(List.of("f"), IntStream.range(0, 1001).mapToObj(i -> List.of("a" + i)).toList())
            .table();
    Terms terms = Formula.parse("y ~ f").fixed();
    assertThat(
            new Coding(
                    terms, table.select(IntStream.range(0, 1000).toArray()), new Constants(table))
                .names())
        .hasSize(1000);
    assertRefused(
        () -> new Coding(terms, table, new Constants(table)), "over 1000 columns", "Merge levels");
  }

  @Test
  void formulaSizeAndNesting() {
    assertRefused(() -> Formula.parse("y ~ " + "x + ".repeat(2500) + "x"), "limit is 10000");
    assertRefused(() -> Formula.parse("y ~ " + "(".repeat(51) + "x" + ")".repeat(51)), "50 deep");
    assertRefused(() -> Formula.parse("y ~ I(" + "-".repeat(51) + "x)"), "50 deep");
    assertRefused(() -> Formula.parse("y ~ I(" + "x+".repeat(501) + "x)"), "500 arithmetic signs");
    assertRefused(() -> Formula.parse("y ~ a*b*c*d*e*f*g*h*i*j"), "1000 terms");
  }

  /** The heap of 40 bytes a row also holds the virtual machine's own needs. */
  @Test
  void censusFitsASmallHeapAndLoadsNoOtherFormatsLibrary() throws IOException {
    Path census = folder.resolve("census.csv");
    Random random = new Random(1);
    try (Writer out = Files.newBufferedWriter(census)) {
      out.write("id,cluster,domain,x1,x2,x3,x4,x5\n");
      for (int row = 0; row < 1_000_000; row++) {
        out.write("H" + row + "," + row / 200 + ",District " + row / 5000);
        for (int x = 0; x < 5; x++) {
          out.write("," + random.nextInt(100) + "." + random.nextInt(10_000));
        }
        out.write('\n');
      }
    }
    List<String> command =
        new ArrayList<>(Run.javaCommand(List.of("-Xmx40m", "-verbose:class"), census));
    command.set(command.size() - 2, ReadCensus.class.getName());
    assertThat(Run.process(folder, command).succeeded().out())
        .contains("last id H999999", "siegmar.fastcsv")
        .doesNotContain("org.dhatim", "com.epam", "commons.compress");
  }

  /** Runs in a process of its own. */
  static final class ReadCensus {
    private ReadCensus() {}

    public static void main(String[] arguments) {
      Table table =
          TableReader.read(Path.of(arguments[0]), FileFormat.DETECTED, System.err::println);
      Table last = table.select(IntStream.range(table.rows() - 1000, table.rows()).toArray());
      System.out.println(
          "last id " + last.column("id").text(last.column("x1").numbers().length - 1));
    }
  }
}
