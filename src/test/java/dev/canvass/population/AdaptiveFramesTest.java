package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.fit.EstimateRow;
import dev.canvass.fit.Job;
import dev.canvass.fit.Results;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.spec.ModelFile;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.Incomes;
import dev.canvass.support.Stochastic;
import dev.canvass.support.Township;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The calibrated fill-in of each form of a population, with zeros and heaps and an informative
 * design.
 */
final class AdaptiveFramesTest {
  private static final String CELLS = "[population]\ncount = 'count'";

  @TempDir Path folder;
  private Incomes incomes;

  @BeforeEach
  void write() {
    incomes = new Incomes(folder);
  }

  private Results fit(String... edits) {
    return Fits.run(ModelFile.read(incomes.model(edits)));
  }

  private void writeCells(IntFunction<Object> count) {
    incomes
        .population
        .where(row -> row < 2 * Township.AREAS)
        .only("area", "region", "x")
        .with("count", count)
        .write(folder.resolve("frame.csv"));
  }

  /**
   * The threshold lies on a heap. Both ways have the same parameters and calibration at each draw.
   */
  @Test
  void largeCellsAgreeWithTheirUnits() {
    writeCells(row -> 1500);
    String apart = CELLS + "\nincludes_sample = false";
    String[] above = {"\"share-below\"", "'share-below', 'share-above'"};
    Results whole = fit("[population]", apart, above[0], above[1]);
    Results units =
        new Job(
                ModelFile.read(
                    incomes.model(
                        "[population]", apart + "\nlarge_cells = 'units'", above[0], above[1])),
                warning -> {})
            .rerun(whole.posterior());

    for (int row = 0; row < whole.rows().size(); row++) {
      double[] differences = whole.draws(whole.rows().get(row));
      Vectors.addScaled(differences, -1, units.draws(units.rows().get(row)), differences.length);
      assertThat(Moments.sd(differences)).isPositive();
      Stochastic.assertNear(
          whole.rows().get(row).target().name(),
          Moments.mean(differences),
          0,
          Moments.sd(differences) / Math.sqrt(differences.length));
    }
  }

  @Test
  void cellsOfManyMillionsAgreeWithTheirShares() {
    writeCells(row -> 10_000_000);
    String apart = CELLS + "\nincludes_sample = false";
    Results millions = fit("[population]", apart);
    writeCells(row -> 0.5 / Township.AREAS);
    Results shares =
        new Job(ModelFile.read(incomes.model("[population]", apart)), warning -> {})
            .rerun(millions.posterior());

    for (int row = 0; row < shares.rows().size(); row++) {
      EstimateRow own = shares.rows().get(row);
      // The units' own variation is under a hundredth of the parameters' in each draw.
      assertThat(own.estimate())
          .isCloseTo(millions.rows().get(row).estimate(), within(0.01 * own.sd()));
    }
  }

  /** The poor have more members, which a calibration of the units alone would miss. */
  @Test
  void membersCountInTheCalibration() {
    Columns units = incomes.population;
    Columns population = units.with("persons", row -> units.number("y", row) < 1 ? 5 : 1);
    population.only("id", "area", "region", "x", "persons").write(folder.resolve("frame.csv"));
    incomes
        .sample
        .with("persons", row -> incomes.sample.number("y", row) < 1 ? 5 : 1)
        .write(folder.resolve("sample.csv"));
    double[] persons = Township.values(population, "persons");
    double below =
        IntStream.range(0, persons.length)
                .mapToDouble(row -> units.number("y", row) < 2 ? persons[row] : 0)
                .sum()
            / Arrays.stream(persons).sum();

    assertHolds(
        fit("[population]", "[population]\nmembers = 'persons'"), "share-below 2[y]", below);
  }

  @Test
  void aBenchmarkHoldsAtEveryDraw() {
    Results results =
        fit("[population]", "[[benchmark]]\nby = 'region'\ntarget = 2.5\n[population]");

    List<double[]> regions =
        results.rows().stream()
            .filter(row -> row.target().name().startsWith("mean[y,region"))
            .map(results::draws)
            .toList();
    assertThat(regions).hasSize(10);
    assertThat(
            Arrays.stream(Vectors.transpose(regions.toArray(double[][]::new))).map(Moments::mean))
        .allMatch(mean -> Math.abs(mean - 2.5) < 1e-9);
  }

  /** Each row has the means of an area's covariate. */
  @Test
  void meansOfCovariatesLeaveOutWhatNeedsUnitsAndStillFollowTheDesign() {
    Columns units = incomes.population;
    incomes
        .sample
        .with(
            "y",
            row ->
                units.number(
                    "score",
                    Integer.parseInt(incomes.sample.text("id", row).substring("person-".length()))))
        .write(folder.resolve("sample.csv"));
    units
        .counted("area", "region")
        .with(
            "x",
            area ->
                IntStream.range(0, units.rows())
                    .filter(row -> row % Township.AREAS == area)
                    .mapToDouble(row -> units.number("x", row))
                    .average()
                    .orElseThrow())
        .write(folder.resolve("frame.csv"));

    Results results =
        fit(
            "[population]",
            CELLS + "\ncovariates = 'means'",
            Incomes.MODEL.substring(Incomes.MODEL.indexOf("statistic")),
            "statistic = 'mean'\nby = 'region'");

    assertHolds(results, "mean[y]", Moments.mean(Township.values(units, "score")));
    assertThat(results.notes()).anyMatch(note -> note.contains("only its covariates' means"));
  }

  /** The list has only the sampled areas, which are two in three. */
  @Test
  void clustersOfUnknownSizesAreCalibratedToo() {
    Columns sample = incomes.sample;
    Predicate<String> isSampled = area -> Integer.parseInt(area.substring(1)) % 3 > 0;
    Columns units = incomes.population;
    sample
        .where(row -> isSampled.test(sample.text("area", row)))
        .write(folder.resolve("sample.csv"));
    units
        .where(row -> isSampled.test(units.text("area", row)))
        .only("id", "area", "x")
        .write(folder.resolve("frame.csv"));

    Results results =
        fit(
            "[design]\n",
            "[design]\npsu = 'area'\n",
            "[population]",
            "[population]\nclusters = 30\nselection = 'equal'",
            Incomes.MODEL.substring(Incomes.MODEL.indexOf("by = ")),
            "");

    assertHolds(
        results,
        "share-below 2[y]",
        Arrays.stream(Township.values(units, "y")).filter(y -> y < 2).count()
            / (double) units.rows());
  }

  private static void assertHolds(Results results, String name, double truth) {
    EstimateRow row =
        results.rows().stream()
            .filter(each -> each.target().name().equals(name))
            .findFirst()
            .orElseThrow();
    Stochastic.assertNear(name, row.estimate(), truth, row.sd());
  }
}
