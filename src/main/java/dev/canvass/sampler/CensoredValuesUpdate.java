package dev.canvass.sampler;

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
    for (int g = 0; g < state.model.patterns.length; g++) {
      if (state.model.patterns[g].changes) {
        double[][] residuals = state.unitResiduals.compute(g);
        for (int item = 0; item < residuals.length; item++) {
          drawItem(state, g, item, residuals, random);
        }
      }
    }
  }

  private static void drawItem(
      ChainState state, int g, int item, double[][] residuals, RandomGenerator random) {
    byte[] censoring = state.model.patterns[g].censoring[item];
    double[] values = state.responses.edit(g)[item];
    double[] bounds = state.responses.observed(g)[item];
    double[] precision = state.precisions.of(g)[item];
    double variance = 1 / precision[item];
    double sd = Math.sqrt(variance);
    for (int unit = 0; unit < values.length; unit++) {
      int side = censoring[unit];
      if (side != 0) {
        double mean = values[unit];
        for (int other = 0; other < precision.length; other++) {
          mean -= variance * precision[other] * residuals[other][unit];
        }
        double edge = side * (bounds[unit] - mean) / sd;
        double value =
            mean + side * sd * Variates.truncatedNormal(edge, Double.POSITIVE_INFINITY, random);
        residuals[item][unit] += value - values[unit];
        values[unit] = value;
      }
    }
  }
}
