package dev.canvass.data.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.input.InputException;
import dev.canvass.support.Columns;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/** Any file gives a table or a refusal, and a table holds exactly what was written. */
final class ReaderPropertiesTest {
  private Reading read;

  @BeforeProperty
  void start() throws IOException {
    read = new Reading(Files.createTempDirectory("canvass"));
  }

  @AfterProperty
  void clean() throws IOException {
    Files.deleteIfExists(read.file);
    Files.delete(read.file.getParent());
  }

  /**
   * Reads a file and uses each column in each way. Only a refusal that names the file may occur.
   */
  static void assertTableOrRefusal(Reading read, byte[] content) {
    try {
      Table table = read.of(content);
      assertThat(table.rows()).isPositive();
      for (Column column : table.columns()) {
        assertThat(uses(column))
            .noneMatch(
                use -> use instanceof InputException e && !e.getMessage().contains("data.csv"));
      }
    } catch (InputException e) {
      assertThat(e).hasMessageContaining("data.csv");
    }
  }

  @Property(seed = "1", tries = 1000)
  void anyText(@ForAll("scraps") String text) {
    assertTableOrRefusal(read, Saved.utf8(text));
  }

  @Property(seed = "2", tries = 500)
  void damagedFiles(@ForAll("files") byte[] file, @ForAll long seed) {
    Random random = new Random(seed);
    byte[] damaged =
        Arrays.copyOf(file, random.nextInt(4) == 0 ? 1 + random.nextInt(file.length) : file.length);
    for (int hits = random.nextInt(4); hits > 0; hits--) {
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
    }
    assertTableOrRefusal(read, damaged);
  }

  @Property(seed = "3", tries = 200)
  void labelsComeBackAsWritten(
      @ForAll("labels") List<String> labels, @ForAll("separators") String separator) {
    Columns columns =
        Columns.of(List.of("label"), labels.stream().map(List::of).toList()).with("n", row -> row);
    Column column = read.of(Saved.text(columns, separator)).column("label");
    assertThat(Reading.texts(column)).isEqualTo(labels);
    Factor factor = column.factor();
    assertThat(factor.levels()).doesNotHaveDuplicates();
    assertThat(IntStream.range(0, labels.size()).mapToObj(factor::label)).isEqualTo(labels);
  }

  /** Long columns, so that they fill several packed chunks, of numbers with 1 to 22 digits. */
  @Property(seed = "4", tries = 30)
  void numbersAreTheNearestDoubles(@ForAll long seed, @ForAll boolean decimalComma) {
    Random random = new Random(seed);
    List<String> numbers =
        Stream.generate(
                () ->
                    new BigDecimal(
                        new BigInteger(1 + random.nextInt(70), random), random.nextInt(24)))
            .map(number -> (random.nextBoolean() ? number : number.negate()).toString())
            .limit(1500)
            .toList();
    String cells = String.join(" / ", numbers).replace('.', decimalComma ? ',' : '.');
    assertThat(read.column(";", cells).numbers())
        .containsExactly(numbers.stream().mapToDouble(Double::parseDouble).toArray());
  }

  @Property(seed = "5", tries = 800)
  void textReadsBackTheSame(
      @ForAll("cells") List<String> cells, @ForAll("separators") String separator) {
    Column original = read.column(separator, String.join(" / ", cells));
    TableBuilder copy = new TableBuilder("copy", List.of("x"));
    Reading.texts(original).forEach(text -> copy.add(1, List.of(text)));
    List<Object> before = uses(original);
    List<Object> after = uses(copy.build().column("x"));
    for (int use = 0; use < before.size(); use++) {
      if (!(before.get(use) instanceof InputException)) {
        assertThat(after.get(use)).isEqualTo(before.get(use));
      }
    }
  }

  /** The result or the refusal of each use. */
  private static List<Object> uses(Column column) {
    return Stream.<Supplier<Object>>of(
            column::looksNumeric,
            column::numbers,
            column::distinctCodes,
            () -> column.factor().levels(),
            () -> column.occasions(List.of()).levels(),
            () -> column.occasionsAmong(List.of("2020-03-04", "2019-11-25")))
        .map(
            use -> {
              try {
                return use.get();
              } catch (InputException e) {
                return e;
              }
            })
        .toList();
  }

  @Provide
  Arbitrary<String> scraps() {
    return Arbitraries.frequencyOf(
            Tuple.of(4, Arbitraries.of(",", ",", ";", "\t", "\n", "\n", "\r", "\r\n")),
            Tuple.of(
                1,
                Arbitraries.of("\"", "\"\"", " ", "=", "sep=", "\0", "\uFEFF", "Total", "-", "e")),
            Tuple.of(1, Arbitraries.strings().ofMaxLength(3)),
            Tuple.of(5, cell()))
        .list()
        .ofMaxSize(16)
        .map(parts -> String.join("", parts));
  }

  @Provide
  Arbitrary<List<String>> cells() {
    return cell().list().ofMinSize(1).ofMaxSize(4);
  }

  private static Arbitrary<String> cell() {
    return Arbitraries.oneOf(
        Arbitraries.of(
            "1",
            "1.0",
            "1,0",
            "007",
            "1.234",
            "1,234",
            "1.000",
            "0,5",
            "2.5",
            "1.234,5",
            "1,234.5",
            "1 234",
            "1e+05",
            "1,5E+03",
            "-0.0",
            "NA",
            "Inf",
            "5%",
            "a",
            "A",
            "03/04/2020",
            "25/11/2019",
            "4 Mar 2020",
            "2020-03-04 10:30",
            "11.2019",
            "Q1 2020",
            "Mar-20",
            "wave 2"),
        Arbitraries.strings().withChars("0019.,-/ eQ").ofMinLength(1).ofMaxLength(10));
  }

  @Provide
  Arbitrary<List<String>> labels() {
    return Combinators.combine(
            Arbitraries.strings().withChars("aZé北0179,;|\t\n\" .").ofMaxLength(30),
            Arbitraries.longs())
        .as((text, number) -> "k" + text + number)
        .list()
        .ofMinSize(1)
        .ofMaxSize(700);
  }

  @Provide
  Arbitrary<String> separators() {
    return Arbitraries.of(",", ";", "\t");
  }

  @Provide
  Arbitrary<byte[]> files() throws IOException {
    Columns columns =
        Columns.of(
            List.of("id", "day", "x"),
            List.of(List.of("007", "2020-03-04", 1.5), List.of("é", "2019-11-25", 2)));
    String text = Saved.text(columns, ",");
    return Arbitraries.of(
        Saved.utf8(text),
        text.getBytes(StandardCharsets.UTF_16),
        Saved.gzip(Saved.utf8(text)),
        timeless(Saved.workbook(book -> Saved.fill(book.newWorksheet("Data"), columns, 0, 0))));
  }

  /** The workbook without the time of its making, so that a seed always damages the same bytes. */
  private byte[] timeless(byte[] workbook) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipFile in = new ZipFile(Files.write(read.file, workbook).toFile());
        ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (ZipEntry part :
          in.stream().filter(each -> !each.getName().startsWith("docProps")).toList()) {
        ZipEntry copy = new ZipEntry(part.getName());
        copy.setTimeLocal(LocalDateTime.of(2020, 1, 1, 0, 0));
        out.putNextEntry(copy);
        in.getInputStream(part).transferTo(out);
      }
    }
    return bytes.toByteArray();
  }
}
