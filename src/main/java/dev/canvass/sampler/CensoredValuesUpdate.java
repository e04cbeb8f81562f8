package dev.canvass.sampler;

import dev.canvass.gibbs.Update;
import dev.canvass.numerics.math.Variates;
import dev.canvass.sampler.products.WorkingResponses;
import java.util.random.RandomGenerator;

/**
 * The latent value behind each censored or rounded one, given all else. With the unit's precision
 * P, its residual e_a is normal with precision P_aa and mean e_a - (P e)_a / P_aa, truncated to the
 * value's interval.
 */
final class CensoredValuesUpdate implements Update<ChainState> {
  @Override
  public void apply(ChainState state, RandomGenerator random) {
    for (int g = 0; g < state.model.normalPatterns; g++) {
      if (state.model.patterns[g].changes) {
        double[][] residuals = state.unitResiduals.compute(g);
        for (int item = 0; item < residuals.length; item++) {
          drawItem(state, g, item, residuals, random);
        }
      }
    }
  }

  /** The residuals are standardised by the spread, which leaves P that of Sigma. */
  private static void drawItem(
      ChainState state, int g, int item, double[][] residuals, RandomGenerator random) {
    WorkingResponses.Intervals intervals = state.responses.intervals(g, item);
    double[] values = state.responses.edit(g)[item];
    double[] roots = state.spread.roots(g)[state.model.patterns[g].pattern.wave[item]];
    double[] precision = state.precisions.of(g)[item];
    double variance = 1 / precision[item];
    double plainSd = Math.sqrt(variance);
    for (int unit = 0; unit < values.length; unit++) {
      if (intervals.isLatent(unit)) {
        double excess = 0;
        for (int other = 0; other < precision.length; other++) {
          excess += variance * precision[other] * residuals[other][unit];
        }
        double mean = values[unit] - excess / roots[unit];
        double sd = plainSd / roots[unit];
        double value =
            mean
                + sd
                    * Variates.truncatedNormal(
                        (intervals.from()[unit] - mean) / sd,
                        (intervals.to()[unit] - mean) / sd,
                        random);
        residuals[item][unit] += (value - values[unit]) * roots[unit];
        values[unit] = value;
      }
    }
  }
}
