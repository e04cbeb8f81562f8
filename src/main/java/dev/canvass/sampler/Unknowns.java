package dev.canvass.sampler;

import dev.canvass.model.posterior.ParameterArray;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/**
 * One array that a {@link Component} declares, and how its values pass between a chain and a draw.
 */
abstract class Unknowns {
  /** Reads one value of an array from a chain. */
  @FunctionalInterface
  interface Getter {
    double get(ChainState state, int index);
  }

  /** Writes one value of an array to a chain. */
  @FunctionalInterface
  interface Setter {
    void set(ChainState state, int index, double value);
  }

  final ParameterArray array;
  final int size;

  Unknowns(ParameterArray array) {
    this.array = array;
    this.size = array.size();
  }

  /** An array whose values a chain holds as they are. */
  static Unknowns of(ParameterArray array, Getter getter, Setter setter) {
    return new Unknowns(array) {
      @Override
      void record(ChainState state, double[] draw, int start) {
        for (int i = 0; i < size; i++) {
          draw[start + i] = getter.get(state, i);
        }
      }

      @Override
      void load(ChainState state, double[] draw, int start) {
        for (int i = 0; i < size; i++) {
          setter.set(state, i, draw[start + i]);
        }
      }
    };
  }

  /** Writes the chain's values to a draw, from a place on. */
  abstract void record(ChainState state, double[] draw, int start);

  /** Gives the chain a draw's values. */
  abstract void load(ChainState state, double[] draw, int start);

  /** For a checkpoint. An array overrides this where recording and loading would round it. */
  void save(ChainState state, DoubleConsumer saved) {
    double[] values = new double[size];
    record(state, values, 0);
    Arrays.stream(values).forEach(saved);
  }

  void restore(ChainState state, DoubleBuffer saved) {
    double[] values = new double[size];
    saved.get(values);
    load(state, values, 0);
  }
}
