package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.numerics.diagnostics.Convergence;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.spec.SamplerSettings;
import dev.canvass.spec.Specification;
import dev.canvass.support.Columns;
import dev.canvass.support.CountSurvey;
import dev.canvass.support.Fits;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import dev.canvass.support.TwoTerms;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Without thinning, the variance of every normal term has an effective size of a tenth of the
 * sweeps or more.
 */
final class MixingTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0, 1",
    "1, 0, 1",
    "0, 1, 1",
    "0, 1, 0.01",
    "1, 0, 0.01",
    "1, 1, 0.01",
    "1, 0.02, 0.001"
  })
  void nestedAndCrossedTermsMixNearZeroAndWhenPinnedDown(double aSd, double bSd, double unitSd) {
    assertMixes(
        Survey.of("y ~ 1 + (1 | a/b)", TwoTerms.nested(40, 4, 5, aSd, bSd, unitSd).data())
            .thin(1)
            .fit());
    assertMixes(
        Survey.of(
                "y ~ 1 + (1 | a) + (1 | b)", TwoTerms.crossed(60, 25, 800, aSd, bSd, unitSd).data())
            .thin(1)
            .fit());
  }

  /** A dense matrix of these levels would take a gigabyte, and a minute to factorise. */
  @Test
  void tenThousandLevelsNestedInAThousandRecoverTheirVariances() {
    SurveyFit fit =
        Survey.of("y ~ 1 + (1 | a/b)", TwoTerms.nested(1000, 10, 3, 2, 1, 1.5).data())
            .chains(2)
            .warmup(50)
            .draws(200)
            .thin(1)
            .fit();
    Map.of("Delta[a,y,y]", 4.0, "Delta[b:a,y,y]", 1.0, "Sigma[y,y]", 2.25)
        .forEach(
            (name, truth) -> {
              Summary summary = Summary.of(name, fit.draws(name));
              assertThat(summary.sd()).isLessThan(0.06 * truth);
              Stochastic.assertNear(name, summary.mean(), truth, summary.sd());
            });
  }

  /** Steps given the coefficients or the effects would leave the sds near zero far slower. */
  @Test
  void idleRidgesAndASpreadMixWithoutThinning() {
    RandomGenerator random = Simulation.random(1);
    List<List<Object>> rows = new ArrayList<>();
    for (int row = 0; row < 600; row++) {
      double[] x = random.doubles(4, -1, 1).toArray();
      rows.add(
          List.of(
              "g" + row / 15,
              x[0],
              x[1],
              x[2],
              x[3],
              x[0] + Math.exp(x[0] / 2) * random.nextGaussian()));
    }
    SurveyFit fit =
        Survey.of(
                "y ~ a + ridge(b * c) + ridge(d + a:d) + (1 | g) + (0 + a | g)",
                Columns.of(List.of("g", "a", "b", "c", "d", "y"), rows).data())
            .spread("~ a + ridge(b + c + d)")
            .chains(2)
            .warmup(50)
            .draws(800)
            .thin(1)
            .fit();
    assertMixes(fit);
  }

  static Stream<Named<CountSurvey>> hardShapes() {
    return CountSurvey.hard().entrySet().stream()
        .map(shape -> Named.of(shape.getKey(), shape.getValue()));
  }

  /** A twenty-fifth of the sweeps. */
  @ParameterizedTest
  @MethodSource("hardShapes")
  void discreteResponsesMixAndRecoverTheirSlope(CountSurvey shape) {
    Specification specification =
        shape
            .settings(shape.draw(1))
            .with(SamplerSettings::warmup, 100)
            .with(SamplerSettings::thin, 1);
    List<Summary> parameters = Fits.run(specification).parameters();
    assertThat(parameters)
        .allSatisfy(each -> assertThat(each.essBulk()).as(each.variable()).isGreaterThan(160));
    Stochastic.assertNear("slope", parameters.get(1).mean(), 0.5, parameters.get(1).sd());
  }

  private static void assertMixes(SurveyFit fit) {
    for (String name : fit.parameters()) {
      assertThat(Convergence.bulkEss(fit.draws(name))).as(name).isGreaterThan(400);
    }
  }
}
