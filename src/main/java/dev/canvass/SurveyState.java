package dev.canvass;

import dev.canvass.model.Layout;
import dev.canvass.sampler.ChainState;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * One chain of the survey model, as an update that {@link Survey#replace replaces} a step sees it.
 * Matrices are row-major, on the transformed scale, and run by occasion, response and column of the
 * term. The methods for clusters serve a model with one random term.
 */
public final class SurveyState {
  private final ChainState state;

  SurveyState(ChainState state) {
    this.state = state;
  }

  /** The random terms' names. A term's number is its place in this list. */
  public List<String> terms() {
    return state.layout().terms().stream().map(Layout.Term::name).toList();
  }

  /** The number of a term's sampled levels. */
  public int levels(int term) {
    return state.levels(term);
  }

  /** A term's Delta, as a new array. */
  public double[] effectCovariance(int term) {
    return state.effectCovariance(term);
  }

  public void setEffectCovariance(int term, double[] matrix) {
    state.setEffectCovariance(term, matrix);
  }

  /** The sum of u u' over a term's sampled levels. */
  public double[] effectScatter(int term) {
    return state.effectScatter(term);
  }

  /** The number of sampled clusters. */
  public int clusters() {
    return levels(onlyTerm());
  }

  /** Delta, as a new array. */
  public double[] clusterCovariance() {
    return effectCovariance(onlyTerm());
  }

  public void setClusterCovariance(double[] matrix) {
    setEffectCovariance(onlyTerm(), matrix);
  }

  /** The sum of u u' over the sampled clusters. */
  public double[] clusterScatter() {
    return effectScatter(onlyTerm());
  }

  /**
   * How many matrices Sigma there are: one for each occasion, or one in all for a panel or where
   * occasions share it.
   */
  public int blocks() {
    return state.layout().blocks();
  }

  /** The number of sampled units that share a block's Sigma. */
  public int units(int block) {
    return state.units(block);
  }

  /** A block's Sigma, as a new array. */
  public double[] unitCovariance(int block) {
    return state.unitCovariance(block);
  }

  public void setUnitCovariance(int block, double[] matrix) {
    state.setUnitCovariance(block, matrix);
  }

  /**
   * The sum of e e' over a block's units, with their missing items drawn given the rest. Under a
   * spread, each e is divided by the root of its h.
   */
  public double[] unitScatter(int block, RandomGenerator random) {
    return state.unitScatter(block, random);
  }

  private int onlyTerm() {
    if (state.layout().terms().size() > 1) {
      throw new IllegalStateException(
          "The model has the terms "
              + terms()
              + ". Use levels, effectCovariance, setEffectCovariance and effectScatter, which take"
              + " a term's number.");
    }
    return 0;
  }
}
