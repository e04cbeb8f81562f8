package dev.canvass.runtime.parallel;

import java.io.Serializable;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** This machine's threads, with their shards in temporary files or in the heap. */
public final class LocalPool implements WorkerPool {
  /** The heap that a task needs for one slice of a census and its values. */
  private static final long HEAP_FOR_TASK = 400L << 20;

  private final int threads;
  private final boolean spills;

  /**
   * Makes a pool that keeps its shards on disk. It uses fewer than the given threads in a small
   * heap.
   */
  public LocalPool(int threads) {
    this(threads, true);
  }

  private LocalPool(int threads, boolean spills) {
    this.threads = threads;
    this.spills = spills;
  }

  @Override
  public int size() {
    long room = spills ? Runtime.getRuntime().maxMemory() / HEAP_FOR_TASK : threads;
    return (int) Math.max(1, Math.min(threads, room));
  }

  @Override
  public WorkerPool inMemory() {
    return new LocalPool(threads, false);
  }

  @Override
  public boolean isRemote() {
    return false;
  }

  @Override
  public Shards<Serializable> tasks(int count) {
    return new LocalShards<>(count, shard -> List.of(), () -> {});
  }

  @Override
  public <T> Shared<T> share(T value, Supplier<Shared<T>> recipe) {
    return () -> value;
  }

  @Override
  public void close() {}

  private final class LocalShards<T extends Serializable> implements Shards<T> {
    private final int count;
    private final IntFunction<Iterable<T>> items;
    private final Runnable release;

    LocalShards(int count, IntFunction<Iterable<T>> items, Runnable release) {
      this.count = count;
      this.items = items;
      this.release = release;
    }

    @Override
    public <R extends Serializable> List<R> map(Task<T, R> task, DoubleConsumer listener) {
      AtomicReferenceArray<R> results = new AtomicReferenceArray<>(count);
      forEach(shard -> results.set(shard, task.run(shard, items.apply(shard))), listener);
      return IntStream.range(0, count).mapToObj(results::get).toList();
    }

    @Override
    public <U extends Serializable> Shards<U> shuffle(
        int shards, Shuffle<T, U> shuffle, DoubleConsumer listener) {
      if (!spills) {
        List<Queue<U>> queues =
            Stream.<Queue<U>>generate(ConcurrentLinkedQueue::new).limit(shards).toList();
        ObjIntConsumer<U> output = (item, target) -> queues.get(target).add(item);
        forEach(shard -> shuffle.run(shard, items.apply(shard), output), listener);
        return new LocalShards<>(shards, queues::get, () -> {});
      }
      SpillFile<U> file = new SpillFile<>(shards);
      try {
        forEach(shard -> shuffle.run(shard, items.apply(shard), file::add), listener);
      } catch (RuntimeException | Error e) {
        file.close();
        throw e;
      }
      return new LocalShards<>(shards, file::items, file::close);
    }

    @Override
    public void close() {
      release.run();
    }

    private void forEach(IntConsumer task, DoubleConsumer listener) {
      Progress progress = new Progress(count, 0, listener);
      Workers.forEach(count, size(), task.andThen(shard -> progress.step()));
    }
  }
}
