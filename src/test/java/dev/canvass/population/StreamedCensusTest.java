package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.check.finding.Check;
import dev.canvass.data.table.FileFormat;
import dev.canvass.data.table.LargeFile;
import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Job;
import dev.canvass.fit.Observer;
import dev.canvass.fit.Results;
import dev.canvass.input.InputException;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.runtime.checkpoint.RecordLog;
import dev.canvass.runtime.parallel.LocalPool;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.RunSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.Needs;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A census in slices gives what the same census gives in memory. */
final class StreamedCensusTest {
  private static final int WHOLE = Integer.MAX_VALUE;
  private static final String STATISTICS =
      """
      [[estimate]]
      statistic = ["mean", "total", "gini", "quintile-share-ratio"]
      by = "region"
      [[estimate]]
      statistic = "quantile"
      probability = 0.3
      by = ["group", "region"]
      [[estimate]]
      statistic = ["share-below", "poverty-gap"]
      threshold = { median = 0.97 }
      by = "group"
      [[estimate]]
      statistic = "share-above"
      threshold = { column = "line" }
      by = "cluster"
      [[estimate]]
      statistic = "ratio"
      denominator = "y2"
      by = "group"
      """;

  @TempDir Path folder;

  private final Simulation simulation =
      new Simulation(
          design -> {
            design.fixed = "x + group";
            design.more = "+ (1 | region)";
            design.clusters = 24;
            design.sampledClusters = 16;
            design.units = 40;
            design.panel = true;
          });
  private Columns census = withAttributes(simulation.census.shuffled(1));
  private Columns sample =
      withAttributes(simulation.sample(Simulation.map(simulation.values(1), y -> 30 + y)));
  private String top = "unit = \"id\"\npanel = true";
  private String population = "";
  private String statistics = STATISTICS;
  private String file = "census.csv";
  private boolean adaptive;

  private static Columns withAttributes(Columns units) {
    return units
        .with("persons", row -> Math.floorMod(units.text("id", row).hashCode(), 4))
        .with("line", row -> 30.5 + units.number("x", row) / 4);
  }

  private Specification settings(int sliceRows) throws IOException {
    if (!Files.exists(folder.resolve(file))) {
      census.write(folder.resolve(file));
    }
    sample.write(folder.resolve("sample.csv"));
    String text =
        "formula = \"%s\"\nsample = \"sample.csv\"\noccasion = \"occasion\"\n%s\n[population]\nfile = \"%s\"\n%s\n%s[sampler]\nchains = 1\nwarmup = 20\ndraws = 12\nthin = 1\n"
            .formatted(simulation.formula(), top, file, population, statistics);
    return ModelFile.read(Files.writeString(folder.resolve("model.toml"), text))
        .with(ModelSettings::adaptive, adaptive)
        .with(EstimateSettings::sliceRows, sliceRows);
  }

  private Job job(int sliceRows) throws IOException {
    List<String> stages = new ArrayList<>();
    Observer observer =
        new Observer() {
          @Override
          public void warn(String text) {}

          @Override
          public DoubleConsumer stage(String name) {
            stages.add(name);
            return share -> {};
          }
        };
    Job job = new Job(settings(sliceRows), observer);
    assertThat(stages.contains("Slicing the census")).isEqualTo(sliceRows != WHOLE);
    return job;
  }

  private void shape(String name) {
    Columns listed = census;
    switch (name) {
      case "no panel" -> top = "unit = \"id\"";
      case "unlinked" -> top = "";
      case "predicted" -> population = "includes_sample = false";
      case "members" -> population = "members = \"persons\"";
      case "no occasions" ->
          census =
              listed
                  .where(row -> listed.number("occasion", row) == 2)
                  .only("id", "cluster", "x", "group", "region", "line");
      case "incomplete" -> {
        population = "incomplete_rows = \"drop\"";
        census =
            listed
                .with("x", row -> row % 17 == 0 ? "" : listed.text("x", row))
                .with("band", row -> row % 7 == 0 ? "" : row % 2);
        statistics += "[[estimate]]\nstatistic = [\"total\", \"gini\"]\nby = \"band\"\n";
      }
      default -> {}
    }
  }

