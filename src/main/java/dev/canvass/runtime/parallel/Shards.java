package dev.canvass.runtime.parallel;

import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.ObjIntConsumer;

/**
 * Items that a {@link WorkerPool} keeps in numbered shards. A task takes one shard, whose items
 * come in no fixed order. It may be run again, and must then do the same.
 */
public interface Shards<T extends Serializable> extends AutoCloseable {
  /** Makes one small result of a shard. */
  @FunctionalInterface
  interface Task<T, R> extends Serializable {
    R run(int shard, Iterable<T> items);
  }

  /** Makes items of a shard, and gives each with the number of its new shard. */
  @FunctionalInterface
  interface Shuffle<T, U> extends Serializable {
    void run(int shard, Iterable<T> items, ObjIntConsumer<U> output);
  }

  /** Each shard's result, in their order. The listener is told the share that is done. */
  <R extends Serializable> List<R> map(Task<T, R> task, DoubleConsumer listener);

  <U extends Serializable> Shards<U> shuffle(
      int shards, Shuffle<T, U> shuffle, DoubleConsumer listener);

  /** Frees the disk, unless later shards may have to be made again from these. */
  @Override
  void close();
}
