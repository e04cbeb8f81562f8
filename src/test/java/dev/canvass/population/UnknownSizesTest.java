package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Frame;
import dev.canvass.Statistic;
import dev.canvass.SurveyFit;
import dev.canvass.input.InputException;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The Bayesian bootstrap of cluster sizes, seen through a statistic that counts the units. */
final class UnknownSizesTest {
  private static final int LISTED = 30;
  private static final int CLUSTERS = 200;

  private final Simulation simulation =
      new Simulation(
          design -> {
            design.clusters = LISTED;
            design.responses = 1;
          });
  private final Columns cells = simulation.census.counted("cluster", "occasion");

  /** Cluster k has 6 + k units on the first occasion, and twice as many on the second. */
  private final Frame frame =
      Frame.cells(
          cells
              .with(
                  "count",
                  row -> (6 + cells.number("cluster", row)) * cells.number("occasion", row))
              .data(),
          "count");

  private final double[] sizes = IntStream.range(6, 6 + LISTED).asDoubleStream().toArray();

  private SurveyFit fit(Frame population) {
    return simulation
        .survey(simulation.sample(simulation.values(1)))
        .population(population)
        .estimate(Statistic.custom("units", units -> units.size()))
        .estimate(Statistic.total())
        .draws(500)
        .thin(1)
        .fit();
  }

  @Test
  void equalProbabilitiesGiveThePolyaPosterior() {
    SurveyFit fit = fit(frame.drawnFrom(CLUSTERS));
    double unlisted = CLUSTERS - LISTED;
    double spread = Moments.variance(sizes) * (LISTED - 1) / LISTED;
    Estimate first = fit.estimate("units[1]");
    Stochastic.assertMoments(
        first,
        CLUSTERS * Moments.mean(sizes),
        Math.sqrt(spread * unlisted * CLUSTERS / (LISTED + 1)));
    assertThat(fit.estimate("units[1 to 2]").draws())
        .as("sizes are drawn jointly over occasions")
        .isEqualTo(first.draws());

    double[] totals = new double[first.draws().length];
    Vectors.multiply(totals, first.draws(), fit.estimate("mean[y1,1]").draws(), totals.length);
    assertThat(fit.estimate("total[y1,1]").draws()).containsExactly(totals, within(1e-8));
  }

  /** Given Dirichlet shares psi, the population's mean size is 1 / sum(psi / size). */
  @Test
  void selectionBySizeGivesTheHarmonicMean() {
    RandomGenerator random = Simulation.random(3);
    double[] expected = new double[100_000];
    for (int i = 0; i < expected.length; i++) {
      double total = 0;
      double inverse = 0;
      double size = 0;
      for (double each : sizes) {
        double share = random.nextExponential();
        total += share;
        inverse += share / each;
        size += share * each;
      }
      expected[i] =
          CLUSTERS * total / inverse - LISTED * size / total + LISTED * Moments.mean(sizes);
    }
    Estimate units = fit(frame.drawnBySizeFrom(CLUSTERS)).estimate("units[1]");
    Stochastic.assertNear(
        "units",
        units.estimate(),
        Moments.mean(expected),
        Math.hypot(units.mcse(), Moments.sd(expected) / Math.sqrt(expected.length)));
  }

  @Test
  void aSizeThatIsLeftOutIsRefused() {
    Frame gap = Frame.cells(cells.where(row -> row != 0).data(), "count").drawnFrom(CLUSTERS);
    assertThatThrownBy(() -> fit(gap))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no row for cluster \"0\"");
  }
}