  private static double[] numbers(Results results) {
    return results.rows().stream()
        .flatMapToDouble(
            row ->
                Stream.of(
                        results.draws(row),
                        new double[] {
                          row.target().sampleSize(),
                          row.target().populationSize(),
                          row.direct().estimate()
                        })
                    .flatMapToDouble(Arrays::stream))
        .map(value -> Double.isNaN(value) ? -999 : value)
        .toArray();
  }

  private static List<String> names(Results results) {
    return results.rows().stream().map(row -> row.target().name()).toList();
  }

  /** With Sigma times a factor, which leaves a unit's mean given its other values alone. */
  private static Posterior withSigmaTimes(double factor, Posterior posterior) {
    BitSet sigma = new BitSet();
    int size = posterior.sample().layout().blockSize();
    for (int block = 0; block < posterior.sample().layout().blocks(); block++) {
      for (int entry = 0; entry < size * size; entry++) {
        sigma.set(posterior.places().sigma(block, entry / size, entry % size));
      }
    }
    return posterior.with(
        (chain, draw, place) ->
            posterior.values().get(chain, draw, place) * (sigma.get(place) ? factor : 1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "panel",
        "no panel",
        "unlinked",
        "predicted",
        "members",
        "no occasions",
        "incomplete"
      })
  void slicesGiveTheDrawsOfTheWhole(String name) throws IOException {
    shape(name);
    Job whole = job(WHOLE);
    Results results = whole.run(null);
    // The header makes one line more than there are rows, so this is streamed in one slice.
    Results single = job(census.rows()).rerun(results.posterior());
    assertThat(names(single)).isEqualTo(names(results));
    assertThat(numbers(single)).containsExactly(numbers(results), within(1e-9));

    // Several slices draw other residuals, so those are made to vanish. The effects are the same.
    Posterior exact = withSigmaTimes(1e-26, results.posterior());
    double[] expected = numbers(whole.rerun(exact));
    for (int sliceRows : new int[] {400, 30}) {
      assertThat(numbers(job(sliceRows).rerun(exact))).containsExactly(expected, within(1e-7));
    }
  }

  /** What an adaptive model learns of the census must not depend on how the census is read. */
  @ParameterizedTest
  @ValueSource(strings = {"panel", "predicted", "members", "incomplete"})
  void anAdaptiveFitOfAStreamedCensusIsThatOfTheWhole(String name) throws IOException {
    adaptive = true;
    shape(name);
    Results whole = job(WHOLE).run(null);
    Results single = job(census.rows()).run(null);
    assertThat(names(single)).isEqualTo(names(whole));
    assertThat(numbers(single)).containsExactly(numbers(whole), within(1e-7));
  }

  /** Slices of one group must not share a random stream. */
  @Test
  void theResidualsOfSlicesAreIndependent() throws IOException {
    top = "unit = \"id\"";
    statistics = "[[estimate]]\nstatistic = \"total\"\nby = \"cluster\"\n";
    Posterior fitted = job(WHOLE).run(null).posterior();
    int draws = 1000;
    Posterior fixed =
        new Posterior(
            fitted.sample(),
            fitted.places(),
            (chain, draw, place) -> fitted.get(0, place),
            1,
            draws,
            1,
            0);
    Results results = job(20).rerun(fixed);
    double[] ratios =
        results.rows().stream()
            .filter(row -> row.target().by().equals("cluster") && row.target().sampleSize() > 0)
            .filter(
                row -> row.target().response().equals("y1") && row.target().period().equals("1"))
            .mapToDouble(
                row ->
                    Math.pow(Moments.sd(results.draws(row)), 2)
                        / (row.target().populationSize() - row.target().sampleSize())
                        / fitted.sigma(0, 0)[0])
            .toArray();
    assertThat(ratios.length).isGreaterThan(5);
    assertThat(Moments.mean(ratios))
        .isCloseTo(1, within(4 * Math.sqrt(2.0 / draws / ratios.length)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"threads", "gzip", "returns", "titles", "line breaks", "parquet"})
  void theFilesFormChangesNothing(String form) throws IOException {
    adaptive = form.equals("threads");
    shape("unlinked");
    double[] expected = numbers(job(60).run(null));
    String text = Files.readString(folder.resolve(file));
    file = "other";
    Path other = folder.resolve(file);
    switch (form) {
      case "gzip" -> {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(other))) {
          Files.copy(folder.resolve("census.csv"), out);
        }
      }
      case "returns" -> Files.writeString(other, text.replace("\n", "\r\n").strip());
      case "titles" -> Files.writeString(other, "The census\n\n" + text);
      case "line breaks" -> {
        // Row numbers deal unlinked rows out to a large group's slices, so here none is large.
        file = "census.csv";
        expected = numbers(job(200).run(null));
        file = "other";
        Files.writeString(other, text.replace("\n", ",\"a\n\n\n\nb\"\n"));
      }
      case "parquet" ->
          Run.process(
                  folder,
                  Needs.condaPython("pyarrow"),
                  "-c",
                  "import pyarrow.csv as c, pyarrow.parquet as p;"
                      + " p.write_table(c.read_csv('census.csv'), 'other', row_group_size=150)")
              .succeeded();
      default -> Files.writeString(other, text);
    }
    Specification specification =
        settings(form.equals("line breaks") ? 200 : 60).with(RunSettings::threads, 3);
    assertThat(numbers(new Job(specification, warning -> {}).run(null))).containsExactly(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "a word,is not a number",
    "a repeat,repeats row",
    "a gap,is missing",
    "a level,unheard",
    "a field,fields",
    "totals,row of totals",
    "a quote,never closed",
    "a lost unit,is not in cluster",
    "another name,seems to hold occasions",
    "no column,has no column"
  })
  void aFaultIsToldAsInMemory(String fault, String words) throws IOException {
    int late = census.rows() - 20;
    Columns listed = census;
    UnaryOperator<String> change = text -> text;
    switch (fault) {
      case "a word" -> census = listed.withCell("x", late, "ten");
      case "a repeat" ->
          census =
              listed.select(
                  IntStream.concat(IntStream.range(0, listed.rows()), IntStream.of(3)).toArray());
      case "a gap" -> census = listed.withCell("x", late, "");
      case "a level" -> census = listed.withCell("group", late, "unheard");
      case "a field" ->
          change = text -> text + "1,2\n" + text.lines().skip(1).findFirst().orElseThrow();
      case "totals" -> census = listed.withCell("id", listed.rows() - 1, "Total");
      case "a quote" -> change = text -> text + "\"open";
      case "a lost unit" ->
          census = listed.where(row -> !listed.text("id", row).equals(sample.text("id", 0)));
      case "another name" -> {
        top = "";
        census =
            listed
                .with("year", row -> row < late ? 2020 : 2021)
                .only("cluster", "x", "group", "region", "line", "year");
      }
      default -> census = listed.only("id", "cluster", "occasion", "group", "region", "line");
    }
    Path path = census.write(folder.resolve(file));
    Files.writeString(path, change.apply(Files.readString(path)));
    Throwable inMemory = catchThrowable(() -> job(WHOLE));
    assertThat(inMemory).isInstanceOf(InputException.class).hasMessageContaining(words);
    assertThatThrownBy(() -> job(30))
        .isInstanceOf(InputException.class)
        // A slice can count only its own rows.
        .hasMessage(inMemory.getMessage().replace("\" in 1 rows", "\" in at least 1 rows"));
  }

