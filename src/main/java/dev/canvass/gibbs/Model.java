package dev.canvass.gibbs;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * What the engine needs to know of a model: how to start a chain, and what to keep of it.
 *
 * @param <S> the state of one chain
 */
public interface Model<S> {
  /** A new state, drawn from a distribution wider than the posterior. */
  S start(RandomGenerator random);

  /** The names of the parameters. Their mixing decides the automatic thinning. */
  List<String> parameters();

  /** Writes the parameters' values, in order, at the start of the array. */
  void record(S state, double[] values);

  /**
   * The automatic thinning, given the longest autocorrelation time. By default the kept draws are
   * nearly independent.
   */
  default long thinning(double autocorrelationTime) {
    return Math.round(autocorrelationTime);
  }

  /** How many further values, such as random effects, are kept with each draw. */
  default int extras() {
    return 0;
  }

  /**
   * Writes the further values after the parameters. It is called at kept draws only, with a
   * generator of its own, so drawing from that does not change the chain.
   */
  default void recordExtras(S state, RandomGenerator random, double[] values) {}
}
