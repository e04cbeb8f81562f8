package dev.canvass.validation;

import dev.canvass.Estimate;
import dev.canvass.Response;
import dev.canvass.Statistic;
import dev.canvass.SurveyFit;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.support.Simulation;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Whether a sampled Box-Cox lambda finds the true one, and whether the intervals then cover. */
public final class BoxCoxCoverage {
  private static final int SAMPLES = 500;
  private static final Simulation SIMULATION =
      new Simulation(
          design -> {
            design.responses = 1;
            design.occasions = 1;
            design.fixed = "x";
            design.units = 40;
            design.sampledUnits = 8;
          });

  private BoxCoxCoverage() {}

  public static void main(String[] arguments) {
    System.out.println(
        "| True lambda | Mean estimate | Its standard error | Coverage: lambda | mean | 90%"
            + " quantile |");
    for (double lambda : new double[] {0, 0.25, 0.5, 1}) {
      List<double[]> outcomes =
          IntStream.range(0, SAMPLES).parallel().mapToObj(index -> outcome(lambda, index)).toList();
      IntFunction<double[]> column = i -> outcomes.stream().mapToDouble(each -> each[i]).toArray();
      System.out.printf(
          "| %s | %.3f | %.3f | %.1f%% | %.1f%% | %.1f%% |%n",
          lambda,
          Moments.mean(column.apply(0)),
          Moments.sd(column.apply(0)) / Math.sqrt(SAMPLES),
          Moments.mean(column.apply(1)),
          Moments.mean(column.apply(2)),
          Moments.mean(column.apply(3)));
    }
  }

  private static double[] outcome(double lambda, int index) {
    double[][] y =
        Simulation.map(
            SIMULATION.values(index + 1L),
            t -> lambda == 0 ? Math.exp(t / 3) : Math.pow(Math.max(t + 7, 0.01), 1 / lambda));
    // Only with an upper bound can lambda go below 0.
    Response response = lambda == 0 ? Response.boxCox().bounds(0, 100) : Response.boxCox();
    SurveyFit fit =
        SIMULATION
            .survey(SIMULATION.sample(y))
            .response("y1", response)
            .estimate(Statistic.quantile(0.9))
            .chains(1)
            .seed(index)
            .threads(1)
            .fit();
    double[] lambdas = Moments.sorted(fit.draws("lambda[y1]")[0]);
    Estimate mean = fit.estimate("mean[y1,1]");
    Estimate quantile = fit.estimate("quantile 0.9[y1,1]");
    return new double[] {
      Moments.mean(lambdas),
      covers(Moments.quantile(lambdas, 0.025), Moments.quantile(lambdas, 0.975), lambda),
      covers(mean.lower(), mean.upper(), Moments.mean(y[0])),
      covers(quantile.lower(), quantile.upper(), Moments.quantile(Moments.sorted(y[0]), 0.9))
    };
  }

  private static double covers(double lower, double upper, double truth) {
    return lower <= truth && truth <= upper ? 100 : 0;
  }
}
