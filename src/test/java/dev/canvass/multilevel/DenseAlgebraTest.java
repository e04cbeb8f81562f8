package dev.canvass.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.canvass.Multilevel;
import dev.canvass.Multilevel.Method;
import dev.canvass.MultilevelFit;
import dev.canvass.MultilevelFit.Coefficient;
import dev.canvass.Predictions;
import dev.canvass.support.Columns;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The block elimination against the textbook formulas, on every kind of structure. */
class DenseAlgebraTest {
  private static final Columns PUPILS = Pupils.draw(1);

  static Stream<Arguments> models() {
    return Stream.of(
            List.of("y ~ x + w + (x | school)", "1"),
            List.of("y ~ x + (x | region) + (x | school) + (1 | school:room)", "1"),
            List.of("y ~ x + (1 | region/school/room)", "x + sex"),
            List.of("y ~ x * sex + (x || school)", "1"),
            List.of("y ~ x + (x + sex | school)", "sex"),
            List.of("y ~ x + (1 | school/room) + (x | rater) + (1 | town)", "1"),
            List.of("y ~ x + (x | school) + (x | rater)", "x"))
        .flatMap(
            model ->
                Stream.of(Method.ML, Method.REML)
                    .map(method -> Arguments.of(model.get(0), model.get(1), method)));
  }

  @ParameterizedTest
  @MethodSource("models")
  void fitIsTheOptimumWithItsStandardErrors(String formula, String variance, Method method) {
    MultilevelFit fit = fit(formula, variance, method);
    DenseModel dense = DenseModel.at(DenseModel.frame(formula, variance, PUPILS).design(), fit);
    boolean restricted = method == Method.REML;
    assertThat(fit.converged()).isTrue();
    assertClose(fit.logLikelihood(), dense.logLikelihood(restricted));
    for (int c = 0; c < dense.beta.getNumRows(); c++) {
      assertClose(fit.fixedEffects().get(c).estimate(), dense.beta.get(c));
      assertClose(
          fit.fixedEffects().get(c).standardError(), Math.sqrt(dense.fixedCovariance.get(c, c)));
    }
    Random random = new Random(1);
    for (int trial = 0; trial < 10; trial++) {
      assertThat(dense.nearby(1e-3, random).logLikelihood(restricted))
          .isLessThan(fit.logLikelihood());
    }
    SimpleMatrix covariance = dense.information(restricted).invert().scale(2);
    int k = 0;
    for (MultilevelFit.RandomTerm term : fit.randomTerms()) {
      SimpleMatrix sigma = new SimpleMatrix(term.covariance());
      for (int i = 0; i < sigma.getNumRows(); i++) {
        for (int j = 0; j <= i; j++, k++) {
          if (sigma.svd().getSingleValue(sigma.getNumRows() - 1) < 1e-12) {
            assertThat(term.standardErrors()[i][j]).isNaN();
          } else {
            assertClose(term.standardErrors()[i][j], Math.sqrt(covariance.get(k, k)));
          }
        }
      }
    }
    for (Coefficient coefficient : fit.logResidualVariance()) {
      assertClose(coefficient.standardError(), Math.sqrt(covariance.get(k, k)));
      k++;
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void predictionsAreTheConditionalDistributions(String formula, String variance, Method method) {
    // Known groups, groups in combinations that never occurred, and new groups at each level.
    Columns fresh =
        PUPILS
            .where(row -> row % 11 == 0)
            .withCell("school", 1, 99)
            .withCell("room", 2, 99)
            .withCell("region", 3, 4)
            .withCell("rater", 4, 99)
            .withCell("rater", 0, 6)
            .withCell("region", 5, 99);
    MultilevelFit fit = fit(formula, variance, method);
    ModelFrame frame = DenseModel.frame(formula, variance, PUPILS);
    DenseModel dense = DenseModel.at(frame.design(), fit);
    int n = PUPILS.rows();
    int p = dense.beta.getNumRows();
    for (Predictions.Rule rule : List.of(Predictions.Rule.MULTILEVEL, Predictions.Rule.PRIOR)) {
      MixedDesign rows = frame.grouped(fresh.table());
      SimpleMatrix x = new SimpleMatrix(rows.fixed()).transpose();
      SimpleMatrix link =
          dense.covariance(rows, dense.design).scale(rule == Predictions.Rule.PRIOR ? 0 : 1);
      SimpleMatrix gain = link.mult(dense.inverse);
      SimpleMatrix mean = x.mult(dense.beta).plus(gain.mult(dense.residual));
      SimpleMatrix m = x.minus(gain.mult(dense.x));
      SimpleMatrix error =
          dense
              .covariance(rows, rows)
              .minus(gain.mult(link.transpose()))
              .plus(m.mult(dense.fixedCovariance).mult(m.transpose()));
      List<Predictions.Row> predicted = fit.predict(fresh.data(), rule, 0.95).rows();
      for (int row = 0; row < fresh.rows(); row++) {
        double total = error.get(row, row) + dense.residualVariances(rows)[row];
        assertClose(predicted.get(row).location(), mean.get(row));
        assertClose(predicted.get(row).scale(), Math.sqrt(total * n / (n - p)));
        assertThat(predicted.get(row).degreesOfFreedom()).isEqualTo(n - p);
      }
    }
  }

  /** Goldstein's regression of r r', with his correction (2) for RIGLS, on V's derivatives. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCycleIsGoldsteinsRegression(boolean restricted) {
    MixedDesign design =
        new WorkingBasis(
                DenseModel.frame(
                        "y ~ x + w + (x | school) + (1 | school:room) + (1 | town)", "1", PUPILS)
                    .design())
            .training();
    Criterion criterion = new Criterion(new BlockTree(design), restricted, Penalty.NONE);
    Criterion.Evaluation start = criterion.at(VarianceParameters.spherical(design, term -> 5));
    DenseModel dense =
        new DenseModel(
            design,
            IntStream.range(0, 3)
                .mapToObj(t -> new SimpleMatrix(start.parameters.gamma(t)).scale(start.variance))
                .toList(),
            new double[] {Math.log(start.variance)});
    SimpleMatrix products = dense.residual.mult(dense.residual.transpose());
    if (restricted) {
      products = products.plus(dense.x.mult(dense.fixedCovariance).mult(dense.x.transpose()));
    }
    SimpleMatrix weighted = dense.inverse.mult(products).mult(dense.inverse);
    SimpleMatrix solution =
        dense
            .information(false)
            .solve(
                new SimpleMatrix(
                    dense.derivatives().stream()
                        .mapToDouble(d -> d.elementMult(weighted).elementSum())
                        .toArray()));
    double variance = start.variance * solution.get(solution.getNumRows() - 1);
    VarianceParameters next =
        new Igls(criterion)
            .cycle(start, Igls.inverseInformation(start).orElseThrow())
            .next()
            .orElseThrow();
    int k = 0;
    for (int term = 0; term < 3; term++) {
      for (int i = 0; i < next.gamma(term).length; i++) {
        for (int j = 0; j <= i; j++) {
          assertClose(variance * next.gamma(term)[i][j], solution.get(k++));
        }
      }
    }
  }

  private static MultilevelFit fit(String formula, String variance, Method method) {
    return Multilevel.of(formula, PUPILS.data()).residualVariance(variance).method(method).fit();
  }

  private static void assertClose(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(1e-8 * (1 + Math.abs(expected))));
  }
}
