package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.numerics.diagnostics.Convergence;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.output.store.ChainsReader;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Incomes;
import dev.canvass.support.Run;
import dev.canvass.support.Stochastic;
import dev.canvass.support.Township;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** canvass predict on adaptive fits, against their fill-in and against a population. */
final class AdaptivePredictionsTest {
  @TempDir Path folder;

  private List<Csv> predict(Path fit, Columns units) {
    return Csv.parse(
        Run.canvass("predict", fit, "--new", units.write(folder.resolve("new.csv")))
            .succeeded()
            .out());
  }

  /**
   * Each area of the population is one huge cell, so its figures are those of one new unit. The
   * design is informative, and the new units lack their regions.
   */
  @ParameterizedTest
  @ValueSource(strings = {"y", "whole", "visits"})
  void agreeWithTheCalibratedFillIn(String response) {
    Incomes incomes = new Incomes(folder);
    Columns sample = incomes.sample;
    sample
        .with("whole", row -> Math.rint(10 * sample.number("y", row)))
        .with("visits", row -> sample.number("y", row) > 1 ? 1 : 0)
        .write(folder.resolve("sample.csv"));
    Columns cells =
        incomes
            .population
            .where(row -> row < Township.AREAS)
            .only("area", "region", "x")
            .with("count", row -> 100_000_000 / Township.AREAS);
    cells.write(folder.resolve("frame.csv"));
    Path fit =
        incomes.fit(
            "fit",
            "y ~",
            response + " ~",
            "[population]",
            (response.equals("visits") ? "[response.visits]\nfamily = 'binomial'\n" : "")
                + "[population]\ncount = 'count'\nincludes_sample = false",
            "\"poverty-gap\"\nthreshold = 2",
            "['mean', 'share-below']\nthreshold = 1e-9");

    List<Csv> predicted = predict(fit, cells.only("area", "x"));

    assertThat(predicted).isEqualTo(predict(fit, cells));
    Map<String, double[][]> draws = ChainsReader.quantities(fit.resolve("chains.h5"));
    for (Map.Entry<String, String> pair :
        Map.of("mean", "mean", "mass_at_lower", "share-below").entrySet()) {
      double[][] ofAll = new double[2][100];
      for (Csv unit : predicted) {
        String name =
            draws.keySet().stream()
                .filter(
                    each ->
                        each.startsWith(pair.getValue())
                            && each.endsWith("area=" + unit.text("cluster") + "]"))
                .findFirst()
                .orElseThrow();
        for (int chain = 0; chain < ofAll.length; chain++) {
          Vectors.addScaled(
              ofAll[chain], 1.0 / predicted.size(), draws.get(name)[chain], ofAll[chain].length);
        }
      }
      Summary filled = Summary.of(pair.getKey(), ofAll);
      Stochastic.assertNear(
          pair.getKey(),
          predicted.stream()
              .mapToDouble(unit -> unit.number(pair.getKey()))
              .average()
              .orElseThrow(),
          filled.mean(),
          filled.sd() / Math.sqrt(Convergence.meanEss(ofAll)));
    }
    assertThat(predicted).allMatch(unit -> unit.number("q2.5") >= 0);
  }

  /** The fit adds a term for the areas, which are finer than the written regions. */
  @Test
  void nameTheClustersOfTheWrittenFormula() {
    Incomes incomes = new Incomes(folder);
    Columns sample = Township.sample(incomes.population, 400);
    sample.write(folder.resolve("sample.csv"));
    Path fit = incomes.fit("fit", "(1 | area)", "(1 | region)");
    List<String> regions =
        IntStream.range(0, sample.rows()).mapToObj(row -> sample.text("region", row)).toList();

    assertThat(Csv.read(fit.resolve("residuals.csv")))
        .extracting(row -> row.text("cluster"))
        .isEqualTo(regions);
    assertThat(predict(fit, sample.only("region", "x")))
        .allMatch(unit -> unit.text("sampled_cluster").equals("TRUE"))
        .extracting(unit -> unit.text("cluster"))
        .isEqualTo(regions);
  }

  /** The areas' means of x decide most of y, and a unit's own x tells half of their variance. */
  @Test
  void allowForTheMeansOfAnUnknownArea() {
    Incomes incomes = new Incomes(folder);
    Columns population =
        incomes.population.with(
            "y",
            row -> 3 * Math.sin(row % Township.AREAS) + incomes.population.number("noise", row));
    Township.sample(population, 600).write(folder.resolve("sample.csv"));
    Columns units = population.where(row -> row < 600);

    List<Csv> predicted = predict(incomes.fit("fit"), units.only("x", "y"));

    double[] errors =
        predicted.stream()
            .mapToDouble(
                unit -> (unit.number("observed") - unit.number("mean")) / unit.number("sd"))
            .toArray();
    double[] x = Township.values(units, "x");
    // The sample and the new units have the same size, and each adds its error.
    double error = Math.sqrt(2.0 / errors.length);
    Stochastic.assertNear("sd", Moments.sd(errors), 1, error / Math.sqrt(2));
    Stochastic.assertNear("trend", Moments.covariance(errors, x) / Moments.sd(x), 0, error);
  }
}
