package dev.canvass.sampler;

import dev.canvass.gibbs.Update;
import dev.canvass.model.ResponsePattern;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import java.util.random.RandomGenerator;

/**
 * A random-walk Metropolis step for one response's Box-Cox lambda, under a uniform prior. The
 * likelihood is that of the residuals alone, because the {@link Transformation.BoxCox centred
 * transformation} has a Jacobian of 1 over the exact values. A rounded value adds the stretch of
 * its interval.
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
    if (Variates.accept(logLikelihoodChange(state, proposal), random)) {
      state.responses.setLambda(response, proposal);
    }
  }

  /** 2.4 conditional sds, taking dg/dlambda as its value at 0: the step must not involve lambda. */
  private double step(ChainState state, double centre) {
    double information = 1;
    for (int g = 0; g < state.model.patterns.length; g++) {
      ResponsePattern pattern = state.model.patterns[g].pattern;
      for (int item = 0; item < pattern.items; item++) {
        if (pattern.response[item] == response) {
          double sum = 0;
          for (double logRatio : state.responses.intervals(g, item).logRatios()) {
            double slope = 0.5 * centre * logRatio * logRatio;
            sum += slope * slope;
          }
          information += state.precisions.of(g)[item][item] * sum;
        }
      }
    }
    return 2.4 / Math.sqrt(information);
  }

  /** If the residuals e gain d, the log likelihood gains -d'P(e + d / 2). */
  private double logLikelihoodChange(ChainState state, double lambda) {
    double sum = 0;
    for (int g = 0; g < state.model.normalPatterns; g++) {
      if (!state.model.patterns[g].changes) {
        continue;
      }
      int[] responses = state.model.patterns[g].pattern.response;
      double[][] midway = state.unitResiduals.compute(g);
      double[][] changes = state.unitResiduals.changes[g];
      for (int item = 0; item < responses.length; item++) {
        if (responses[item] == response) {
          sum += state.responses.changeUnder(lambda, g, item, changes[item]);
          Vectors.multiply(
              changes[item],
              changes[item],
              state.spread.roots(g)[state.model.patterns[g].pattern.wave[item]],
              changes[item].length);
          Vectors.addScaled(midway[item], 0.5, changes[item], changes[item].length);
        }
      }
      for (int item = 0; item < responses.length; item++) {
        for (int other = 0; responses[item] == response && other < responses.length; other++) {
          sum -=
              state.precisions.of(g)[item][other]
                  * Vectors.dot(changes[item], midway[other], changes[item].length);
        }
      }
    }
    return sum;
  }
}
