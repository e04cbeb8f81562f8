package dev.canvass.survey;

import dev.canvass.gibbs.Update;
import dev.canvass.math.Variates;
import java.util.random.RandomGenerator;

/**
 * The latent value behind each censored one, given all else. Its residual e_a is normal with
 * precision P_aa and mean e_a - (P e)_a / P_aa, truncated to the far side of the bound.
 */
final class CensoredValuesUpdate implements Update<ChainState> {
  @Override
  public void apply(ChainState state, RandomGenerator random) {
    state.unitResiduals.compute(state);
    for (int g = 0; g < state.model.patterns.length; g++) {
      Pattern pattern = state.model.patterns[g];
      for (int item = 0; pattern.changes && item < pattern.items; item++) {
        drawItem(state, g, item, random);
      }
    }
    state.responsesChanged();
  }

  private static void drawItem(ChainState state, int g, int item, RandomGenerator random) {
    Pattern pattern = state.model.patterns[g];
    double[][] residuals = state.unitResiduals.of(g);
    double[] values = state.responses.values[g][item];
    double[] precision = state.precisions[g];
    double variance = 1 / precision[item * pattern.items + item];
    double sd = Math.sqrt(variance);
    for (int unit = 0; unit < pattern.units; unit++) {
      int side = pattern.censoring[item][unit];
      if (side != 0) {
        double mean = values[unit];
        for (int other = 0; other < pattern.items; other++) {
          mean -= variance * precision[item * pattern.items + other] * residuals[other][unit];
        }
        double edge = side * (state.responses.observed[g][item][unit] - mean) / sd;
        double value =
            mean + side * sd * Variates.truncatedNormal(edge, Double.POSITIVE_INFINITY, random);
        residuals[item][unit] += value - values[unit];
        values[unit] = value;
      }
    }
  }
}
