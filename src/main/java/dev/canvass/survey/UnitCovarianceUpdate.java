package dev.canvass.survey;

import dev.canvass.gibbs.Update;
import java.util.random.RandomGenerator;

/** Each Sigma given its units' residuals: Nandram's (3.10), on the transformed scale. */
final class UnitCovarianceUpdate implements Update<ChainState> {
  @Override
  public void apply(ChainState state, RandomGenerator random) {
    for (int block = 0; block < state.sigma.length; block++) {
      CovarianceParameter sigma = state.sigma[block];
      double[] scatter =
          state.residualScatter.draw(block, sigma.current(), state.effects.moments(), random);
      if (!sigma.update(scatter, state.units(block), random)) {
        throw ChainState.singular("Sigma");
      }
      state.sigmaChanged(block);
    }
  }
}
