package dev.canvass.sampler;

import dev.canvass.gibbs.Update;
import dev.canvass.numerics.math.Variates;
import dev.canvass.sampler.products.CoefficientBasis;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * The sds of the means' ridges, with the coefficients and effects {@link RidgeIntegral integrated
 * out}. In a Gaussian model those are then drawn afresh. Otherwise the move is a proposal, which
 * they follow as a {@link StandardisedBlock}.
 */
final class ShrinkageUpdate implements Update<ChainState> {
  private static final Function<ChainState, RidgeIntegral> INTEGRAL = ShrinkageUpdate::integral;

  @Override
  public void apply(ChainState state, RandomGenerator random) {
    RidgeIntegral integral = state.own(INTEGRAL);
    state.block.integrateEffects();
    if (state.layout().isGaussian()) {
      integral.move(state.block.precisionRoot(), state.block.whitenedMean(), random);
      state.block.draw(random, state.coefficients, state.effects);
      return;
    }
    StandardisedBlock values = state.own(StandardisedBlock.OF_CHAIN);
    double remainder = state.families.remainder();
    values.hold(random);
    integral.move(state.block.precisionRoot(), state.block.whitenedMean(), random);
    if (Variates.accept(values.propose() - remainder, random)) {
      values.accept();
    } else {
      integral.undo();
    }
  }

  private static RidgeIntegral integral(ChainState state) {
    CoefficientBasis basis = state.model.basis;
    return new RidgeIntegral(
        Ridges.ofMeans(state), basis::map, basis::origin, state.model.sample.rows());
  }
}
