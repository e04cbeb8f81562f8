package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.Frame;
import dev.canvass.Survey;
import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Results;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.Structure;
import dev.canvass.output.store.ChainsReader;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.spec.EstimateSettings;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.Country;
import dev.canvass.support.Csv;
import dev.canvass.support.DenseModel;
import dev.canvass.support.Fits;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import dev.canvass.support.SmallMap;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Neighbours and series from a model file, on units of the {@link SmallMap}. */
final class StructuredTermsTest {
  private static final String MODEL =
      """
      formula = "y ~ x + (1 | area) + (1 | area:year)"
      sample = "sample.csv"
      model = "as-written"
      occasion = "year"
      per_occasion = false
      [population]
      file = "frame.csv"
      count = "count"
      [[estimate]]
      statistic = "mean"
      by = "area"
      [effect."area:year"]
      structure = "ar1"
      [effect.area]
      structure = "spatial"
      neighbours = "pairs.csv"
      """;

  private Path folder;
  private Columns sample;

  @BeforeEach
  void write(@TempDir Path empty) {
    folder = empty;
    RandomGenerator random = Simulation.random(1);
    Columns units = SmallMap.sample(3);
    sample =
        units.with(
            "y",
            row ->
                units.text("area", row).charAt(0) % 4
                    + 0.3 * units.number("year", row)
                    + random.nextGaussian());
    sample.write(folder.resolve("sample.csv"));
    SmallMap.frame().write(folder.resolve("frame.csv"));
    SmallMap.pairs().write(folder.resolve("pairs.csv"));
  }

  private Path model(String from, String to) throws IOException {
    assertThat(MODEL).contains(from);
    return Files.writeString(
        folder.resolve("model.toml"), MODEL.replace(from, to.replace("\\n", "\n")));
  }

  private Run fit(String from, String to, Object... flags) throws IOException {
    return Run.canvass(
        Stream.concat(
                Stream.of(
                    "fit",
                    model(from, to),
                    "--out",
                    folder.resolve("out"),
                    "--draws",
                    50,
                    "--warmup",
                    50,
                    "--thin",
                    1),
                Arrays.stream(flags))
            .toArray());
  }

  private Run fitWithPairs(String text) throws IOException {
    Files.writeString(folder.resolve("pairs.csv"), text);
    return fit("", "");
  }

  private String pairs() throws IOException {
    return Files.readString(folder.resolve("pairs.csv"));
  }

  @Test
  void reportsIslandsComponentsAndSteps() throws IOException {
    Run run = fit("", "");
    assertThat(run.err())
        .contains(
            "have no neighbours: \"j\"",
            "3 separate components, of 6 and 3 and 2 areas",
            "\"g\", \"k\"");
    assertThat(run.out())
        .contains(
            "10 pairs among 12 areas",
            "from 1 to 5",
            "2 from 2 to 4",
            "interpolated or forecast: \"5\"",
            "Levels of area: 9 sampled, 3 unsampled");
    assertThat(Csv.read(folder.resolve("out/parameters.csv")))
        .extracting(row -> row.text("variable"))
        .contains("Delta[area,y,y]", "Delta[area spatial,y,y]", "rho[area:year]");
  }

