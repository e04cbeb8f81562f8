package dev.canvass.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.canvass.Multilevel;
import dev.canvass.Multilevel.Method;
import dev.canvass.MultilevelFit;
import dev.canvass.Predictions;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.validation.VaryingCoefficients;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits must not depend on order, units or origins, and must be right at extremes. */
class HardFitsTest {
  private static final String FORMULA =
      "y ~ x + w + (x | school) + (1 | school:room) + (1 | rater)";

  @ParameterizedTest
  @CsvSource({"ML, 1", "REML, 1", "ML, 5", "REML, 6", "BAYES_MODAL, 5"})
  void orderUnitsAndOriginsChangeNothing(Method method, int seed) {
    Columns data = Pupils.draw(seed);
    MultilevelFit fit = fit(FORMULA, data, method);
    assertSame(fit, fit(FORMULA, data.shuffled(1), method), 1);
    assertSame(
        fit, fit("y ~ (1 | rater) + w + (1 | school:room) + x + (x | school)", data, method), 1);
    assertSame(fit, fit(FORMULA, data.with("x", row -> data.number("x", row) + 1e6), method), 1);
    assertSame(fit, fit(FORMULA, data.with("y", row -> data.number("y", row) + 1e8), method), 1);
    for (double scale : new double[] {1e8, 1e-8}) {
      MultilevelFit scaled =
          fit(FORMULA, data.with("x", row -> scale * data.number("x", row)), method);
      assertSame(fit, scaled, scale);
      // The restricted likelihood holds log |X' V^-1 X|, which has X's units.
      assertThat(scaled.logLikelihood() + (method == Method.REML ? Math.log(scale) : 0))
          .isCloseTo(fit.logLikelihood(), within(1e-6));
    }
  }

  /** In a balanced one-way design REML is the analysis of variance. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 100, 10_000})
  void hugeVarianceRatiosMatchTheAnalysisOfVariance(double sd) {
    int groups = 40;
    int size = 6;
    Columns data = new VaryingCoefficients(groups, size, 1, sd, 0).draw(Simulation.random(1));
    double[][] y = new double[groups][size];
    IntStream.range(0, data.rows())
        .forEach(row -> y[row / size][row % size] = data.number("y", row));
    double within = Arrays.stream(y).mapToDouble(StatUtils::variance).average().orElseThrow();
    double between = StatUtils.variance(Arrays.stream(y).mapToDouble(StatUtils::mean).toArray());
    MultilevelFit fit = fit("y ~ 1 + (1 | group)", data, Method.REML);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.residualVariance().estimate()).isCloseTo(within, withinPercentage(1e-3));
    assertThat(fit.randomTerms().get(0).covariance()[0][0])
        .isCloseTo(between - within / size, withinPercentage(1e-2));
  }

  /** The slope is 1 within groups and -3 between them, so the likelihood has two modes. */
  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.2, 0.3, 0.5})
  void findsTheBetterOfTwoDistantModes(double noise) {
    RandomGenerator random = Simulation.random(2);
    List<List<Object>> rows = new ArrayList<>();
    for (int row = 0; row < 60; row++) {
      int group = row / 3;
      double step = 0.3 * random.nextGaussian();
      rows.add(
          List.of(group, group + step, -3 * group + step + noise * 0.3 * random.nextGaussian()));
    }
    Columns data = Columns.of(List.of("group", "x", "y"), rows);
    String formula = "y ~ x + (1 | group)";
    MixedDesign design = DenseModel.frame(formula, "1", data).design();
    double best = Double.NEGATIVE_INFINITY;
    for (double ratio = 1e-3; ratio < 1e8; ratio *= 1.5) {
      DenseModel unit = new DenseModel(design, List.of(SimpleMatrix.diag(ratio)), new double[1]);
      double squares = unit.residual.dot(unit.inverse.mult(unit.residual));
      best =
          Math.max(
              best, unit.logLikelihood(false) + squares / 2 - 30 * (1 + Math.log(squares / 60)));
    }
    assertThat(fit(formula, data, Method.ML).logLikelihood()).isBetween(best - 1e-6, best + 0.5);
  }

  @Test
  void withoutFixedEffectsRemlIsMl() {
    Columns data = Pupils.draw(1);
    MultilevelFit fit = fit("y ~ 0 + (x | school) + (1 | rater)", data, Method.REML);
    assertThat(fit.fixedEffects()).isEmpty();
    assertThat(fit.logLikelihood())
        .isCloseTo(
            fit("y ~ 0 + (x | school) + (1 | rater)", data, Method.ML).logLikelihood(),
            within(1e-8));
    assertThat(fit.predict(data.data(), Predictions.Rule.PRIOR, 0.9).rows())
        .allMatch(row -> row.location() == 0 && row.insideHull());
  }

  private static MultilevelFit fit(String formula, Columns data, Method method) {
    return Multilevel.of(formula, data.data()).method(method).fit();
  }

  private static void assertSame(MultilevelFit expected, MultilevelFit actual, double scale) {
    assertThat(actual.converged()).isTrue();
    assertThat(actual.singular()).isEqualTo(expected.singular());
    assertThat(invariants(actual, scale)).containsExactly(invariants(expected, 1), within(1e-5));
  }

  /** What does not depend on the origins of x and y. */
  private static double[] invariants(MultilevelFit fit, double scale) {
    MultilevelFit.Coefficient slope =
        fit.fixedEffects().stream()
            .filter(each -> each.name().equals("x"))
            .findFirst()
            .orElseThrow();
    List<MultilevelFit.RandomTerm> terms = fit.randomTerms();
    return new double[] {
      slope.estimate() * scale,
      slope.standardError() * scale,
      fit.residualVariance().estimate(),
      terms.get(0).covariance()[0][0],
      terms.get(1).covariance()[1][1] * scale * scale,
      terms.get(2).covariance()[0][0]
    };
  }
}
