package dev.canvass.check.prediction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.input.InputException;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.response.Transformation;
import dev.canvass.model.sample.Sample;
import dev.canvass.model.term.Structure;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.Components;
import dev.canvass.support.DenseModel;
import dev.canvass.support.DenseStructure;
import dev.canvass.support.Simulation;
import dev.canvass.support.SmallMap;
import dev.canvass.support.Stochastic;
import dev.canvass.support.Truth;
import java.util.Arrays;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Areas left out by reweighting exact draws at known variances, against the dense conditional
 * distribution of each given the others.
 */
final class DeletedAreasTest {
  private static final int DRAWS = 8000;
  private static final double NEARLY_FLAT = 1e5;
  private static final ResponseSettings DIRECT =
      ResponseSettings.of(new Transformation.Identity()).withError(new SamplingError("se", false));

  static Stream<Arguments> models() {
    return Stream.of(
        Arguments.of("cbind(y1, y2) ~ x + (1 | area:year)", Map.of()),
        Arguments.of(
            "cbind(y1, y2) ~ x + (1 | area:year)",
            Map.of("area:year", Structure.Dependence.SPATIAL)),
        Arguments.of("y1 ~ x + (1 | area)", Map.of("area", Structure.Dependence.SPATIAL)),
        Arguments.of("y1 ~ 1 + (1 | year)", Map.of("year", Structure.Dependence.RANDOM_WALK)),
        Arguments.of(
            "cbind(y1, y2) ~ x + (1 | area:year)", Map.of("area:year", Structure.Dependence.AR1)),
        Arguments.of(
            "y1 ~ x + (1 | area) + (1 | area:year)",
            Map.of("area:year", Structure.Dependence.RANDOM_WALK)));
  }

  @ParameterizedTest
  @MethodSource("models")
  void matchTheDenseConditional(String formula, Map<String, Structure.Dependence> structures) {
    RandomGenerator random = Simulation.random(3);
    Sample shape =
        SmallMap.structure(
            formula,
            structures,
            formula.contains("(1 | year)")
                ? ResponseSettings.of(new Transformation.Identity())
                : DIRECT);
    Truth truth = Truth.typical(shape, random);
    double[][] y = truth.latent(shape, random);
    for (int r = 0; r < y.length; r++) {
      int response = r;
      Arrays.setAll(y[r], row -> shape.isObserved(response, row) ? y[response][row] : Double.NaN);
    }
    Sample sample = shape.withValues(y);
    DenseModel dense =
        new DenseModel(sample, truth.delta(), truth.rho(), truth.sigma(), NEARLY_FLAT);
    Posterior exact = exactDraws(sample, truth, dense, random);
    double[][] logLikelihood = UnitDraws.of(exact, 1, share -> {}).logLikelihood();
    LeaveOneOut left =
        LeaveOneOut.of(
            exact,
            (part, index) -> {
              throw new InputException("There are no refits here.");
            },
            1,
            share -> {});

    // A precise value also tells of its area's other rows, whose predictors stay as they were
    // drawn.
    assertThat(left.units())
        .filteredOn(unit -> unit.isUnreliable(DRAWS))
        .hasSizeLessThanOrEqualTo(sample.rows() / 10);

    SimpleMatrix precision = dense.marginal.invert();
    SimpleMatrix scores = precision.mult(dense.y);
    for (int row = 0; row < sample.rows(); row++) {
      int own = row;
      int[] items =
          IntStream.range(0, dense.items.size())
              .filter(i -> dense.items.get(i)[1] == own)
              .toArray();
      SimpleMatrix covariance =
          DenseStructure.matrix(items.length, (a, b) -> precision.get(items[a], items[b])).invert();
      SimpleMatrix gap =
          covariance.mult(
              new SimpleMatrix(Arrays.stream(items).mapToDouble(scores::get).toArray()));
      double logDensity =
          -0.5 * (Math.log(covariance.determinant()) + gap.dot(covariance.solve(gap)))
              - items.length * Normal.LOG_ROOT_TWO_PI;
      double[] ratios =
          Arrays.stream(logLikelihood[row]).map(log -> Math.exp(logDensity - log)).toArray();
      DeletedUnit unit = left.units().get(row);
      if (unit.isUnreliable(DRAWS)) {
        continue;
      }
      Stochastic.assertNear(
          "row " + row, unit.logCpo(), logDensity, Moments.sd(ratios) / Math.sqrt(DRAWS));
      // The draws' own means vary by less than the predictive sd, and the weights cost some of
      // them.
      double error = Math.sqrt(Vectors.dot(ratios, ratios, DRAWS)) / DRAWS;
      for (int a = 0; a < items.length; a++) {
        double sd = Math.sqrt(covariance.get(a, a));
        Stochastic.assertNear(
            "predictor of row " + row,
            unit.predictor()[a],
            dense.y.get(items[a]) - gap.get(a),
            sd * error);
        Stochastic.assertNear("sd of row " + row, unit.sd()[a], sd, sd * error);
      }
    }
  }

  private static Posterior exactDraws(
      Sample sample, Truth truth, DenseModel dense, RandomGenerator random) {
    DrawLayout places = Components.drawLayout(sample);
    SimpleMatrix mean = dense.mean();
    SimpleMatrix root = DenseStructure.root(dense.covariance());
    int coefficients = truth.beta().length;
    double[][] draws = new double[DRAWS][];
    for (int draw = 0; draw < DRAWS; draw++) {
      double[] x =
          mean.plus(
                  root.mult(
                      new SimpleMatrix(
                          DoubleStream.generate(random::nextGaussian)
                              .limit(mean.getNumRows())
                              .toArray())))
              .getDDRM()
              .getData();
      draws[draw] = Arrays.copyOf(truth.parameters(), places.parameters() + places.extras());
      System.arraycopy(x, 0, draws[draw], 0, coefficients);
      System.arraycopy(x, coefficients, draws[draw], places.parameters(), places.extras());
    }
    return new Posterior(
        sample, places, (chain, draw, place) -> draws[draw][place], 1, DRAWS, 1, 0);
  }
}