  /**
   * At known variances, a unit of any cell has the mean x'beta + z'u, whose posterior is dense
   * algebra.
   */
  @Test
  void unsampledAreasAndForecastsMatchADenseComputation() {
    Columns direct = SmallMap.sample(1).with("y", row -> row * row % 7 / 3.0);
    ResponseSettings known =
        ResponseSettings.of(new Transformation.Identity())
            .withError(new SamplingError("se", false));
    Specification specification =
        SmallMap.settings(
                "y ~ x + (1 | year) + (1 | area:year)",
                direct,
                Map.of(
                    "year",
                    Structure.Dependence.RANDOM_WALK,
                    "area:year",
                    Structure.Dependence.SPATIAL),
                known)
            .withAdded(
                EstimateSettings::requests, new Request(Indicator.Sum.MEAN, List.of("area"), null));
    double[][] delta = {{0.5}, {0.2}, {0.7}};
    List<String> terms = List.of("year", "area:year", "area:year spatial");
    specification =
        specification.withEntry(SamplerSettings::replacements, "integrated", (state, random) -> {});
    for (int t = 0; t < terms.size(); t++) {
      int term = t;
      specification =
          specification
              .withEntry(
                  SamplerSettings::replacements,
                  "Delta " + terms.get(term),
                  (state, random) -> state.setEffectCovariance(term, delta[term]))
              .withEntry(
                  SamplerSettings::replacements,
                  "expansion " + terms.get(term),
                  (state, random) -> {});
    }
    Results results = Fits.run(specification);
    Sample fitted = results.posterior().sample();
    DenseModel dense = new DenseModel(fitted, delta, new double[3], new double[0][], 1e6);
    SimpleMatrix mean = dense.mean();
    SimpleMatrix covariance = dense.covariance();
    Columns frame = SmallMap.frame();
    for (int row = 0; row < frame.rows(); row++) {
      String area = frame.text("area", row);
      String year = frame.text("year", row);
      SimpleMatrix loadings = new SimpleMatrix(mean.getNumRows(), 1);
      loadings.setColumn(0, 0, 1, frame.number("x", row));
      double unsampled = 0;
      for (int term = 0, first = 2; term < 3; first += fitted.terms().get(term++).count()) {
        int level = fitted.terms().get(term).levels().indexOf(term == 0 ? year : area + ":" + year);
        if (level < 0) {
          unsampled += delta[term][0];
        } else {
          loadings.set(first + level, 1);
        }
      }
      EstimateRow actual =
          results.rows().stream()
              .filter(
                  each -> each.target().name().equals("mean[y,area=%s,%s]".formatted(area, year)))
              .findFirst()
              .orElseThrow();
      double sd = Math.sqrt(loadings.dot(covariance.mult(loadings)) + unsampled);
      Stochastic.assertNear(
          actual.target().name(), actual.estimate(), loadings.dot(mean), sd / Math.sqrt(4000));
      Stochastic.assertNear(
          "sd of " + actual.target().name(), actual.sd(), sd, sd / Math.sqrt(8000));
    }
  }

  @Test
  void theChainsDoNotDependOnThreadsOrOnHowPairsAreListed() throws IOException {
    fit("", "", "--threads", 2);
    String before = Files.readString(folder.resolve("out/parameters.csv"));
    Columns pairs = SmallMap.pairs();
    Columns.of(
            List.of("", "i", "j"),
            IntStream.range(0, 20)
                .mapToObj(
                    row ->
                        List.of(
                            row + 1,
                            pairs.text(row % 2 == 0 ? "to" : "from", 9 - row / 2),
                            pairs.text(row % 2 == 0 ? "from" : "to", 9 - row / 2)))
                .toList())
        .write(folder.resolve("pairs.csv"));
    fit("", "", "--threads", 1, "--parameters-only");
    assertThat(folder.resolve("out/parameters.csv")).hasContent(before);
  }

  @Test
  void idsThatDoNotMatchAreReportedWithTheNearestSpelling() throws IOException {
    String pairs = pairs();
    assertThat(fitWithPairs(pairs + "a,jj\nb,b\n").err())
        .contains("\"jj\" (did you mean \"j\"?)", "pairs these areas with themselves");
    fitWithPairs(pairs + "a,J\n")
        .refused("only by zero padding, case or spaces", "\"J\" (did you mean \"j\"?)");
    fitWithPairs("from,to\n1,2\n").refused("None of the ids", "\"1\"");
    fitWithPairs(pairs.substring(pairs.indexOf('\n') + 1))
        .refused("begins with the areas \"a\", \"b\"", "from,to");
    fitWithPairs("from,to,weight\na,b,0.5\n").refused("has 3 columns", "remove any weights");
    fitWithPairs("from,to\na,\nb,\n").refused("no two areas");
    fitWithPairs("{\"type\": \"FeatureCollection\"}").refused("needs \"key\"");
  }

  @Test
  void walksWithoutALevelForEachAreaGetAWarning() throws IOException {
    String walks = MODEL.substring(0, MODEL.indexOf("[effect.area]")).replace("ar1", "random-walk");
    assertThat(fit(MODEL, walks).err()).doesNotContain("sums to zero");
    assertThat(fit(MODEL, walks.replace("(1 | area) + ", "")).err())
        .contains("sums to zero", "Add (1 | area)");
  }

