package dev.canvass.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Estimate;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.RandomTerm;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Nandram's Section 2, on a population small enough for his dense matrices. */
final class ClosedFormTest {
  static List<Named<Consumer<Simulation.Design>>> shapes() {
    return List.of(
        Named.of("one term", design -> {}),
        Named.of("a panel", design -> design.panel = true),
        Named.of(
            "nested and crossed slopes", design -> design.more = "+ (x | region) + (x || rater)"),
        Named.of(
            "a panel whose occasions share effects, with an offset",
            design -> {
              design.panel = true;
              design.perOccasion = false;
              design.fixed = "x + occasion";
              design.more = "+ offset(size) + (x | region) + (1 | rater)";
            }));
  }

  private static Simulation simulation(Consumer<Simulation.Design> shape) {
    Consumer<Simulation.Design> small =
        design -> {
          design.clusters = 12;
          design.sampledClusters = 10;
          design.units = 5;
          design.sampledUnits = 3;
          design.fixed = "x";
          design.missing = true;
        };
    return new Simulation(small.andThen(shape));
  }

  private static double[] deltas(Truth truth) {
    return Arrays.stream(truth.delta()).flatMapToDouble(Arrays::stream).toArray();
  }

  private static Truth truth(Simulation simulation) {
    return Truth.typical(simulation.structure, Simulation.random(1));
  }

  private static Survey survey(Simulation simulation, double[][] y) {
    return simulation.survey(simulation.sample(y)).estimate(Statistic.total().by("group"));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void matchesTheDenseFormulas(Consumer<Simulation.Design> shape) {
    Simulation simulation = simulation(shape);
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
    SimpleMatrix offset =
        new SimpleMatrix(IntStream.range(0, n).mapToDouble(i -> all.offset(i / 2)).toArray());
    SimpleMatrix values =
        new SimpleMatrix(IntStream.range(0, n).mapToDouble(i -> y[i % 2][i / 2]).toArray());
    SimpleMatrix predicted = predictor.mult(values.minus(offset)).plus(offset);

    List<Estimate> estimates = survey(simulation, y).closedForm(deltas(truth), truth.sigma());
    assertThat(estimates).hasSize(24);
    for (Estimate estimate : estimates) {
      SimpleMatrix l = weights(simulation, estimate);
      assertThat(estimate.estimate()).as(estimate.name()).isCloseTo(l.dot(predicted), within(1e-8));
      assertThat(estimate.sd())
          .as(estimate.name())
          .isCloseTo(Math.sqrt(l.dot(risk.mult(l))), within(1e-8));
    }
  }

  /** The intercept absorbs a shift, so it must not reach the estimates. */
  @Test
  void aShiftChangesNothing() {
    Simulation simulation = simulation(design -> design.panel = true);
    Truth truth = truth(simulation);
    Survey survey = survey(simulation, simulation.values(2));
    List<Estimate> plain = survey.closedForm(deltas(truth), truth.sigma());
    assertThat(
            survey
                .response("y1", Response.identity().shift(100))
                .closedForm(deltas(truth), truth.sigma()))
        .zipSatisfy(
            plain,
            (shifted, before) ->
                assertThat(shifted.estimate()).isCloseTo(before.estimate(), within(1e-8)));
  }

  /** (2.9), B'A_s = L'A: adding A theta to the data adds L'A theta to the estimate. */
  @Test
  void isUnbiasedForAnyCoefficients() {
    Simulation simulation = simulation(design -> {});
    Truth truth = truth(simulation);
    double[][] y = simulation.values(2);
    SimpleMatrix shift =
        design(simulation.structure)
            .mult(new SimpleMatrix(new double[] {50, -7, 3, 11, -20, 2, 9, 40}));
    double[][] moved = new double[2][y[0].length];
    IntStream.range(0, 2 * y[0].length)
        .forEach(i -> moved[i % 2][i / 2] = y[i % 2][i / 2] + shift.get(i));
    List<Estimate> before = survey(simulation, y).closedForm(deltas(truth), truth.sigma());
    List<Estimate> after = survey(simulation, moved).closedForm(deltas(truth), truth.sigma());
    for (int i = 0; i < before.size(); i++) {
      assertThat(after.get(i).estimate() - before.get(i).estimate())
          .isCloseTo(weights(simulation, before.get(i)).dot(shift), within(1e-8));
    }
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void theSamplerWithFixedCovariancesAgrees(Consumer<Simulation.Design> shape) {
    Simulation simulation = simulation(shape);
    Truth truth = truth(simulation);
    Survey survey = survey(simulation, simulation.values(2));
    for (int t = 0; t < truth.delta().length; t++) {
      int term = t;
      String name =
          truth.delta().length == 1 ? "" : " " + simulation.roles.formula().termNames().get(term);
      survey
          .replace(
              "Delta" + name,
              (state, random) -> state.setEffectCovariance(term, truth.delta()[term]))
          .replace("expansion" + name, (state, random) -> {});
    }
    SurveyFit fit =
        survey
            .replace(
                "Sigma",
                (state, random) ->
                    IntStream.range(0, state.blocks())
                        .forEach(block -> state.setUnitCovariance(block, truth.sigma()[block])))
            .fit();
    for (Estimate exact : survey.closedForm(deltas(truth), truth.sigma())) {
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
        int s = layout.outcome(all.occasion()[i / 2], i % 2);
        int t = layout.outcome(all.occasion()[j / 2], j % 2);
        v.set(
            i,
            j,
            effectCovariance(all, truth, i, j)
                + (unit[i / 2] == unit[j / 2]
                    ? truth.sigma()[layout.perOccasion() ? s / size : 0][s % size * size + t % size]
                    : 0));
      }
    }
    return v;
  }

  private static double effectCovariance(Sample all, Truth truth, int i, int j) {
    double sum = 0;
    for (int t = 0; t < all.terms().size(); t++) {
      RandomTerm term = all.terms().get(t);
      int width = term.z().length;
      for (int k = 0; term.level()[i / 2] == term.level()[j / 2] && k < width * width; k++) {
        int row = Truth.equation(all, i % 2, i / 2) * width + k / width;
        int column = Truth.equation(all, j % 2, j / 2) * width + k % width;
        sum +=
            term.z()[k / width][i / 2]
                * term.z()[k % width][j / 2]
                * truth.delta()[t][row * Truth.order(truth.delta()[t]) + column];
      }
    }
    return sum;
  }

  private static SimpleMatrix design(Sample all) {
    SimpleMatrix a = new SimpleMatrix(2 * all.rows(), all.layout().coefficients());
    for (int i = 0; i < a.getNumRows(); i++) {
      for (int c = 0; c < all.x().length; c++) {
        a.set(i, all.x().length * Truth.equation(all, i % 2, i / 2) + c, all.x()[c][i / 2]);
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
