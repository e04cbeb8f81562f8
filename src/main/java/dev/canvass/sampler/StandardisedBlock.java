package dev.canvass.sampler;

import dev.canvass.sampler.gaussian.BlockVector;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * The coefficients and effects as standardised values under the Gaussian block. If a step of the
 * hyperparameters keeps those values, the families' likelihood stays nearly as far from its
 * approximation, and only the change in that remainder is left to decide on.
 */
final class StandardisedBlock {
  static final Function<ChainState, StandardisedBlock> OF_CHAIN = StandardisedBlock::new;

  private final ChainState state;
  private final BlockVector standardised;
  private final BlockVector mean;
  private final BlockVector moved;

  private StandardisedBlock(ChainState state) {
    this.state = state;
    this.standardised = new BlockVector(state.model.products);
    this.mean = standardised.zeros();
    this.moved = standardised.zeros();
  }

  /** Takes the chain's coefficients and effects. */
  void hold(RandomGenerator random) {
    state.block.integrateEffects();
    state.block.mean(mean);
    standardised.set(state.families.read());
    standardised.addScaled(-1, mean);
    state.block.uncolour(standardised, random);
  }

  /** Takes a fresh draw in their place. */
  void draw(RandomGenerator random) {
    standardised.setNoise(random);
  }

  /**
   * Proposes the coefficients and effects that have these values under the present block, and
   * returns the families' remainder there.
   */
  double propose() {
    state.block.integrateEffects();
    state.block.mean(mean);
    moved.set(standardised);
    state.block.colour(moved);
    moved.addScaled(1, mean);
    return state.families.remainderAt(moved);
  }

  void accept() {
    state.families.accept(moved);
  }
}
