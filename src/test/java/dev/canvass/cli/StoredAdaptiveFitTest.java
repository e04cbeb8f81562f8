package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Job;
import dev.canvass.fit.Observer;
import dev.canvass.fit.Results;
import dev.canvass.input.InputException;
import dev.canvass.model.added.Additions;
import dev.canvass.model.added.CovariateCurve;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.output.store.ChainsReader;
import dev.canvass.output.store.StoredFit;
import dev.canvass.runtime.parallel.LocalPool;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.RunSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Fits;
import dev.canvass.support.Incomes;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import dev.canvass.support.Township;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the other commands and ways to run make of one adaptive fit. */
final class StoredAdaptiveFitTest {
  private static final List<String> TABLES =
      List.of("parameters.csv", "estimates.csv", "residuals.csv");

  @TempDir static Path folder;
  private static Incomes incomes;
  private static Path fit;

  @BeforeAll
  static void fit() {
    incomes = new Incomes(folder);
    fit = incomes.fit("fit");
  }

  private static void assertSameTables(Path one, Path other) {
    TABLES.forEach(
        name -> assertThat(one.resolve(name)).hasSameTextualContentAs(other.resolve(name)));
  }

  @Test
  void estimateGivesTheFitsDigitsAndAdditions() {
    assertThat(incomes.estimate(fit, "again").out())
        .contains("another scale for y", "(1 | region)");
    assertSameTables(folder.resolve("again"), fit);
    Job fresh = new Job(ModelFile.read(incomes.model()), warning -> {});
    assertThat(ChainsReader.fit(fit.resolve("chains.h5")).sample().additions())
        .usingRecursiveComparison()
        .isEqualTo(fresh.sample().additions());
  }

  @Test
  void estimateRefusesASampleWhoseAddedDomainsHaveChanged() {
    Columns sample = incomes.sample;
    sample.with("region", row -> "R" + row % 10).write(folder.resolve("moved.csv"));

    incomes.estimate(fit, "moved", "sample.csv", "moved.csv").refused("The sample has changed");
  }

  @Test
  void aStreamedCensusGivesTheSameChainsOnAnyThreads() {
    Specification sliced = ModelFile.read(incomes.model()).with(EstimateSettings::sliceRows, 700);
    Results one = Fits.run(sliced.with(RunSettings::threads, 1));
    Results three = Fits.run(sliced.with(RunSettings::threads, 3));

    assertThat(three.rows().stream().map(three::draws))
        .containsExactlyElementsOf(one.rows().stream().map(one::draws).toList());
    assertThat(one.parameters().stream().map(Summary::mean))
        .containsExactlyElementsOf(
            Csv.read(fit.resolve("parameters.csv")).stream()
                .map(row -> row.number("mean"))
                .toList());
    List<Csv> whole = Csv.read(fit.resolve("estimates.csv"));
    for (int row = 0; row < whole.size(); row++) {
      // Given the same draws of the parameters, the two fill-ins' draws are independent.
      Stochastic.assertNear(
          "row " + row,
          one.rows().get(row).estimate(),
          whole.get(row).number("estimate"),
          whole.get(row).number("sd") * Math.sqrt(2.0 / 200));
    }
  }

