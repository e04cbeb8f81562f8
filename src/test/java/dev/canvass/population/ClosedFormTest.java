package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import dev.canvass.support.Truth;
import dev.canvass.survey.Layout;
import dev.canvass.survey.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nandram's Section 2, on a population small enough for his dense matrices. */
final class ClosedFormTest {
  private static Simulation simulation(boolean panel) {
    return new Simulation(
        design -> {
          design.clusters = 12;
          design.sampledClusters = 10;
          design.units = 5;
          design.sampledUnits = 3;
          design.fixed = "x";
          design.panel = panel;
          design.missing = true;
        });
  }

  private static Truth truth(Simulation simulation) {
    return Truth.typical(simulation.structure, Simulation.random(1));
  }

  private static Survey survey(Simulation simulation, double[][] y) {
    return simulation.survey(simulation.sample(y)).estimate(Statistic.total().by("group"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void matchesTheDenseFormulas(boolean panel) {
    Simulation simulation = simulation(panel);
    Sample all = simulation.structure;
    Truth truth = truth(simulation);
    double[][] y = simulation.values(2);
    int n = 2 * all.rows();
    SimpleMatrix v = covariance(all, truth);
    SimpleMatrix a = design(all);
    Columns sample = simulation.sample(y);
    int[] observed =
        IntStream.range(0, 2 * sample.rows())
            .filter(i -> !Double.isNaN(sample.number("y" + (i % 2 + 1), i / 2)))
            .map(i -> 2 * simulation.sampled[i / 2] + i % 2)
            .toArray();
    SimpleMatrix pick = new SimpleMatrix(observed.length, n);
    IntStream.range(0, observed.length).forEach(i -> pick.set(i, observed[i], 1));
    SimpleMatrix precision =
        pick.transpose().mult(pick.mult(v).mult(pick.transpose()).invert()).mult(pick);
    SimpleMatrix regression = v.mult(precision);
    SimpleMatrix gls = a.transpose().mult(precision).mult(a).solve(a.transpose().mult(precision));
    // (2.7): Y is predicted by B Y, where B has zeros for the unobserved values.
    SimpleMatrix predictor = regression.plus(a.minus(regression.mult(a)).mult(gls));
    SimpleMatrix error = predictor.minus(SimpleMatrix.identity(n));
    SimpleMatrix risk = error.mult(v).mult(error.transpose());
    SimpleMatrix predicted =
        predictor.mult(
            new SimpleMatrix(IntStream.range(0, n).mapToDouble(i -> y[i % 2][i / 2]).toArray()));

    List<Estimate> estimates = survey(simulation, y).closedForm(truth.delta(), truth.sigma());
    assertThat(estimates).hasSize(24);
    for (Estimate estimate : estimates) {
      SimpleMatrix l = weights(simulation, estimate);
      assertThat(estimate.estimate()).as(estimate.name()).isCloseTo(l.dot(predicted), within(1e-8));
      assertThat(estimate.sd())
          .as(estimate.name())
          .isCloseTo(Math.sqrt(l.dot(risk.mult(l))), within(1e-8));
    }
  }

  /** (2.9), B'A_s = L'A: adding A theta to the data adds L'A theta to the estimate. */
  @Test
  void isUnbiasedForAnyCoefficients() {
    Simulation simulation = simulation(false);
    Truth truth = truth(simulation);
    double[][] y = simulation.values(2);
    SimpleMatrix shift =
        design(simulation.structure)
            .mult(new SimpleMatrix(new double[] {50, -7, 3, 11, -20, 2, 9, 40}));
    double[][] moved = new double[2][y[0].length];
    IntStream.range(0, 2 * y[0].length)
        .forEach(i -> moved[i % 2][i / 2] = y[i % 2][i / 2] + shift.get(i));
    List<Estimate> before = survey(simulation, y).closedForm(truth.delta(), truth.sigma());
    List<Estimate> after = survey(simulation, moved).closedForm(truth.delta(), truth.sigma());
    for (int i = 0; i < before.size(); i++) {
      assertThat(after.get(i).estimate() - before.get(i).estimate())
          .isCloseTo(weights(simulation, before.get(i)).dot(shift), within(1e-8));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theSamplerWithFixedCovariancesAgrees(boolean panel) {
    Simulation simulation = simulation(panel);
    Truth truth = truth(simulation);
    Survey survey = survey(simulation, simulation.values(2));
    SurveyFit fit =
        survey
            .replace("Delta", (state, random) -> state.setClusterCovariance(truth.delta()))
            .replace("expansion", (state, random) -> {})
            .replace(
                "Sigma",
                (state, random) ->
                    IntStream.range(0, state.blocks())
                        .forEach(block -> state.setUnitCovariance(block, truth.sigma()[block])))
            .fit();
    for (Estimate exact : survey.closedForm(truth.delta(), truth.sigma())) {
      Stochastic.assertMoments(fit.estimate(exact.name()), exact.estimate(), exact.sd());
    }
  }

  /** V, over the values in the order (row, response). */
  private static SimpleMatrix covariance(Sample all, Truth truth) {
    Layout layout = all.layout();
    int[] unit = new int[all.rows()];
    IntStream.range(0, all.units().length)
        .forEach(u -> Arrays.stream(all.units()[u]).forEach(row -> unit[row] = u));
    int n = 2 * all.rows();
    int size = layout.blockSize();
    SimpleMatrix v = new SimpleMatrix(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        int s = layout.slot(all.occasion()[i / 2], i % 2);
        int t = layout.slot(all.occasion()[j / 2], j % 2);
        v.set(
            i,
            j,
            (all.cluster()[i / 2] == all.cluster()[j / 2]
                    ? truth.delta()[s * layout.slots() + t]
                    : 0)
                + (unit[i / 2] == unit[j / 2]
                    ? truth.sigma()[s / size][s % size * size + t % size]
                    : 0));
      }
    }
    return v;
  }

  private static SimpleMatrix design(Sample all) {
    SimpleMatrix a = new SimpleMatrix(2 * all.rows(), all.layout().coefficients());
    for (int i = 0; i < a.getNumRows(); i++) {
      for (int c = 0; c < 2; c++) {
        a.set(i, 2 * all.layout().slot(all.occasion()[i / 2], i % 2) + c, all.x()[c][i / 2]);
      }
    }
    return a;
  }

  /** L for one estimate. */
  private static SimpleMatrix weights(Simulation simulation, Estimate estimate) {
    SimpleMatrix level = weights(simulation.census, estimate, estimate.occasion());
    return estimate.baseline().isEmpty()
        ? level
        : level.minus(weights(simulation.census, estimate, estimate.baseline()));
  }

  private static SimpleMatrix weights(Columns census, Estimate estimate, String occasion) {
    SimpleMatrix l =
        new SimpleMatrix(
            IntStream.range(0, 2 * census.rows())
                .mapToDouble(
                    i ->
                        estimate.response().equals("y" + (i % 2 + 1))
                                && census.text("occasion", i / 2).equals(occasion)
                                && (estimate.by().isEmpty()
                                    || census.text("group", i / 2).equals(estimate.domain()))
                            ? 1
                            : 0)
                .toArray());
    return estimate.statistic().equals("mean") ? l.divide(l.elementSum()) : l;
  }
}
