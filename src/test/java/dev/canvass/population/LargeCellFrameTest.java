package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.fit.Job;
import dev.canvass.input.InputException;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.sampler.Components;
import dev.canvass.spec.ModelFile;
import dev.canvass.support.Columns;
import dev.canvass.support.Fits;
import dev.canvass.support.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A model file with small and large cells and many features, with large_cells and without. */
final class LargeCellFrameTest {
  private static final String BY_UNITS = "large_cells = 'units'";
  private static final String MODEL =
      """
      formula = "cbind(y1, y2, y3, y4) ~ group + (1 | cluster)"
      sample = "sample.csv"
      model = "as-written"
      [response.y1]
      transform = "log"
      [response.y2]
      bounds = [0, 10]
      [response.y3]
      family = "poisson"
      [response.y4]
      family = "binomial"
      [spread]
      formula = "~ group + (1 | cluster)"
      [[estimate]]
      statistic = "ratio"
      denominator = "y2"
      by = "group"
      [[estimate]]
      statistic = ["share-below", "poverty-gap"]
      response = "y1"
      threshold = { column = "line" }
      by = "cluster"
      [[estimate]]
      statistic = "share-above"
      response = "y3"
      threshold = 1
      [population]
      file = "frame.csv"
      count = "count"
      members = "persons"
      """;

  @TempDir Path folder;

  private final List<String> warnings = new ArrayList<>();

  /** Given a draw, both ways have the same effects, so the paired differences have mean 0. */
  @ParameterizedTest
  @ValueSource(strings = {"", "clusters = 6\nselection = 'equal'"})
  void bothWaysAgree(String more) throws IOException {
    Estimates whole = fill(population(MODEL + more), 2);
    Estimates units = fill(population(MODEL + more + "\n" + BY_UNITS), 2);
    assertThat(whole.draws(0)).isNotEqualTo(units.draws(0));
    for (int target = 0; target < whole.targets().size(); target++) {
      double[] ours = whole.draws(target);
      double[] theirs = units.draws(target);
      double centre = (Moments.mean(ours) + Moments.mean(theirs)) / 2;
      for (int power : new int[] {1, 2}) {
        double[] differences = new double[ours.length];
        Arrays.setAll(
            differences,
            i -> Math.pow(ours[i] - centre, power) - Math.pow(theirs[i] - centre, power));
        assertThat(Moments.mean(differences))
            .as("moment %d of %s", power, whole.targets().get(target).name())
            .isCloseTo(0, within(4.9 * Moments.sd(differences) / Math.sqrt(ours.length)));
      }
    }
  }

  @Test
  void threadsChangeNoDraw() throws IOException {
    Population population = population(MODEL);
    Estimates one = fill(population, 1);
    Estimates three = fill(population, 3);
    for (int target = 0; target < one.targets().size(); target++) {
      assertThat(three.draws(target)).isEqualTo(one.draws(target));
    }
  }

  @Test
  void theDescriptionSaysHowLargeCellsAreFilled() throws IOException {
    assertThat(description(MODEL)).contains("drawn whole", "large_cells = \"units\"");
    assertThat(description(MODEL + BY_UNITS)).contains("unit by unit, as large_cells asks");
    assertThat(description(MODEL + "[[estimate]]\nstatistic = 'gini'"))
        .contains("a statistic needs every unit's value");
    assertThat(description(MODEL.replace("\"count\"", "\"few\""))).doesNotContain("ells");
  }

  @Test
  void aQuantileKeepsEveryUnit() throws IOException {
    String median = "\n[[estimate]]\nstatistic = 'quantile'\nprobability = 0.5\nresponse = 'y1'";
    Population asked = population(MODEL + BY_UNITS + median);
    Posterior posterior = posterior(asked, 3);
    Estimates units = Fits.fillIn(asked, posterior, 1, 1);
    Estimates byDefault = Fits.fillIn(population(MODEL + median), posterior, 1, 1);
    int last = units.targets().size() - 1;
    assertThat(byDefault.draws(last)).isEqualTo(units.draws(last));
  }

  @Test
  void aWrongOrIdleKeyIsPointedOut() throws IOException {
    assertThatThrownBy(() -> population(MODEL + "large_cells = 'unit'"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("large_cells", "units");
    population(MODEL.replace("count = \"count\"", BY_UNITS + "\nincludes_sample = false"));
    assertThat(warnings).anyMatch(text -> text.startsWith("large_cells has no effect"));
  }

  private String description(String model) throws IOException {
    return String.join(" ", new PopulationDescription(population(model)).lines());
  }

  private Population population(String model) throws IOException {
    Simulation simulation =
        new Simulation(
            design -> {
              design.responses = 4;
              design.occasions = 1;
              design.clusters = 4;
              design.sampledClusters = 4;
              design.sampledUnits = 10;
            });
    double[][] t = simulation.values(1);
    double[][] y = {
      Arrays.stream(t[0]).map(Math::exp).toArray(),
      Arrays.stream(t[1]).map(value -> Math.min(Math.max(value + 5, 0), 10)).toArray(),
      Arrays.stream(t[2]).map(value -> Math.floor(Math.abs(value))).toArray(),
      IntStream.range(0, t[3].length).mapToDouble(row -> row % 3 == 0 ? 1 : 0).toArray()
    };
    withPersonsAndLine(simulation.sample(y)).write(folder.resolve("sample.csv"));
    Columns cells = withPersonsAndLine(simulation.census.counted("cluster", "group"));
    boolean small = model.contains("\"few\"");
    cells
        .with(small ? "few" : "count", row -> small || row == 0 ? 30 : 1500 + 100 * row)
        .write(folder.resolve("frame.csv"));
    Path file = Files.writeString(folder.resolve("model.toml"), model);
    return new Job(ModelFile.read(file), warnings::add).population().orElseThrow();
  }

  private static Columns withPersonsAndLine(Columns columns) {
    return columns
        .with("persons", row -> columns.text("group", row).equals("a") ? 1 : 3)
        .with("line", row -> 1 + columns.number("cluster", row) / 4);
  }

  private static Estimates fill(Population population, int threads) {
    return Fits.fillIn(population, posterior(population, 300), 1, threads);
  }

  /** The same at every draw, so that the parameters' own variance hides no error. */
  private static Posterior posterior(Population population, int draws) {
    DrawLayout places = Components.drawLayout(population.sample.sample());
    double[] known = new double[places.parameters() + places.extras()];
    double[] beta = {0.2, 0.1, 8, -1, 0.3, 0.2, -0.5, 0.4};
    System.arraycopy(beta, 0, known, 0, beta.length);
    known[places.sigma(0, 0, 0)] = 0.1;
    known[places.sigma(0, 1, 0)] = 0.4;
    known[places.sigma(0, 1, 1)] = 4;
    known[places.spreadSlope(0)] = 0.5;
    known[places.spreadShape()] = 5;
    for (int i = 0; i < 4; i++) {
      known[places.delta(0, i, i)] = 0.01;
      known[places.effect(0, i, i)] = 0.2;
      known[places.spreadVariance(i)] = 0.6 + 0.2 * i;
    }
    return new Posterior(
        population.sample.sample(), places, (chain, draw, place) -> known[place], 1, draws, 1, 0);
  }
}