  /** The stored term needs its column, although no estimate names it any more. */
  @ParameterizedTest
  @ValueSource(ints = {700, 500_000})
  void anotherPopulationMayHaveNewAreasButNeedsTheAddedTermsColumn(int sliceRows) {
    Columns units = incomes.population;
    // The new area has copies of the units of the poorest one.
    Columns larger =
        units.select(
            IntStream.concat(
                    IntStream.range(0, units.rows()),
                    IntStream.range(0, 100).map(i -> 11 + Township.AREAS * i))
                .toArray());
    Columns other =
        larger
            .with("id", row -> "person-" + row)
            .with("area", row -> row < units.rows() ? larger.text("area", row) : "new")
            .with("half", row -> row / Township.AREAS % 2);
    StoredFit stored = ChainsReader.fit(fit.resolve("chains.h5"));
    List<String> warnings = new ArrayList<>();
    Function<Columns, Job> reusing =
        population -> {
          population.write(folder.resolve("other.csv"));
          return Job.reusing(
              stored.model(),
              ModelFile.read(
                      incomes.model("frame.csv", "other.csv", "by = \"region\"", "by = 'half'"))
                  .with(EstimateSettings::sliceRows, sliceRows),
              warnings::add,
              new LocalPool(1));
        };

    Results results =
        reusing.apply(other.only("id", "area", "region", "x", "half")).rerun(stored.posterior());

    Map<List<String>, double[]> means =
        results.job().sample().additions().columns().means().byArea();
    assertThat(means.get(List.of("new"))).containsExactly(means.get(List.of("A11")), within(1e-6));
    EstimateRow ofNewArea =
        results.rows().stream()
            .filter(row -> row.target().name().endsWith("area=new]"))
            .findFirst()
            .orElseThrow();
    double gap =
        IntStream.range(units.rows(), other.rows())
            .mapToDouble(row -> Math.max(0, 1 - other.number("y", row) / 2))
            .average()
            .orElseThrow();
    Stochastic.assertNear("gap", ofNewArea.estimate(), gap, ofNewArea.sd());
    assertThat(warnings).anyMatch(text -> text.contains("lack \"(1 | half)\""));
    assertThatThrownBy(() -> reusing.apply(other.only("id", "area", "x", "half")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("other.csv has no column", "(1 | region)");
  }

  @Test
  void chainsMadeWithoutAPopulationAreCalibratedAndNameWhatNeedsARefit() {
    Path alone =
        incomes.fit("alone", Incomes.MODEL.substring(Incomes.MODEL.indexOf("[population]")), "");

    StoredFit stored = ChainsReader.fit(alone.resolve("chains.h5"));
    Specification streamed = ModelFile.read(incomes.model()).with(EstimateSettings::sliceRows, 700);

    Results results =
        Job.reusing(stored.model(), streamed, warning -> {}, new LocalPool(1))
            .rerun(stored.posterior());

    assertThat(String.join(" ", results.warnings()))
        .contains("a scale that fits y", "(1 | region)", "need a refit");
    double[] y = Township.values(incomes.population, "y");
    double below = Arrays.stream(y).filter(value -> value < 2).count() / (double) y.length;
    List<EstimateRow> whole =
        results.rows().stream().filter(row -> !row.target().name().contains("=")).toList();
    Stochastic.assertNear("mean", whole.get(0).estimate(), Moments.mean(y), whole.get(0).sd());
    Stochastic.assertNear("share", whole.get(1).estimate(), below, whole.get(1).sd());
  }

  @Test
  void theReportKeepsTheAddedParametersApart() throws IOException {
    String report = Files.readString(fit.resolve("report.html"));
    String section =
        report.substring(report.indexOf("<h2>Parameters"), report.indexOf("<h2>Model"));
    int fold = section.indexOf("that the adaptive model adds");

    assertThat(section.substring(0, fold))
        .contains("Table of 4 parameters", "beta[y,x]", "Sigma[y,y]", "Delta[area,y,y]");
    assertThat(section.substring(fold))
        .contains("curve(x)1", "Delta[region,y,y]", "gamma[x]", "spread_shape", "ridge_sd");
  }

  /** The checkpoints are those of a run that failed at the end of its chains. */
  @Test
  void aResumedRunGivesTheSameDigits() throws IOException {
    Specification specification = ModelFile.read(incomes.model());
    Path checkpoints = Files.createDirectory(folder.resolve("checkpoints"));
    Observer failing =
        new Observer() {
          @Override
          public void warn(String text) {}

          @Override
          public DoubleConsumer stage(String name) {
            if (name.equals("Filling in")) {
              throw new IllegalStateException(name);
            }
            return share -> {};
          }
        };
    assertThatThrownBy(() -> new Job(specification, failing).run(checkpoints))
        .hasMessage("Filling in");
    assertThat(checkpoints.resolve("chain-0")).isNotEmptyFile();

    Results resumed = new Job(specification, warning -> {}).run(checkpoints);

    assertThat(resumed.rows().stream().map(EstimateRow::estimate))
        .containsExactlyElementsOf(
            Csv.read(fit.resolve("estimates.csv")).stream()
                .map(row -> row.number("estimate"))
                .toList());
  }

  /** The private file shows that the search can find them. */
  @Test
  void theSharedFilesHoldNoKnotAndNoId() throws IOException {
    StoredFit stored = ChainsReader.fit(fit.resolve("chains.h5"));
    Additions additions = stored.sample().additions();
    List<String> secrets =
        Stream.concat(
                Stream.of("person-"),
                Stream.of(
                        Arrays.stream(additions.scales().get("y").knots().values()),
                        Arrays.stream(stored.calibration().outcomes().get(0).knots().values()),
                        additions.columns().curves().get(0).bends().stream()
                            .mapToDouble(CovariateCurve.Bend::knot))
                    .flatMapToDouble(values -> values)
                    .mapToObj(Double::toString)
                    .filter(text -> text.length() > 12)
                    .map(text -> text.substring(0, 10)))
            .toList();

    assertThat(secrets).hasSizeGreaterThan(15);
    assertThat(Files.readString(fit.resolve("microdata.h5"), StandardCharsets.ISO_8859_1))
        .contains(secrets);
    for (String name :
        List.of("chains.h5", "report.html", "estimates.csv", "parameters.csv", "checks.csv")) {
      assertThat(Files.readString(fit.resolve(name), StandardCharsets.ISO_8859_1))
          .as(name)
          .doesNotContain(secrets);
    }
  }

  @Test
  void anExportIsTheWholeFit() {
    Path export = folder.resolve("fit.nc");
    Path units = incomes.population.where(row -> row < 5).write(folder.resolve("new.csv"));

    Run.canvass("export", fit, export).succeeded();

    assertThat(Run.canvass("predict", export, "--new", units).succeeded().out())
        .isEqualTo(Run.canvass("predict", fit, "--new", units).out());
    assertThat(Run.canvass("diagnose", export, "--csv").out())
        .contains("ridge_sd")
        .isEqualTo(Run.canvass("diagnose", fit, "--csv").out());
  }

  /** The counts have heaps, so the adaptive fit takes them for rounded normal values. */
  @Test
  void compareTakesACountOnALearntScaleAgainstItsFamily() {
    incomes
        .sample
        .with("y", row -> 5 * Math.rint(incomes.sample.number("y", row)))
        .write(folder.resolve("counts.csv"));
    String family = "[response.y]\nfamily = 'poisson'\n[sampler]";
    Path adaptive = incomes.fit("adaptive-counts", "sample.csv", "counts.csv", "[sampler]", family);
    Path written =
        incomes.fit(
            "written-counts",
            "sample.csv",
            "counts.csv",
            "[sampler]",
            family,
            "[design]",
            "model = 'as-written'\n[design]");

    assertThat(ChainsReader.fit(adaptive.resolve("chains.h5")).sample().sample().isGaussian())
        .isTrue();
    assertThat(Run.canvass("compare", written, adaptive).succeeded().out())
        .contains(adaptive + " predicts the sample best");
  }

  @Test
  void compareRefusesHeapsAgainstDensitiesAndTakesItsOwnRemedy() {
    String[] asWritten = {"[design]", "model = 'as-written'\n[design]"};
    Run.canvass("compare", fit, incomes.fit("written", asWritten))
        .refused("the adaptive model of " + fit, "for a heap", "step");

    incomes
        .sample
        .with("y", row -> Math.rint(100 * incomes.sample.number("y", row)) / 100)
        .write(folder.resolve("cents.csv"));
    String step = "[response.y]\nstep = 0.01\n[sampler]";
    Path adaptive = incomes.fit("adaptive-cents", "sample.csv", "cents.csv", "[sampler]", step);
    Path written =
        incomes.fit(
            "written-cents",
            "sample.csv",
            "cents.csv",
            "[sampler]",
            step,
            asWritten[0],
            asWritten[1]);
    assertThat(Run.canvass("compare", written, adaptive).succeeded().out())
        .contains(adaptive + " predicts the sample best");
  }
}
