package dev.canvass.survey;

import dev.canvass.gibbs.Update;
import dev.canvass.math.Variates;
import dev.canvass.math.Vectors;
import java.util.random.RandomGenerator;

/**
 * A random-walk Metropolis step for one response's Box-Cox lambda, under a uniform prior. The
 * likelihood is that of the residuals alone, because the {@link Transformation.BoxCox centred
 * transformation} has a Jacobian of 1 over the sample.
 */
record LambdaUpdate(int response) implements Update<ChainState> {
  @Override
  public void apply(ChainState state, RandomGenerator random) {
    ResponseScale scale = state.model.sample.scales().get(response);
    double current = state.responses.lambda(response);
    double proposal = current + step(state, scale.boxCox().centre()) * random.nextGaussian();
    if (proposal < scale.leastLambda() || proposal > ResponseScale.LARGEST_LAMBDA) {
      return;
    }
    double before = logLikelihood(state);
    state.responses.setLambda(response, proposal);
    if (Variates.accept(logLikelihood(state) - before, random)) {
      state.responsesChanged();
    } else {
      state.responses.setLambda(response, current);
    }
  }

  /** 2.4 conditional sds, taking dg/dlambda as its value at 0: the step must not involve lambda. */
  private double step(ChainState state, double centre) {
    double information = 1;
    for (int g = 0; g < state.model.patterns.length; g++) {
      Pattern pattern = state.model.patterns[g];
      for (int item = 0; item < pattern.items; item++) {
        if (state.model.layout.responseOf(pattern.slot[item]) == response) {
          double sum = 0;
          for (double logRatio : state.responses.logRatios[g][item]) {
            double slope = 0.5 * centre * logRatio * logRatio;
            sum += slope * slope;
          }
          information += state.precisions[g][item * pattern.items + item] * sum;
        }
      }
    }
    return 2.4 / Math.sqrt(information);
  }

  private static double logLikelihood(ChainState state) {
    state.unitResiduals.compute(state);
    double sum = 0;
    for (int g = 0; g < state.model.patterns.length; g++) {
      double[][] residuals = state.unitResiduals.of(g);
      for (int item = 0; item < residuals.length; item++) {
        for (int other = 0; other < residuals.length; other++) {
          sum +=
              state.precisions[g][item * residuals.length + other]
                  * Vectors.dot(residuals[item], residuals[other], residuals[item].length);
        }
      }
    }
    return -0.5 * sum;
  }
}
