package dev.canvass.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.canvass.Response;
import dev.canvass.SurveyFit;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.support.Simulation;
import dev.canvass.support.Stochastic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class BoxCoxTest {
  private final Simulation simulation =
      new Simulation(
          design -> {
            design.responses = 1;
            design.occasions = 1;
            design.fixed = "x";
            design.sampledClusters = 50;
            design.sampledUnits = 10;
          });

  private SurveyFit fit(double lambda, double unit) {
    double[][] y =
        Simulation.map(
            simulation.values(1),
            t -> unit * (lambda == 0 ? Math.exp(t / 3) : Math.pow(t + 6, 1 / lambda)));
    Response response = lambda > 0 ? Response.boxCox() : Response.boxCox().bounds(0, 1000 * unit);
    return simulation.survey(simulation.sample(y)).response("y1", response).fit();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-0.5, 0, 0.5, 1})
  void recoversAKnownLambda(double lambda) {
    SurveyFit fit = fit(lambda, 1);
    Summary posterior = Summary.of("", fit.draws("lambda[y1]"));
    assertThat(fit.converged()).as(fit.verdict()).isTrue();
    assertThat(posterior.sd()).isLessThan(0.2);
    Stochastic.assertNear("lambda", posterior.mean(), lambda, posterior.sd());
  }

  @Test
  void theResponsesUnitDoesNotBiasLambda() {
    Summary small = Summary.of("", fit(0.5, 1e-6).draws("lambda[y1]"));
    Summary large = Summary.of("", fit(0.5, 1e6).draws("lambda[y1]"));
    Stochastic.assertNear(
        "lambda", small.mean(), large.mean(), Math.hypot(small.mcseMean(), large.mcseMean()));
  }
}
