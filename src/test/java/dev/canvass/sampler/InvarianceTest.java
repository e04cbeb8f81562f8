package dev.canvass.sampler;

import dev.canvass.Frame;
import dev.canvass.Statistic;
import dev.canvass.Survey;
import dev.canvass.SurveyFit;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.support.Columns;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Changes of the data's form, which must change nothing beyond Monte Carlo error. */
final class InvarianceTest {
  private static final Simulation SIMULATION =
      new Simulation(
          design -> {
            design.fixed = "x + group";
            design.random = "x";
            design.occasions = 1;
            design.missing = true;
          });
  private static final Columns SAMPLE = SIMULATION.sample(SIMULATION.values(1));
  private static final SurveyFit REFERENCE = survey(SAMPLE, SIMULATION.census).seed(2).fit();

  private static Survey survey(Columns sample, Columns census) {
    return SIMULATION
        .survey(sample)
        .population(Frame.census(census.data()))
        .estimate(Statistic.quantile(0.25).by("group"));
  }

  private static Columns scaled(Columns columns, String name, double factor) {
    return columns.with(name, row -> factor * columns.number(name, row));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-9, 1e9})
  void rescalingAResponseRescalesItsEstimates(double factor) {
    Stochastic.assertSame(
        REFERENCE,
        survey(scaled(SAMPLE, "y1", factor), SIMULATION.census).fit(),
        estimate -> estimate.response().equals("y1") ? factor : 1);
  }

  @Test
  void shufflingRowsChangesNothing() {
    Stochastic.assertSame(
        REFERENCE, survey(SAMPLE.shuffled(1), SIMULATION.census.shuffled(2)).fit(), estimate -> 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 1e8})
  void rescalingACovariateRescalesItsCoefficientAlone(double factor) {
    SurveyFit fit =
        survey(scaled(SAMPLE, "x", factor), scaled(SIMULATION.census, "x", factor)).fit();
    Stochastic.assertSame(REFERENCE, fit, estimate -> 1);
    Summary before = Summary.of("", REFERENCE.draws("beta[y1:1,x]"));
    Summary after = Summary.of("", fit.draws("beta[y1:1,x]"));
    Stochastic.assertNear(
        "slope",
        factor * after.mean(),
        before.mean(),
        Math.hypot(before.mcseMean(), factor * after.mcseMean()));
  }

  @Test
  void theCentredSchemeHasTheSamePosterior() {
    Stochastic.assertSame(
        REFERENCE, survey(SAMPLE, SIMULATION.census).centred(true).fit(), estimate -> 1);
  }
}