  /** Each slice of these files, taken alone, would be read in another way or refused. */
  @ParameterizedTest
  @ValueSource(strings = {"decimal commas", "initials", "missing marks"})
  void aColumnIsReadByAllItsRows(String form) throws IOException {
    Columns listed = census;
    switch (form) {
      case "decimal commas" ->
          census =
              listed
                  .with(
                      "x", row -> row == listed.rows() - 1 ? "0,5" : "1,%03d".formatted(row % 1000))
                  .with("line", row -> 30);
      case "initials" -> {
        Columns drawn = sample;
        census = listed.with("x", row -> listed.number("cluster", row) < 8 ? "T" : "F");
        sample = drawn.with("x", row -> drawn.number("cluster", row) < 8 ? 1 : 0);
      }
      default -> {
        census = listed.with("x", row -> row % 50 == 7 ? "-99.0" : listed.text("x", row));
        population = "incomplete_rows = \"drop\"\n[format.population]\nmissing = [\"-99\"]";
      }
    }
    Job whole = job(WHOLE);
    Results results = whole.run(null);
    Posterior exact = withSigmaTimes(1e-26, results.posterior());
    Results sliced = job(100).rerun(exact);
    assertThat(numbers(sliced)).containsExactly(numbers(whole.rerun(exact)), within(1e-7));
    assertThat(sliced.warnings()).doesNotHaveDuplicates();
  }

