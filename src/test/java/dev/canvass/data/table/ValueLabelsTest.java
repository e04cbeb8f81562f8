package dev.canvass.data.table;

import static dev.canvass.data.table.HavenFiles.bytes;
import static dev.canvass.data.table.Reading.assertRefused;
import static dev.canvass.data.table.Reading.texts;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A labelled column is both codes and labels, and neither may pass for the other unseen. */
final class ValueLabelsTest {
  @TempDir private Path folder;
  private Reading read;
  private Table table;

  @BeforeEach
  void start() {
    read = new Reading(folder);
    table = read.of(bytes("labels-14.dta"));
  }

  private void assertWarned(String... parts) {
    assertThat(read.warnings).singleElement().asString().contains(parts);
    read.warnings.clear();
  }

  private Column beside(String text, String name) {
    return read.of(text).labelledLike(table).column(name);
  }

  @Test
  void someLabelsLeaveNumbers() {
    assertThat(table.column("price").numbers()).containsExactly(5, 1000, 7, 8);
    assertThat(table.column("income").looksNumeric()).isTrue();
    assertThat(table.column("income").numbers()).containsExactly(120.5, 9999, 300, 9999);
    assertWarned("9999 (\"refused\") in 2 rows", "setting missing");
    for (String missing : List.of("missing=refused", "missing=9999")) {
      assertThat(read.of(bytes("labels-14.dta"), missing).column("income").numbers())
          .containsExactly(120.5, Double.NaN, 300, Double.NaN);
    }
    assertThat(read.warnings).isEmpty();
  }

  @Test
  void allLabelsMakeAFactorWhoseCodesAreToldOf() {
    Column health = table.column("health");
    assertThat(health.looksNumeric()).isFalse();
    assertThat(health.factor().levels()).containsExactly("fair", "good", "poor");
    assertThat(read.warnings).isEmpty();
    assertThat(health.numbers()).containsExactly(1, 2, 3, 1);
    assertWarned("codes are taken as numbers", "1 (\"poor\") in 2 rows");
    assertThat(texts(read.of(bytes("labels-14.dta"), "value_labels=ignore").column("health")))
        .containsExactly("1", "2", "3", "1");
    assertRefused(() -> read.of("a\n1\n", "value_labels=no"), "\"use\" or \"ignore\"");
  }

  @Test
  void labelsThatAreNumbersOutrankTheirCodes() {
    assertThat(table.column("year").looksNumeric()).isTrue();
    assertThat(table.column("year").numbers()).containsExactly(2018, 2020, 2020, 2024);
    assertWarned("not the codes");
    assertThat(table.column("owner").numbers()).containsExactly(1, 0, 1, 1);
    assertRefused(table.column("rooms")::numbers, "\"3 or more\" is not a number");
  }

  @Test
  void twoCodesNeverBecomeOneLabel() {
    assertThat(table.column("job").factor().levels())
        .containsExactly("farmer", "other (7)", "other (8)");
    assertWarned("more than one code");
    assertThat(table.column("clash").factor().levels()).containsExactly("2", "2 (1)");
    assertRefused(beside("job\nfarmer\nother\n", "job")::factor, "row 3", "more than one code");
  }

  @Test
  void errorOfASpreadsheetIsNoLabel() {
    assertRefused(table.column("imported")::factor, "row 2", "#REF!");
  }

  @Test
  void labelOfAMissingValue() {
    assertThat(table.column("answer").isMissing(2)).isTrue();
    assertRefused(table.column("answer")::factor, "row 3");
    assertWarned("9 (\"NA\") in 1 row");
  }

  @Test
  void otherFileMayHoldLabelsOrCodes() {
    assertThat(beside("health\ngood\npoor\n", "health").factor().levels())
        .containsExactly("good", "poor");
    assertThat(read.warnings).isEmpty();
    assertThat(beside("Health\n3.0\n01\n4\n", "health").factor().levels())
        .containsExactly("4", "good", "poor");
    assertWarned("take the sample's value labels");
    assertThat(beside("year\n1\n2\n3\n", "year").numbers()).containsExactly(2018, 2020, 2024);
    assertThat(beside("year\n2020\n2\n", "year").numbers()).containsExactly(2020, 2);
    read.warnings.clear();
    assertThat(beside("year\n2\n", "year").numbers()).containsExactly(2);
    assertWarned("could be its codes");
  }

  @Test
  void sampleMayHoldLabelsOrCodes() {
    assertThat(texts(table.labelledLike(read.of("health\npoor\ngood\n")).column("health")))
        .containsExactly("poor", "fair", "good", "poor");
    Table byCode = table.labelledLike(read.of("health,income\n1,9999\n3,5\n"));
    assertThat(byCode.column("health").factor().levels()).containsExactly("1", "2", "3");
    assertWarned("labels are not used");
    assertThat(byCode.column("income").numbers()).contains(9999);
    assertWarned("refused");
  }

  @Test
  void filesThatAreCodedDifferentlyMatchOnlyByLabel() {
    Table other = read.of(bytes("recoded-14.dta")).labelledLike(table);
    assertThat(other.column("health").codesAmong(List.of("fair", "good", "poor")))
        .containsExactly(1, 2);
    assertRefused(other.column("health")::numbers, "code 1 here and 3 in the sample", "2 rows");
    assertRefused(other.column("job")::factor, "row 1", "a label in only one");
  }

  @Test
  void plainCopyKeepsCodesAndLabels() {
    List<Column> columns = CodeColumns.beside(table.columns());
    TableBuilder builder = new TableBuilder("copy", columns.stream().map(Column::name).toList());
    for (int i = 0; i < table.rows(); i++) {
      int row = i;
      builder.add(row + 1, columns.stream().map(column -> column.text(row)).toList());
    }
    Table copy = CodeColumns.joined(builder.build());
    assertThat(copy.names()).isEqualTo(table.names());
    for (String name : table.names()) {
      assertThat(texts(copy.column(name))).isEqualTo(texts(table.column(name)));
      assertThat(copy.column(name).looksNumeric()).isEqualTo(table.column(name).looksNumeric());
    }
    for (String name : List.of("income", "price", "health", "job", "year", "owner", "answer")) {
      assertThat(copy.column(name).numbers()).isEqualTo(table.column(name).numbers());
    }
    assertThat(read.of("job\n8\n").labelledLike(copy).column("job").text(0)).isEqualTo("other (8)");
  }
}
