package dev.canvass.sampler;

import dev.canvass.gibbs.Update;
import dev.canvass.input.InputException;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import dev.canvass.sampler.covariance.CovarianceParameter;
import java.util.random.RandomGenerator;

/**
 * A term's Delta given its n sampled levels' effects: Nandram's (3.11), with the scatter taken
 * about theta as its n degrees of freedom require.
 */
record EffectCovarianceUpdate(int term, boolean mayCollapse) implements Update<ChainState> {
  /** An effect whose variance given the others is below this share of its reference is gone. */
  private static final double COLLAPSED = 1e-10;

  @Override
  public void apply(ChainState state, RandomGenerator random) {
    CovarianceParameter delta = state.delta[term];
    int n = state.model.sample.terms().get(term).structure().rank();
    boolean drawn = delta.update(state.moments[term].scatter(), n, random);
    if (mayCollapse && (!drawn || hasCollapsed(delta.current()))) {
      throw new InputException(
          state.layout().qualified("Delta", term)
              + " has collapsed to a singular matrix. Jeffreys's prior puts infinite mass there, so"
              + " the posterior is improper and no run can converge. Use a proper prior: remove"
              + " \"jeffreys\" from the model file to get huang-wand.");
    }
    if (!drawn) {
      throw delta.singular();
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
