package dev.canvass.output.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.LargeFile;
import dev.canvass.data.table.RawRows;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.TableReader;
import dev.canvass.runtime.parallel.LocalPool;
import dev.canvass.support.Csv;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The labels in Canvass's own tables stay text in a spreadsheet, and read back as they were. */
final class ReadBackTest {
  private static final List<String> LABELS =
      List.of(
          "-5 to 0",
          "+15 up",
          "=1+1",
          "@home",
          "-",
          "-5:a",
          "a:-5 to 0",
          "=\"007\"",
          "-1,5 m",
          "'-5 to 0",
          "''=A1",
          "'-5",
          "'s-Hertogenbosch",
          "'",
          "-5",
          "-5e3x");
  private static final OutputTable TABLE =
      new OutputTable(
          List.of("-band", "'=n"), () -> LABELS.stream().map(label -> List.of(label, 1)));

  @TempDir private Path folder;

  private Path csv() throws IOException {
    Path file = folder.resolve("table.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      CsvOutput.write(out, TABLE);
    }
    return file;
  }

  private static List<String> labels(Table table) {
    return IntStream.range(0, table.rows()).mapToObj(table.column("-band")::text).toList();
  }

  @Test
  void noFieldButANumberStartsAsAFormula() throws IOException {
    assertThat(Csv.read(csv()).stream().map(row -> row.text("'-band")))
        .filteredOn(field -> field.matches("[=+@-].*"))
        .containsExactly("-5");
  }

  @Test
  void theCsvFileAndTheWorkbookReadBack() throws IOException {
    Path workbook = folder.resolve("table.xlsx");
    WorkbookOutput.write(workbook, Map.of("Sheet", TABLE), WorkbookOutput.SHEET_ROWS);
    for (Path file : List.of(csv(), workbook)) {
      Table table = TableReader.read(file, FileFormat.DETECTED, warning -> {});
      assertThat(table.names()).isEqualTo(TABLE.header());
      assertThat(labels(table)).isEqualTo(LABELS);
    }
  }

  @Test
  void aStreamedFileReadsBack() throws IOException {
    LargeFile file = LargeFile.above(0, csv(), FileFormat.DETECTED).orElseThrow();
    try (LocalPool pool = new LocalPool(1)) {
      LargeFile.Blocks blocks =
          file.read(file.firstRows().columns(), false, pool, warning -> {}, share -> {});
      RawRows[] rows =
          blocks
              .shards()
              .map(
                  (shard, items) -> LargeFile.Blocks.of(items).toArray(RawRows[]::new), share -> {})
              .get(0);
      assertThat(labels(blocks.profile().slice(rows[0]))).isEqualTo(LABELS);
    }
  }

  private Path areaModel(String more) throws IOException {
    Path given = Needs.shared("faults/areas-apostrophe");
    Files.writeString(
        folder.resolve("areas.csv"),
        Run.canvass("direct", given.resolve("d.toml"), "--areas", "band").succeeded().out());
    Files.writeString(folder.resolve("bp.csv"), Files.readString(given.resolve("bp.csv")));
    return Files.writeString(
        folder.resolve("ar.toml"),
        "model = 'as-written'\n" + Files.readString(given.resolve("ar.toml")) + more);
  }

  private Csv firstBand(Path out) {
    return Csv.read(out.resolve("estimates.csv")).stream()
        .filter(row -> row.text("domain").endsWith("-5 to 0"))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void directEstimatesAreAnAreaLevelSample() throws IOException {
    Path model = areaModel("");
    Run.canvass("fit", model, "--out", folder.resolve("escaped"), "--draws", 100);
    Path areas = folder.resolve("areas.csv");
    Files.writeString(areas, Files.readString(areas).replace("'", ""));
    Run.canvass("fit", model, "--out", folder.resolve("plain"), "--draws", 100);
    Csv band = firstBand(folder.resolve("escaped"));
    assertThat(band).isEqualTo(firstBand(folder.resolve("plain")));
    assertThat(band.text("domain")).isEqualTo("'-5 to 0");
    assertThat(band.number("direct")).isCloseTo(0.25, within(0.005));
    assertThat(band.number("direct_se")).isCloseTo(0.42, within(0.005));
    assertThat(band.number("estimate")).isCloseTo(0.25, within(band.number("direct_se")));
  }

  @Test
  void chainsWhoseSampleKeptItsApostrophesStillEstimate() throws IOException {
    Path fitted = folder.resolve("fitted");
    Path again = folder.resolve("again");
    Path kept = areaModel("[format.sample]\napostrophes = \"keep\"\n");
    Run.canvass("fit", kept, "--out", fitted, "--draws", 50, "--warmup", 50);
    Run.canvass("estimate", fitted, areaModel(""), "--out", again);
    assertThat(firstBand(again)).isEqualTo(firstBand(fitted));
    assertThat(firstBand(again).number("sample_size")).isEqualTo(1);
  }

  @Test
  void newRowsMatchASampleThatKeptItsApostrophes() throws IOException {
    Path file = Files.writeString(folder.resolve("rows.csv"), "band,y\n'-5 to 0,1\n0 to 5,2\n");
    Table sample =
        TableReader.read(file, FileFormat.DETECTED.with("apostrophes", "keep"), warning -> {});
    Table rows = TableReader.read(file, FileFormat.DETECTED, warning -> {}).labelledLike(sample);
    assertThat(rows.column("band").text(0)).isEqualTo("'-5 to 0");
  }
}
