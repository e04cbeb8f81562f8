package dev.canvass.sampler;

import dev.canvass.gibbs.Update;
import dev.canvass.sampler.covariance.CovarianceParameter;
import java.util.random.RandomGenerator;

/** Each Sigma given its units' residuals: Nandram's (3.10), on the transformed scale. */
final class UnitCovarianceUpdate implements Update<ChainState> {
  @Override
  public void apply(ChainState state, RandomGenerator random) {
    for (int block = 0; block < state.sigma.length; block++) {
      CovarianceParameter sigma = state.sigma[block];
      double[] scatter = state.residualScatter.draw(block, sigma.current(), random);
      if (!sigma.update(scatter, state.units(block), random)) {
        throw sigma.singular();
      }
    }
  }
}
