package dev.canvass.runtime.parallel;

import java.io.Serializable;
import java.util.function.Supplier;

/** This machine's threads, or Spark's executors. What they compute must not depend on which. */
public interface WorkerPool extends AutoCloseable {
  /** A value that tasks may capture. */
  @FunctionalInterface
  interface Shared<T> extends Supplier<T>, Serializable {}

  /** How many tasks run at once. */
  int size();

  /** Whether its workers lack this process's memory. */
  boolean isRemote();

  /** The same workers, for tasks that share their data and whose shards fit in the heap. */
  WorkerPool inMemory();

  /** Returns {@code count} empty shards, for tasks that need only their number. */
  Shards<Serializable> tasks(int count);

  /**
   * Gives every worker a value.
   *
   * @param recipe gives the function that a remote worker is sent, and that it calls once to make
   *     the same value
   */
  <T> Shared<T> share(T value, Supplier<Shared<T>> recipe);

  /** Gives every worker a value that can be sent as it is. */
  default <T extends Serializable> Shared<T> share(T value) {
    return share(value, () -> () -> value);
  }

  @Override
  void close();
}
