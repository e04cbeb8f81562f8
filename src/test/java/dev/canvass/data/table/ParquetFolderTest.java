package dev.canvass.data.table;

import static dev.canvass.data.table.Reading.assertRefused;
import static dev.canvass.data.table.Reading.texts;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.data.table.file.FileMark;
import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.runtime.parallel.SparkLoader;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.Specification;
import dev.canvass.spec.TableSource;
import dev.canvass.support.Csv;
import dev.canvass.support.Fits;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A folder of Parquet parts is the table that one file of the same rows is. */
final class ParquetFolderTest {
  private static final int STREAMED = 500;

  @TempDir private static Path folder;
  private final List<String> warnings = new ArrayList<>();

  @BeforeAll
  static void write() {
    String script = Path.of("src/test/resources/parquet/folders.py").toAbsolutePath().toString();
    Run.process(folder, Needs.condaPython("pyarrow"), script).succeeded();
  }

  private Table read(String name) {
    return TableReader.read(folder.resolve(name), FileFormat.DETECTED, warnings::add);
  }

  private static Specification settings(String ending, int sliceRows) throws IOException {
    String text =
        """
        formula = "y ~ x + (1 | area)"
        sample = "sample%1$s"
        unit = "id"
        population.file = "census%1$s"
        sampler = { chains = 2, warmup = 20, draws = 15, thin = 1 }
        estimate = [{ statistic = "quantile", probability = 0.3, by = "region" }]
        """;
    return ModelFile.read(Files.writeString(folder.resolve("model.toml"), text.formatted(ending)))
        .with(EstimateSettings::sliceRows, sliceRows);
  }

  private static double[] draws(Results results) {
    return results.rows().stream()
        .flatMapToDouble(row -> Arrays.stream(results.draws(row)))
        .toArray();
  }

  @Test
  void itHasTheFilesRowsInTheirOrder() {
    Table parts = read("census");
    Table file = read("census.parquet");
    assertThat(parts.names()).isEqualTo(file.names());
    for (String name : file.names()) {
      assertThat(texts(parts.column(name))).isEqualTo(texts(file.column(name)));
    }
    assertThat(parts.rowNumber(2399)).isEqualTo(2400);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {STREAMED, 500_000})
  void itGivesTheFilesEstimates(int sliceRows) throws IOException {
    Results parts = Fits.run(settings("", sliceRows));
    assertThat(parts.job().population().orElseThrow().isStreamed())
        .isEqualTo(sliceRows == STREAMED);
    assertThat(draws(parts))
        .hasSize(6 * 30)
        .containsExactly(draws(Fits.run(settings(".parquet", sliceRows))), within(1e-9));
  }

  @Test
  @Tag("thorough")
  void sparksWorkersReadItToo() throws IOException {
    try (WorkerPool pool = SparkLoader.connect(Needs.spark().toString(), "local[2]")) {
      for (int sliceRows : new int[] {STREAMED, 500_000}) {
        Results local = Fits.run(settings("", sliceRows));
        Job remote = new Job(settings("", sliceRows), warning -> {}, pool);
        assertThat(draws(remote.rerun(local.posterior())))
            .containsExactly(draws(local), within(1e-9));
      }
    }
  }

  @Test
  void initDraftsTheSameModel() {
    assertThat(Run.canvass("init", folder.resolve("sample"), folder.resolve("census")).out())
        .contains("formula = \"y ~ x + region + (1 | area)\"");
  }

  @Test
  void sparksPartitionsAndMarkersAreUnderstood() {
    Table table = read("spark");
    assertThat(table.names()).containsExactly("y", "g", "ok");
    assertThat(texts(table.column("y"))).containsExactly("1", "", "3");
    assertThat(texts(table.column("g"))).containsExactly("Nord: 1+1", "Nord: 1+1", "");
    assertThat(texts(table.column("ok"))).containsExactly("TRUE", "TRUE", "FALSE");
  }

  @Test
  void aColumnThatAPartLacksIsRefusedWhereItIsUsed() {
    Table table = read("evolved");
    assertThat(table.column("y").numbers()).containsExactly(1, 2.5);
    assertThat(texts(table.column("g"))).containsExactly("a", "b");
    assertRefused(() -> table.column("z").numbers(), "row 1", "part lacks this column");
    assertRefused(() -> table.column("z").factor(), "part lacks this column");
    FileFormat declared = new FileFormat(Map.of("missing", "#NOT IN PART"));
    assertThat(
            TableReader.read(folder.resolve("evolved"), declared, warnings::add)
                .column("z")
                .numbers())
        .containsExactly(Double.NaN, 7);
  }

  @Test
  void onePartStandsForItsTableAndAnyOtherFileForItself() {
    assertThat(read("years/data_2020.parquet").rows()).isEqualTo(1);
    assertThat(read("census/region=007").rows()).isEqualTo(600);
    assertThat(warnings).isEmpty();
    assertThat(read("census/region=007/part-3.parquet").rows()).isEqualTo(2400);
    assertRefused(() -> read("evolved/data_1.parquet"), "name its folder", "another name");
    assertThat(warnings).singleElement().asString().contains("the whole table is read");
  }

  private static Path copyOfAPart(Path to) throws IOException {
    Files.createDirectories(to.getParent());
    return Files.copy(folder.resolve("years/data_2020.parquet"), to);
  }

  @Test
  void aChangeInAnyPartOrPartitionShows(@TempDir Path table) throws IOException {
    TableSource source = new TableSource.OnDisk(table, FileFormat.DETECTED);
    copyOfAPart(table.resolve("g=a/0.parquet"));
    String one = source.checksum();
    Files.createFile(table.resolve("_SUCCESS"));
    assertThat(source.checksum()).isEqualTo(one);
    copyOfAPart(table.resolve("g=b/0.parquet"));
    String two = source.checksum();
    FileMark mark = FileMark.of(table);
    Files.move(table.resolve("g=b"), table.resolve("g=c"));
    assertThat(List.of(one, two, source.checksum())).doesNotHaveDuplicates();
    assertRefused(() -> mark.require(table), "changed while it was read");
  }

  @Test
  void aFolderThatIsNotOneFinishedTableIsRefused(@TempDir Path table) throws IOException {
    assertRefused(() -> read(table.toString()), "holds no Parquet files");
    copyOfAPart(table.resolve("g=a/0.parquet"));
    Map<String, String> causes =
        Map.of(
            "_temporary", "not finished",
            "_delta_log", "Delta Lake",
            "stray.parquet", "not partitioned alike",
            "g=a/1.parquet", "1.parquet is damaged");
    for (Map.Entry<String, String> cause : causes.entrySet()) {
      Path spoiler = Files.createFile(table.resolve(cause.getKey()));
      assertRefused(() -> read(table.toString()), cause.getValue());
      Files.delete(spoiler);
    }
  }

  @Test
  void durationsAreLeftOutWhoeverWroteThem() {
    assertThat(read("durations.parquet").names()).containsExactly("n");
    assertThat(read("intervals.parquet").names()).containsExactly("n");
    assertThat(warnings).hasSize(2).allMatch(text -> text.contains("durations"));
    Run.canvass("direct", Needs.shared("faults/parquet-duration/model.toml"))
        .refused("durations, which are left out: \"y\"");
  }

  @Test
  void polarsPartGivesTheWholeTablesMean() {
    Run run = Run.canvass("direct", Needs.shared("faults/parquet-polars-part/model.toml"));
    assertThat(Csv.parse(run.succeeded().out()).get(0).number("estimate"))
        .isCloseTo(12, within(1e-12));
  }
}
