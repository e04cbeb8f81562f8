package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.canvass.Multilevel;
import dev.canvass.Response;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.formula.Formula;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Groups of coefficients with a sampled prior variance, against quadrature over their sd. */
final class RidgeTest {
  private static final int ROWS = 60;
  private static final int CLUSTERS = 10;
  private static final List<String> SHRUNKEN = List.of("a", "b", "c", "d");
  private static final double SIGMA = 0.8;
  private static final double DELTA = 0.3;

  private final Columns data = data();

  private static Columns data() {
    RandomGenerator random = new Random(1);
    List<List<Object>> rows = new ArrayList<>();
    for (int row = 0; row < ROWS; row++) {
      double[] x = random.doubles(4, -1, 1).toArray();
      double y = 5 + 0.5 * x[0] - 0.4 * x[1] + random.nextGaussian();
      rows.add(List.of("g" + row % CLUSTERS, x[0], 100 + 20 * x[1], x[2], x[3], y, y > 5 ? 1 : 0));
    }
    return Columns.of(List.of("g", "a", "b", "c", "d", "y", "yes"), rows);
  }

  /**
   * With Sigma and Delta known, y is normal given the ridge's sd. A huge variance stands for the
   * flat intercept.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void hasThePosteriorOfTheDenseModel(boolean centred) {
    Survey survey =
        Survey.of("y ~ ridge(a + b + c + d) + (1 | g)", data.data())
            .centred(centred)
            .replace("Sigma", (state, random) -> state.setUnitCovariance(0, new double[] {SIGMA}))
            .replace("Delta", (state, random) -> state.setClusterCovariance(new double[] {DELTA}));
    if (!centred) {
      survey
          .replace("expansion", (state, random) -> {})
          .replace("integrated", (state, random) -> {});
    }
    SurveyFit fit = survey.draws(2000).fit();
    SimpleMatrix y = new SimpleMatrix(column("y"));
    double[] variances =
        SHRUNKEN.stream()
            .mapToDouble(name -> Moments.variance(column("y")) / Moments.variance(column(name)))
            .toArray();
    double total = 0;
    double logSd = 0;
    double slope = 0;
    for (double t = -12; t < 4; t += 0.1) {
      double squared = Math.exp(2 * t);
      SimpleMatrix v = new SimpleMatrix(ROWS, ROWS);
      for (int i = 0; i < ROWS * ROWS; i++) {
        v.set(
            i,
            1e4
                + (i / ROWS % CLUSTERS == i % CLUSTERS ? DELTA : 0)
                + (i / ROWS == i % ROWS ? SIGMA : 0));
      }
      for (int c = 0; c < variances.length; c++) {
        SimpleMatrix x = centred(SHRUNKEN.get(c));
        v = v.plus(squared * variances[c], x.mult(x.transpose()));
      }
      SimpleMatrix scores = v.solve(y);
      double weight =
          new TDistribution(null, 2).density(Math.exp(t))
              * Math.exp(t - 0.5 * y.dot(scores))
              / Math.sqrt(v.determinant());
      total += weight;
      logSd += weight * t;
      slope += weight * squared * variances[1] * centred("b").dot(scores);
    }
    assertMean(Simulation.map(fit.draws("ridge_sd[y,1]"), Math::log), logSd / total);
    assertMean(fit.draws("beta[y,b]"), slope / total);
  }

  /**
   * The step given the coefficients is held to the dense model above, so it can serve as a
   * reference.
   */
  @ParameterizedTest
  @ValueSource(strings = {"y", "yes"})
  void theIntegratedStepKeepsThatPosterior(String response) {
    Supplier<Survey> survey =
        () ->
            Survey.of(response + " ~ a + ridge(b + c + d) + (1 | g)", data.data())
                .response(
                    response, response.equals("y") ? Response.identity() : Response.binomial())
                .chains(2)
                .draws(4000)
                .thin(1);
    SurveyFit integrated = survey.get().replace("ridge", (state, random) -> {}).fit();
    SurveyFit conditional = survey.get().replace("integrated", (state, random) -> {}).thin(4).fit();
    for (String name : integrated.parameters()) {
      Summary one = Summary.of(name, Simulation.map(integrated.draws(name), Math::atan));
      Summary other = Summary.of(name, Simulation.map(conditional.draws(name), Math::atan));
      Stochastic.assertNear(
          name, one.mean(), other.mean(), Math.hypot(one.mcseMean(), other.mcseMean()));
    }
  }

  /**
   * With the residuals known, one slope of the log variance and its ridge leave a double integral.
   */
  @Test
  void shrinksTheSlopesOfTheLogVariance() {
    SurveyFit fit =
        Survey.of("y ~ 1 + (1 | g)", data.data())
            .spread("~ ridge(a)")
            .replace(
                "coefficients and effects",
                (state, random) -> {
                  state.setCoefficients(new double[] {5});
                  IntStream.range(0, CLUSTERS)
                      .forEach(level -> state.setEffects(0, level, new double[1]));
                })
            .replace("Sigma", (state, random) -> state.setUnitCovariance(0, new double[] {1}))
            .replace("Delta", (state, random) -> {})
            .replace("expansion", (state, random) -> {})
            .fit();
    double[] y = column("y");
    double[] w = centred("a").divide(Moments.sd(column("a"))).getDDRM().getData();
    double total = 0;
    double logSd = 0;
    for (double t = -14; t < 5; t += 0.1) {
      for (double z = -5; z < 5; z += Math.min(0.1, 0.03 * Math.exp(-t))) {
        double slope = z * Math.exp(t);
        double log =
            Math.abs(slope) > 2
                ? Double.NEGATIVE_INFINITY
                : -0.5
                    * (z * z
                        + IntStream.range(0, ROWS)
                            .mapToDouble(i -> Math.pow(y[i] - 5, 2) * Math.exp(-slope * w[i]))
                            .sum());
        double weight =
            Math.pow(2 + Math.exp(2 * t), -1.5)
                * Math.exp(t + log)
                * Math.min(0.1, 0.03 * Math.exp(-t));
        total += weight;
        logSd += weight * t;
      }
    }
    assertMean(Simulation.map(fit.draws("ridge_sd[(spread),1]"), Math::log), logSd / total);
  }

  @Test
  void aTermThatIsNamedBeforeStaysOutside() {
    assertThat(Formula.parse("y ~ a + ridge(a * b) + ridge(c) + (1 | g)").fixed().ridges())
        .containsExactly(List.of(1, 3), List.of(2));
  }

  @Test
  void isRefusedByNameWhereItCannotServe() {
    assertThatThrownBy(() -> Formula.parse("y ~ a:ridge(b) + (1 | g)"))
        .hasMessageContaining("ridge() can only be added");
    assertThatThrownBy(() -> Formula.parse("y ~ a + (ridge(b) | g)"))
        .hasMessageContaining("ridge() can only be added");
    assertThatThrownBy(() -> Multilevel.of("y ~ ridge(a + b) + (1 | g)", data.data()).fit())
        .hasMessageContaining("ridge()");
  }

  private double[] column(String name) {
    return IntStream.range(0, ROWS).mapToDouble(row -> data.number(name, row)).toArray();
  }

  private SimpleMatrix centred(String name) {
    return new SimpleMatrix(column(name)).minus(Moments.mean(column(name)));
  }

  private static void assertMean(double[][] draws, double expected) {
    Summary summary = Summary.of("", draws);
    Stochastic.assertNear("mean", summary.mean(), expected, summary.mcseMean());
  }
}
