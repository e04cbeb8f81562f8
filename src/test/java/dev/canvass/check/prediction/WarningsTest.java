package dev.canvass.check.prediction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Frame;
import dev.canvass.Response;
import dev.canvass.Survey;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import org.junit.jupiter.api.Test;

final class WarningsTest {
  private final Simulation simulation = new Simulation(design -> design.fixed = "x");
  private final Columns sample = simulation.sample(simulation.values(1));

  private static String warnings(Survey survey) {
    return String.join("\n", survey.draws(200).thin(1).fit().warnings());
  }

  @Test
  void soundDataGiveNone() {
    assertThat(warnings(simulation.survey(sample.with("w", row -> 1 + row % 7)).weight("w")))
        .isEmpty();
  }

  @Test
  void weightsThatFollowTheResponse() {
    Columns informative = sample.with("w", row -> Math.exp(-sample.number("y2", row) / 2));
    assertThat(warnings(simulation.survey(informative).weight("w")))
        .contains("y2", "fall with the weights");
  }

  @Test
  void responsesThatFollowTheClustersSize() {
    Columns informative =
        sample.with("y1", row -> sample.number("y1", row) + sample.number("cluster", row) % 3);
    assertThat(warnings(simulation.survey(informative))).contains("y1", "rise with cluster size");
  }

  @Test
  void drawsThatDominateABackTransformedMean() {
    Columns wild = sample.with("y1", row -> Math.exp(4 * sample.number("y1", row)));
    assertThat(warnings(simulation.survey(wild).response("y1", Response.log())))
        .contains("dominate", "mean[y1,1]");
  }

  @Test
  void unitsFarFromTheSample() {
    Columns census = simulation.census.with("x", row -> row >= 1000 && row < 1050 ? 40 : 0);
    assertThat(
            warnings(
                simulation
                    .survey(sample)
                    .population(Frame.census(census.only("cluster", "occasion", "x").data()))))
        .contains("extrapolates to 50 of the population's " + census.rows());
  }

  @Test
  void unitsThatRecurOutsideAPanel() {
    Simulation panel = new Simulation(design -> design.panel = true);
    assertThat(warnings(panel.survey(panel.sample(panel.values(1))).panel(false)))
        .contains("panel = true");
  }

  @Test
  void panelUnitsThatChangeCluster() {
    Simulation panel = new Simulation(design -> design.panel = true);
    Columns rows = panel.sample(panel.values(1));
    Columns moved =
        rows.with(
            "cluster",
            row ->
                rows.text("id", row).equals("u2_0")
                    ? 1 + rows.number("occasion", row)
                    : rows.number("cluster", row));
    assertThat(
            warnings(
                Survey.of(panel.formula(), moved.data())
                    .asWritten()
                    .occasion("occasion")
                    .unit("id")
                    .panel(true)))
        .contains("change cluster 1 times");
  }

  @Test
  void rowsWithoutACovariateAreCounted() {
    Columns gaps = sample.withCell("x", 1, "").withCell("x", 9, "NA");
    assertThat(warnings(simulation.survey(gaps).population(Frame.census(simulation.census.data()))))
        .contains("2 ", "\"x\"", "count as unsampled");
  }
}
