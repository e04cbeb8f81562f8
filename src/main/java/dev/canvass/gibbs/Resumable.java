package dev.canvass.gibbs;

/**
 * A model whose chains can be saved, so that a killed run continues with the same draws.
 *
 * @param <S> the state of one chain
 */
public interface Resumable<S> extends Model<S> {
  /** All that the next sweep reads from the state, as a new array that is not empty. */
  double[] save(S state);

  /** Puts what was saved into a new state, which was started with the same random draws. */
  void restore(S state, double[] saved);
}
