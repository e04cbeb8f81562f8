package dev.canvass.design;

import static dev.canvass.design.DirectRun.assertCell;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Survey;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The units in which weights and responses are written, with and without a population. */
final class WeightScaleTest {
  private static final String TOTAL =
      "formula = 'y ~ 1 + (1 | village)'; weight = 'w'; %s; [[estimate]]; statistic = 'total';"
          + " [design]; %s; [population]; file = 'population.csv'; count = 'count'; %s";

  private static final Columns SAMPLE = VillageSample.of(10, 1);

  @TempDir private Path folder;

  private static double sum(Columns sample, String... factors) {
    return IntStream.range(0, sample.rows())
        .mapToDouble(
            row ->
                Stream.of(factors)
                    .mapToDouble(name -> sample.number(name, row))
                    .reduce(1, (a, b) -> a * b))
        .sum();
  }

  private static Columns times(Columns sample, String column, double factor) {
    return sample.with(column, row -> factor * sample.number(column, row));
  }

  private static Columns villages(double size) {
    Columns villages = SAMPLE.counted("village");
    return villages.with("count", row -> size / villages.rows());
  }

  private Run direct(Columns sample, Columns population, String top, String design, String more) {
    population.write(folder.resolve("population.csv"));
    return DirectRun.on(folder, sample, TOTAL.formatted(top, design, more).replace("; ", "\n"));
  }

  /** The sample has 120 rows, and the population so many times that. */
  @ParameterizedTest
  @CsvSource({
    "1, 1.1, true",
    "1, 1.5, true",
    "1, 100, true",
    "15e6, 15, true",
    "15e-6, 15, true",
    "30, 15, true",
    "15, 30, true",
    "15, 15, false",
    "13, 15, false",
    "18, 15, false",
    "1.4, 1.5, false"
  })
  void onlyASumThatIsFarFromTheSizeIsScaled(double meanWeight, double ratio, boolean scaled) {
    Columns sample = times(SAMPLE, "w", meanWeight * SAMPLE.rows() / sum(SAMPLE, "w"));
    Run run = direct(sample, villages(ratio * SAMPLE.rows()), "", "", "");
    assertThat(run.err().contains("scaled to the population's size")).isEqualTo(scaled);
    double factor = scaled ? ratio / meanWeight : 1;
    assertCell(DirectRun.rows(run), "y total", "direct", factor * sum(sample, "w", "y"));
  }

  @Test
  void aSumThatFewUnevenClustersLeaveUncertainStays() {
    Columns uneven = SAMPLE.with("w", row -> row < 20 ? 60 : 5);
    Run run = direct(uneven, villages(1.8 * sum(uneven, "w")), "", "psu = 'village'", "");
    assertCell(DirectRun.rows(run), "y total", "direct", sum(uneven, "w", "y"));
  }

  @Test
  void eachOccasionIsScaledToItsMembersWithTheRowsThatDoNotAnswer() {
    Columns years = times(VillageSample.of(11, 2), "w", 1e-3);
    Columns sample = years.with("y", row -> row % 4 == 0 ? "" : years.text("y", row));
    Columns cells = years.counted("year", "village", "persons");
    Columns population = cells.with("count", row -> 40 * cells.number("year", row));
    Map<String, Csv> rows =
        DirectRun.rows(direct(sample, population, "occasion = 'year'", "", "members = 'persons'"));
    for (int year : new int[] {1, 2}) {
      Columns own = sample.where(row -> sample.number("year", row) == year);
      double size =
          sum(population.where(row -> population.number("year", row) == year), "count", "persons");
      double total = sum(own.where(row -> !own.text("y", row).isEmpty()), "w", "persons", "y");
      assertCell(rows, "y total " + year, "direct", total * size / sum(own, "w", "persons"));
    }
  }

