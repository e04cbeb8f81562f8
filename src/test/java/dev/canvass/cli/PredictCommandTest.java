package dev.canvass.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.output.store.ChainsReader;
import dev.canvass.support.Columns;
import dev.canvass.support.Csv;
import dev.canvass.support.Project;
import dev.canvass.support.Run;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class PredictCommandTest {
  @TempDir Path folder;

  /**
   * A domain of one unsampled unit has that unit's predictive distribution, which the fill-in
   * reaches by drawing where predict integrates.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "", "transform = \"log\"", "transform = \"power\"\nlambda = 2\nbounds = [9, 12]",
        "bounds = [9, 12]\nat_bounds = \"truncate\"", "transform = \"box-cox\"",
            "transform = \"power\"\nlambda = -1\nbounds = [9, 12]"
      })
  void agreesWithTheFillInAndIntegratesTo1(String response) throws IOException {
    Project project =
        new Project(
            folder,
            design -> {
              design.responses = 1;
              design.fixed = "x";
              design.random = "x";
              design.occasions = 1;
            },
            "[response.y1]\n"
                + response
                + "\n[[estimate]]\nstatistic = \"mean\"\nby = \"one\"\n[sampler]\ndraws = 500");
    Columns sample = project.sample;
    Columns census = project.simulation.census;
    List<Integer> chosen = List.of(10, census.rows() - 1);
    if (response.contains("bounds")) {
      project.withSample(
          sample.with("y1", row -> Math.min(Math.max(sample.number("y1", row), 9), 12)));
    }
    project.withFrame(census.with("one", chosen::indexOf)).fit().succeeded();
    Path units = census.where(chosen::contains).write(folder.resolve("new.csv"));

    List<Csv> summaries =
        Csv.parse(Run.canvass("predict", project.out, "--new", units).succeeded().out());
    List<Csv> grids =
        Csv.parse(
            Run.canvass("predict", project.out, "--new", units, "--density").succeeded().out());
    assertThat(summaries)
        .extracting(row -> row.text("sampled_cluster"))
        .containsExactly("TRUE", "FALSE");
    for (int unit = 0; unit < 2; unit++) {
      Csv summary = summaries.get(unit);
      double[][] draws =
          ChainsReader.quantities(project.out.resolve("chains.h5"))
              .get("mean[y1,one=" + unit + ",1]");
      double mean = summary.number("mean");
      assertExpectation(draws, y -> y, mean);
      assertExpectation(draws, y -> (y - mean) * (y - mean), Math.pow(summary.number("sd"), 2));
      assertExpectation(
          draws,
          y -> y <= summary.number("q25") ? 1 : 0,
          Math.max(0.25, summary.number("mass_at_lower")));
      assertExpectation(draws, y -> y == 12 ? 1 : 0, summary.number("mass_at_upper"));
      assertIntegratesTo1(
          grids.stream().filter(row -> row.text("row").equals(summary.text("row"))).toList());
    }
  }

  /** Steps of 0.5 are summed one by one, and those of 0.01 are too many for that. */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.01})
  void aRoundedResponseWithASpreadAgreesWithTheFillIn(double step) throws IOException {
    Project project =
        new Project(
            folder,
            design -> {
              design.responses = 1;
              design.occasions = 1;
              design.spread = "~ x + (1 | cluster)";
            },
            "[response.y1]\ntransform = \"log\"\nbounds = [0, 12.2]\nstep = "
                + step
                + "\n[[estimate]]\nstatistic = \"mean\"\nby = \"one\"");
    Columns sample = project.sample;
    Columns census = project.simulation.census;
    List<Integer> chosen = List.of(10, census.rows() - 1);
    project.withSample(
        sample.with(
            "y1", row -> Math.min(Math.rint(sample.number("y1", row) / step) / (1 / step), 12.2)));
    project.withFrame(census.with("one", chosen::indexOf)).fit().succeeded();
    Path units =
        census.where(chosen::contains).with("y1", row -> 11).write(folder.resolve("new.csv"));
    List<Csv> summaries =
        Csv.parse(Run.canvass("predict", project.out, "--new", units).succeeded().out());
    List<Csv> grids =
        Csv.parse(
            Run.canvass("predict", project.out, "--new", units, "--density").succeeded().out());
    for (int unit = 0; unit < 2; unit++) {
      Csv summary = summaries.get(unit);
      double[][] draws =
          ChainsReader.quantities(project.out.resolve("chains.h5"))
              .get("mean[y1,one=" + unit + ",1]");
      double mean = summary.number("mean");
      assertExpectation(draws, y -> y, mean);
      assertExpectation(draws, y -> (y - mean) * (y - mean), Math.pow(summary.number("sd"), 2));
      assertExpectation(draws, y -> y == 12.2 ? 1 : 0, summary.number("mass_at_upper"));
      assertExpectation(draws, y -> y == 11 ? 1 : 0, Math.exp(summary.number("log_density")));
      List<Csv> grid =
          grids.stream().filter(row -> row.text("row").equals(summary.text("row"))).toList();
      assertIntegratesTo1(grid);
      assertExpectation(
          draws,
          y -> y,
          grid.stream().mapToDouble(row -> row.number("value") * row.number("mass")).sum());
    }
  }

  @Test
  void refusesAClusterThatOnlyLooksNew() throws IOException {
    Project project = new Project(folder, "");
    project.fit("--draws", 20);
    Path units = Files.writeString(folder.resolve("new.csv"), "cluster,occasion\n007,1\n");
    Run.canvass("predict", project.out, "--new", units).refused("007", "\"7\"");
  }

  private static void assertExpectation(
      double[][] draws, DoubleUnaryOperator function, double expected) {
    Summary summary = Summary.of("", Simulation.map(draws, function));
    Stochastic.assertNear(
        "expectation", summary.mean(), expected, summary.sd() == 0 ? 0 : summary.mcseMean());
  }

  /** By the trapezium rule, whose error on this grid is under 1e-3. */
  private static void assertIntegratesTo1(List<Csv> grid) {
    List<Csv> smooth = grid.stream().filter(row -> !Double.isNaN(row.number("density"))).toList();
    double total =
        grid.stream()
            .filter(row -> !smooth.contains(row))
            .mapToDouble(row -> row.number("mass"))
            .sum();
    for (int i = 1; i < smooth.size(); i++) {
      Csv left = smooth.get(i - 1);
      Csv right = smooth.get(i);
      total +=
          (right.number("value") - left.number("value"))
              * (left.number("density") + right.number("density"))
              / 2;
    }
    assertThat(total).isCloseTo(1, within(1e-3));
    assertThat(grid.stream().mapToDouble(row -> row.number("mass")).sum())
        .isCloseTo(1, within(1e-9));
  }
}
