package dev.canvass;

import dev.canvass.survey.ChainState;
import java.util.random.RandomGenerator;

/**
 * One chain of the survey model, as an update that {@link Survey#replace replaces} a step sees it.
 * Matrices are row-major, on the transformed scale, and run by occasion, response and cluster term.
 */
public final class SurveyState {
  private final ChainState state;

  SurveyState(ChainState state) {
    this.state = state;
  }

  /** The number of sampled clusters. */
  public int clusters() {
    return state.clusters();
  }

  /** Delta, as a new array. */
  public double[] clusterCovariance() {
    return state.clusterCovariance();
  }

  public void setClusterCovariance(double[] matrix) {
    state.setClusterCovariance(matrix);
  }

  /** The sum of u u' over the sampled clusters. */
  public double[] clusterScatter() {
    return state.clusterScatter();
  }

  /** How many matrices Sigma there are: one for each occasion, or one in all for a panel. */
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

  /** The sum of e e' over a block's units, with their missing items drawn given the rest. */
  public double[] unitScatter(int block, RandomGenerator random) {
    return state.unitScatter(block, random);
  }
}