  @Test
  void weightsThatMakeUpForNonresponseStay() {
    Columns sample = SAMPLE.with("y", row -> row % 2 == 0 ? "" : SAMPLE.text("y", row));
    Columns answered = sample.where(row -> row % 2 == 1);
    Run run = direct(sample, villages(sum(answered, "w")), "", "", "");
    assertCell(DirectRun.rows(run), "y total", "direct", sum(answered, "w", "y"));
  }

  @Test
  void aRowOfTrialsWeighsForEachOfThem() {
    Columns sample = SAMPLE.with("n", row -> 2 + row % 7).with("y", row -> row % 3);
    String trials = "[response.y]; family = 'binomial'; trials = 'n'";
    for (double factor : new double[] {1, 50}) {
      Run run = direct(sample, villages(factor * sum(sample, "w", "n")), "", "", trials);
      assertCell(DirectRun.rows(run), "y total", "direct", factor * sum(sample, "w", "y"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"equal", "proportional"})
  void unlistedClustersCount(String selection) {
    String clusters = "clusters = 120; selection = '" + selection + "'";
    for (double unit : new double[] {1, 1e-4}) {
      Run run = direct(times(SAMPLE, "w", unit), villages(sum(SAMPLE, "w") / 10), "", "", clusters);
      assertCell(DirectRun.rows(run), "y total", "direct", sum(SAMPLE, "w", "y"));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 100})
  void sharesAreNoSize(double whole) {
    Columns sample = SAMPLE.where(row -> row % 2 == 0);
    Run run = direct(sample, villages(whole), "", "", "includes_sample = false");
    assertCell(DirectRun.rows(run), "y total", "direct", sum(sample, "w", "y"));
  }

  @ParameterizedTest
  @CsvSource({"1000, false", "1, true", "100, true"})
  void sharesPerThousandOrWithinEachVillageAreNoSize(double whole, boolean inEachVillage) {
    Columns sample = times(SAMPLE, "w", 50);
    Columns villages = SAMPLE.counted("village");
    double each = inEachVillage ? whole : whole / villages.rows();
    List<List<?>> cells = new ArrayList<>();
    for (int row = 0; row < villages.rows(); row++) {
      cells.add(List.of(villages.text("village", row), "young", 0.3125 * each));
      cells.add(List.of(villages.text("village", row), "old", 0.6875 * each));
    }
    Columns shares = Columns.of(List.of("village", "generation", "count"), cells);
    Run run = direct(sample, shares, "", "", "includes_sample = false");
    assertCell(DirectRun.rows(run), "y total", "direct", sum(sample, "w", "y"));
  }

  @Test
  void countsInThousandsGiveTotalsInThousands() {
    Columns sample = SAMPLE.where(row -> row % 2 == 0);
    Run run = direct(sample, villages(12.5), "", "", "includes_sample = false");
    assertCell(
        DirectRun.rows(run), "y total", "direct", 12.5 * sum(sample, "w", "y") / sum(sample, "w"));
  }

  @Test
  void withoutThePopulationsFileTheWeightsAreTakenAsGiven() {
    Run run = DirectRun.on(folder, SAMPLE, TOTAL.formatted("", "", "").replace("; ", "\n"));
    assertThat(run.err()).contains("does not exist", "as they are given");
    assertCell(DirectRun.rows(run), "y total", "direct", sum(SAMPLE, "w", "y"));
  }

  /** A mix of features, and the same data in other units. */
  private record Mix(
      Columns sample, Columns rescaled, double weights, double values, String top, String design) {
    static Mix of(int seed) {
      RandomGenerator random = Simulation.random(seed);
      int years = 1 + random.nextInt(2);
      Columns drawn = VillageSample.of(seed, years);
      boolean ties = random.nextBoolean();
      Columns sample =
          drawn
              .with("w", row -> row % 17 == 3 ? 0 : ties ? 1 : drawn.text("w", row))
              .with(
                  "y",
                  row ->
                      row % 13 == 5
                          ? ""
                          : drawn.text("band", row).equals("b0") && ties
                              ? 91.3
                              : drawn.text("y", row));
      double weights = List.of(1e-6, 1e6, 0.37).get(random.nextInt(3));
      double values = List.of(1e-6, 1e6).get(random.nextInt(2));
      String design =
          List.of(
                      "",
                      "strata = 'stratum'; psu = 'village'; fpc = 'villages'",
                      "psu = ['village', 'household']; fpc = ['homes', 'homes']",
                      "replicates = '^repw'; replicate_scale = 0.75")
                  .get(seed % 4)
              + (random.nextBoolean() ? "; calibrated = '~ sex + x'" : "");
      return new Mix(
          VillageSample.withJackknife(sample),
          VillageSample.withJackknife(times(times(sample, "w", weights), "y", values)),
          weights,
          values,
          "weight = 'w'; " + (years > 1 ? "occasion = 'year'; " : ""),
          "[design]; " + design);
    }
  }

  private static IntStream seeds() {
    return IntStream.range(0, 12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void directEstimatesDoNotDependOnUnits(int seed) {
    Mix mix = Mix.of(seed);
    String model =
        "formula = 'y ~ 1'; "
            + mix.top
            + "[[estimate]]; statistic = ['mean', 'total', 'quantile', 'gini',"
            + " 'quintile-share-ratio']; probability = 0.5; by = 'band'; [[estimate]]; statistic ="
            + " ['share-below', 'poverty-gap']; threshold = { median = 0.93 }; by = 'sex'; "
            + mix.design;
    Map<String, Csv> rescaled = DirectRun.rows(folder, mix.rescaled, model);
    DirectRun.rows(folder, mix.sample, model)
        .forEach(
            (name, row) -> {
              double factor =
                  switch (row.text("statistic")) {
                    case "total" -> mix.weights * mix.values;
                    case "mean", "quantile" -> mix.values;
                    default -> 1;
                  };
              Csv other = rescaled.get(name);
              for (String column : List.of("direct", "direct_se")) {
                assertAlike(name + " " + column, other.number(column) / factor, row.number(column));
              }
              assertThat(other.text("unreliable")).as(name).isEqualTo(row.text("unreliable"));
            });
  }

  /** In both units the weights are far from the population, and so are scaled to it. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 5, 7})
  void aWeightedAndBenchmarkedFitDoesNotDependOnUnits(int seed) throws IOException {
    Mix mix = Mix.of(seed);
    mix.sample
        .counted("year", "village")
        .with("count", row -> 5000)
        .write(folder.resolve("population.csv"));
    String model =
        "formula = 'y ~ 1 + (1 | village)'; sample = 'sample.csv'; "
            + mix.top
            + "[population]; file = 'population.csv'; count = 'count'; [[estimate]]; statistic ="
            + " 'total'; by = 'village'; [[benchmark]]; by = 'village'; target = 'direct'; "
            + mix.design
            + "; weighted_fit = true";
    Path file = Files.writeString(folder.resolve("model.toml"), model.replace("; ", "\n"));
    List<List<Estimate>> fits = new ArrayList<>();
    for (Columns sample : List.of(mix.sample, mix.rescaled)) {
      sample.write(folder.resolve("sample.csv"));
      fits.add(
          Survey.read(file).asWritten().chains(1).warmup(0).draws(20).thin(1).fit().estimates());
    }
    for (int i = 0; i < fits.get(0).size(); i++) {
      Estimate plain = fits.get(0).get(i);
      Estimate other = fits.get(1).get(i);
      assertAlike(plain.name(), other.direct() / mix.values, plain.direct());
      assertAlike(
          plain.name(), other.directStandardError() / mix.values, plain.directStandardError());
      assertAlike(plain.name(), other.estimate() / mix.values, plain.estimate());
      assertAlike(plain.name(), other.sd() / mix.values, plain.sd());
    }
  }

  private static void assertAlike(String name, double actual, double expected) {
    assertThat(actual)
        .as(name)
        .isCloseTo(
            expected, within(Double.isNaN(expected) ? 0 : 1e-6 * Math.abs(expected) + 1e-10));
  }
}
