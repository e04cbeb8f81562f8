package dev.canvass.gibbs;

import java.util.random.RandomGenerator;

/**
 * One step of a Gibbs sampler: it changes part of the state and leaves the posterior invariant.
 *
 * <p>All chains share one update, each on its own thread. So an update keeps nothing between calls,
 * holds any workspace in the state, and takes all its randomness from the generator it is given.
 *
 * @param <S> the state of one chain
 */
@FunctionalInterface
public interface Update<S> {
  void apply(S state, RandomGenerator random);
}