  /** Rounds are cut by the draws that are left, so a resumed run has other rounds. */
  @ParameterizedTest
  @ValueSource(ints = {400, WHOLE})
  void aResumedFillInTakesTheSavedDrawsAndMakesTheRest(int sliceRows) throws IOException {
    adaptive = true;
    Job job = job(sliceRows);
    Results unbroken = job.run(null);
    double[] zeros = new double[job.population().orElseThrow().quantities.width()];
    Path checkpoints = Files.createDirectory(folder.resolve("checkpoints"));
    new RecordLog(checkpoints.resolve("fill-in")).append(Collections.nCopies(5, zeros));

    Results resumed = job.run(checkpoints);

    assertThat(Arrays.copyOf(resumed.draws(unbroken.rows().get(0)), 5)).containsOnly(0);
    for (EstimateRow row : unbroken.rows()) {
      assertThat(Arrays.copyOfRange(resumed.draws(row), 5, 12))
          .containsExactly(Arrays.copyOfRange(unbroken.draws(row), 5, 12));
    }
  }

  @Test
  void aFileThatChangesWhileItIsReadIsRefused() throws IOException {
    Path path = census.write(folder.resolve(file));
    LargeFile large = LargeFile.above(0, path, new FileFormat(Map.of())).orElseThrow();
    DoubleConsumer meddler = share -> census.withCell("x", 0, 77).write(path);
    assertThatThrownBy(
            () ->
                large.read(
                    List.of(large.firstRows().column("x")),
                    false,
                    new LocalPool(1),
                    warning -> {},
                    meddler))
        .hasMessageContaining("changed while it was read");
  }

  @Test
  void droppedRowsAreCounted() throws IOException {
    shape("incomplete");
    int dropped = (census.rows() + 16) / 17;
    Results results = job(100).run(null);
    assertThat(results.warnings())
        .anyMatch(text -> text.startsWith("%d of the %d rows".formatted(dropped, census.rows())));
    assertThat(results.describe())
        .contains("The population leaves out %d incomplete rows.".formatted(dropped));
  }

  /** The excerpt has a twentieth of these rows, and one in a hundred has the code. */
  @ParameterizedTest
  @CsvSource({"1,0,true", "10,0,false", "1,999,false"})
  void theChecksSeeTheCovariates(double scale, int code, boolean passes) throws IOException {
    Columns listed = census;
    census =
        listed.with(
            "x", row -> code > 0 && row % 100 == 0 ? code : scale * listed.number("x", row));
    top = "";
    statistics = "";
    Job job = job(500);
    assertThat(job.run(null).assess().findings().checks())
        .filteredOn(check -> check.subject().kind().name().equals("COVARIATE"))
        .filteredOn(check -> check.subject().toString().contains("=x,"))
        .singleElement()
        .extracting(Check::passed)
        .isEqualTo(passes);
  }
}
