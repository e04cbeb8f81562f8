package dev.canvass.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.data.table.Table;
import dev.canvass.model.sample.AllRows;
import dev.canvass.population.Estimates;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities.Series;
import dev.canvass.spec.ModelFile;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Covariances among the cells of a breakdown, which no estimate keeps as a vector over all units.
 */
final class JointErrorsTest {
  private static final int DRAWS = 4000;
  private static final int YEARS = 3;
  private static final Series TOTALS = new Series(Indicator.Sum.TOTAL, 0, 1, 0);

  @TempDir private Path folder;

  /** A stratum is split so that some villages are alone in theirs, in all years or in some. */
  private static Columns sample() {
    Columns sample = VillageSample.of(8, YEARS);
    Map<String, String> split = Map.of("v00", "p", "v02", "p", "v03", "q", "v04", "r");
    return VillageSample.withJackknife(
        sample
            .with(
                "thin",
                row -> split.getOrDefault(sample.text("village", row), sample.text("stratum", row)))
            .with(
                "part",
                row ->
                    sample.text("village", row).compareTo("v03") < 0
                        ? "a"
                        : sample.text("band", row))
            .with("units", row -> 900)
            .with("n", row -> 2 + row % 4)
            .with("hits", row -> row % 3));
  }

  private SampleDesign design(Columns sample, String response, String design) throws IOException {
    String text =
        "formula = '%s ~ 1'; sample = 'unread.csv'; [design]; %s".formatted(response, design);
    Specification specification =
        ModelFile.readForDirectEstimates(
            Files.writeString(folder.resolve("model.toml"), text.replace("; ", "\n")));
    Table table = sample.table();
    AllRows all =
        AllRows.withoutModel(
            table,
            specification.model().formula(),
            specification.model().responses(),
            warning -> {});
    return SampleDesign.of(
        all,
        all.occasions("year", List.of("1", "2", "3")),
        YEARS,
        new SampleDesign.Columns(
            specification.estimates().design(), List.of(), "w", "id", List.of(), null, Map.of()),
        warning -> {});
  }

  private DirectEstimator estimator(Columns sample, String response, String design)
      throws IOException {
    Breakdown parts = Breakdown.of(sample.table(), List.of("part"), YEARS);
    return new DirectEstimator(
        design(sample, response, design),
        List.of(response),
        List.of(Breakdown.whole(YEARS), parts),
        new int[][] {new int[sample.rows()], parts.domainOfRow()});
  }

  private static JointErrors errors(DirectEstimator estimator) {
    return estimator.errors(
        TOTALS,
        IntStream.range(0, 4 * YEARS)
            .mapToDouble(
                cell -> estimator.of(new Estimates.TargetSource(TOTALS, cell, -1)).standardError())
            .toArray());
  }

  private static double covariance(double[][] vectors, int a, int b) {
    return Arrays.stream(vectors).mapToDouble(vector -> vector[a] * vector[b]).sum();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          y    | strata = 'thin'; psu = 'village'
          y    | strata = 'stratum'; psu = 'village'; fpc = 'units'; calibrated = '~ sex + x'
          y    | strata = 'stratum'; fpc = 'units'
          y    | replicates = '^repw'; replicate_scale = 0.75
          hits | strata = 'stratum'; fpc = 'units'; [response.hits]; family = 'binomial'; trials = 'n'
          """)
  void drawsHaveTheCovariances(String response, String design) throws IOException {
    JointErrors errors = errors(estimator(sample(), response, design));
    double[][] vectors = errors.vectors();
    RandomGenerator random = Simulation.random(9);
    double[][] draws =
        Stream.generate(() -> errors.draw(random)).limit(DRAWS).toArray(double[][]::new);
    for (int a = 0; a < draws[0].length; a++) {
      for (int b = 0; b <= a; b++) {
        double expected = covariance(vectors, a, b);
        double variance =
            covariance(vectors, a, a) * covariance(vectors, b, b) + expected * expected;
        Stochastic.assertNear(
            a + " with " + b,
            covariance(draws, a, b) / DRAWS,
            expected,
            Math.sqrt(variance / DRAWS));
      }
    }
  }

  @Test
  void covariancesAreThoseOfDenseDeviations() throws IOException {
    Columns sample = sample();
    double[][] vectors =
        errors(estimator(sample, "y", "strata = 'thin'; psu = 'village'")).vectors();
    List<String> parts = List.of("a", "b0", "b1", "b2");
    List<Map<String, Double>> dense =
        IntStream.range(0, 4 * YEARS)
            .mapToObj(cell -> deviations(sample, parts.get(cell / YEARS), 1 + cell % YEARS))
            .toList();
    for (int a = 0; a < dense.size(); a++) {
      for (int b = 0; b <= a; b++) {
        Map<String, Double> other = dense.get(b);
        double expected =
            dense.get(a).entrySet().stream()
                .mapToDouble(each -> each.getValue() * other.getOrDefault(each.getKey(), 0.0))
                .sum();
        double size = Math.sqrt(covariance(vectors, a, a) * covariance(vectors, b, b));
        assertThat(covariance(vectors, a, b)).isCloseTo(expected, within(1e-8 * size));
      }
    }
  }

  /**
   * These widen a weighted fit. Each village deviates by the same amount, so Satterthwaite's number
   * is large, and the design's own 12 - 3 decides.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "strata = 'stratum'; psu = 'village'",
        "replicates = '^repw'; replicate_scale = 0.75"
      })
  void aTotalHasTheDesignsDegreesOfFreedom(String design) throws IOException {
    Columns sample = VillageSample.withJackknife(sample().with("w", row -> 5));
    int[] rows =
        IntStream.range(0, sample.rows()).filter(row -> sample.number("year", row) == 1).toArray();
    double[] values =
        Arrays.stream(rows).mapToDouble(row -> sample.text("village", row).charAt(2) % 2).toArray();
    Influence total = Influence.ofTotal(0, rows, values, null);
    assertThat(design(sample, "y", design).variance().degreesOfFreedom(List.of(total)))
        .isCloseTo(9, within(1e-9));
  }

  /** Each village's deviation in a part's total. */
  private static Map<String, Double> deviations(Columns all, String part, int year) {
    Columns sample = all.where(row -> all.number("year", row) == year);
    Map<String, Map<String, Double>> totals = new TreeMap<>();
    for (int row = 0; row < sample.rows(); row++) {
      boolean inside = sample.text("part", row).equals(part);
      totals
          .computeIfAbsent(sample.text("thin", row), stratum -> new TreeMap<>())
          .merge(
              sample.text("village", row),
              inside ? sample.number("w", row) * sample.number("y", row) : 0,
              Double::sum);
    }
    double overall = mean(totals.values().stream().flatMap(own -> own.values().stream()));
    Map<String, Double> deviations = new TreeMap<>();
    for (Map<String, Double> own : totals.values()) {
      double n = own.size();
      double centre = mean(own.values().stream());
      own.forEach(
          (village, total) ->
              deviations.put(
                  village, n == 1 ? total - overall : Math.sqrt(n / (n - 1)) * (total - centre)));
    }
    return deviations;
  }

  private static double mean(Stream<Double> values) {
    return values.mapToDouble(value -> value).average().orElseThrow();
  }
}