  @Test
  void aSeriesSampledEveryOtherStepKeepsItsLevelBetween() throws IOException {
    Columns frame = SmallMap.frame();
    Map<String, Integer> years = Map.of("1", 2019, "2", 2021, "4", 2023, "5", 2020);
    frame
        .with("year", row -> years.get(frame.text("year", row)))
        .write(folder.resolve("frame.csv"));
    sample
        .with("year", row -> years.get(sample.text("year", row)))
        .write(folder.resolve("sample.csv"));
    String series = MODEL.substring(0, MODEL.indexOf("[effect.area]")).replace("(1 | area) + ", "");
    assertThat(fit(MODEL, series).err()).contains("cannot tell the sign of its rho");
    assertThat(ChainsReader.quantities(folder.resolve("out/chains.h5")).get("rho[area:year]"))
        .satisfies(
            chains ->
                assertThat(Arrays.stream(chains).flatMapToDouble(Arrays::stream))
                    .allMatch(rho -> rho > 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ar1", "independent"})
  void thePopulationMaySpellItsOccasionsOtherwise(String structure) throws IOException {
    Columns frame = SmallMap.frame().where(row -> row % 4 < 3);
    sample
        .with("year", row -> "2020Q" + sample.text("year", row))
        .write(folder.resolve("sample.csv"));
    List<String> tables = new ArrayList<>();
    for (String spelling : List.of("2020Q%s", "Q%s 2020")) {
      frame
          .with("year", row -> spelling.formatted(frame.text("year", row)))
          .write(folder.resolve("frame.csv"));
      assertThat(fit("ar1", structure).out()).contains("Written to");
      tables.add(Files.readString(folder.resolve("out/estimates.csv")));
    }
    assertThat(tables.get(1)).isEqualTo(tables.get(0));
  }

  @Test
  void aListOfOccasionsSetsTheSteps() throws IOException {
    assertThat(fit("per_occasion", "occasions = [1, 2, 4, 5]\nper_occasion").out())
        .contains("4 occasions, from 1 to 5, in equal steps");
    fit("per_occasion", "occasions = [1, 2, 4]\nper_occasion")
        .refused("\"5\"", "and in occasions = [...]");
  }

  @Test
  void clustersOfUnknownPlaceAreRefused() {
    Country country = new Country(1, shape -> shape.areas = 20);
    Columns units =
        country
            .sample
            .select(IntStream.range(0, 36).map(row -> row / 2).toArray())
            .with("y", row -> row * row % 7);
    Survey survey =
        Survey.of("y ~ 1 + (1 | area)", units.data())
            .asWritten()
            .structure("area", "spatial")
            .neighbours("area", country.pairs.data())
            .population(Frame.cells(country.frame.data(), "size").drawnFrom(50));
    assertThatThrownBy(survey::fit).hasMessageContaining("cannot be combined with a spatial term");
  }

  @Test
  void areasOfSeveralColumnsGoByTheLabelThatTellsThemApart() throws IOException {
    Columns frame = SmallMap.frame();
    frame
        .with("state", row -> frame.text("area", row).compareTo("g") < 0 ? "n" : "s")
        .write(folder.resolve("frame.csv"));
    sample
        .with("state", row -> sample.text("area", row).compareTo("g") < 0 ? "n" : "s")
        .write(folder.resolve("sample.csv"));
    Files.writeString(
        folder.resolve("model.toml"),
        MODEL
            .replace("(1 | area)", "(1 | state/area)")
            .replace("[effect.area]", "[effect.\"state:area\"]"));
    assertThat(
            Run.canvass(
                    "fit",
                    folder.resolve("model.toml"),
                    "--out",
                    folder.resolve("out"),
                    "--draws",
                    20,
                    "--parameters-only")
                .out())
        .contains("10 pairs among 12 areas");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "neighbours = \"pairs.csv\"|''|needs its neighbours",
        "per_occasion = false|''|Set per_occasion = false",
        "\"spatial\"|\"random-walk\"|does not group by \"year\"",
        "\"spatial\"|\"spacial\"|Did you mean \"spatial\"",
        "\"ar1\"|\"independent\"|A forecast needs"
      })
  void aStructureThatCannotWorkIsRefused(String from, String to, String cause) throws IOException {
    fit(from, to).refused(cause);
  }

  @Test
  void storedChainsHoldTheirAreasAndPredictInThem() throws IOException {
    fit("", "");
    Path out = folder.resolve("out");
    Path again = folder.resolve("again");
    Run.canvass("estimate", out, model("", ""), "--out", again);
    assertThat(again.resolve("estimates.csv"))
        .hasSameTextualContentAs(out.resolve("estimates.csv"));
    Run.canvass("estimate", out, model("\"ar1\"", "\"random-walk\""), "--out", again)
        .refused("area:year.structure was \"ar1\", and is now \"random-walk\"");
    Files.writeString(folder.resolve("pairs.csv"), pairs() + "a,j\n");
    Run.canvass("estimate", out, model("", ""), "--out", again)
        .refused("areas, neighbours or occasions have changed");

    Path units = Files.writeString(folder.resolve("new.csv"), "area,year,x\na,1,0\na,5,0\nk,1,0\n");
    assertThat(Csv.parse(Run.canvass("predict", out, "--new", units).succeeded().out()))
        .extracting(row -> row.text("sampled_cluster"))
        .containsExactly("TRUE", "FALSE", "FALSE");
    Run.canvass("predict", out, "--new", Files.writeString(units, "area,year,x\nz,1,0\n"))
        .refused("no level that the structured term");
  }
}
