package dev.canvass.sampler;

import dev.canvass.gibbs.Update;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.covariance.CovarianceParameter;
import java.util.random.RandomGenerator;

/**
 * The move (Sigma, v) -> (c Sigma, v / c), which changes no unit's variance. Large levels pin that
 * product down, so neither moves far alone. The K variances' prior and Jacobian make c gamma(K a, a
 * sum 1 / v). That is the proposal, and the prior and Jacobian of each Sigma decide on it.
 */
final class SpreadScaleUpdate implements Update<ChainState> {
  @Override
  public void apply(ChainState state, RandomGenerator random) {
    double shape = state.spread.shape();
    double[] variances = state.spread.variances();
    double rate = 0;
    for (double variance : variances) {
      rate += shape / variance;
    }
    double factor = Variates.gamma(variances.length * shape, random) / rate;
    double logRatio = 0;
    for (CovarianceParameter sigma : state.sigma) {
      logRatio += sigma.proposeMultiple(factor);
    }
    if (Variates.accept(logRatio, random)) {
      for (CovarianceParameter sigma : state.sigma) {
        sigma.acceptProposal();
      }
      Vectors.scale(state.spread.editVariances(), 1 / factor, variances.length);
    }
  }
}
