package dev.canvass.survey;

import dev.canvass.gibbs.Update;
import dev.canvass.input.InputException;
import java.util.random.RandomGenerator;

/**
 * Delta given the n sampled clusters' effects: Nandram's (3.11), with the scatter taken about theta
 * as its n degrees of freedom require.
 *
 * @param mayCollapse whether the prior puts infinite mass on singular matrices
 */
record ClusterCovarianceUpdate(boolean mayCollapse) implements Update<ChainState> {
  /** An effect whose variance given the others is below this share of its reference is gone. */
  private static final double COLLAPSED = 1e-10;

  @Override
  public void apply(ChainState state, RandomGenerator random) {
    boolean drawn = state.delta.update(state.effects.moments().scatter(), state.clusters(), random);
    if (mayCollapse && (!drawn || hasCollapsed(state.delta.current()))) {
      throw new InputException(
          "Delta has collapsed to a singular matrix. Jeffreys's prior puts infinite mass there, so"
              + " the posterior is improper and no run can converge. Use a proper prior: remove"
              + " cluster = \"jeffreys\" under [prior] to get huang-wand.");
    }
    if (!drawn) {
      throw ChainState.singular("Delta");
    }
  }

  private static boolean hasCollapsed(CovarianceMatrix delta) {
    for (int i = 0; i < delta.dimension(); i++) {
      double scale = delta.referenceScale(i);
      if (!(COLLAPSED * scale * scale * delta.precision(i, i) < 1)) {
        return true;
      }
    }
    return false;
  }
}
