package dev.canvass.spark;

import dev.canvass.runtime.parallel.Shards;
import dev.canvass.runtime.parallel.WorkerPool;
import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Spark's executors. Shards are the partitions of an RDD that a shuffle has left on their disks, so
 * Spark makes again whatever a lost worker had.
 */
final class SparkPool implements WorkerPool {
  private final SparkConnection connection;

  /** Waits for a first worker. */
  SparkPool(SparkConnection connection) {
    this.connection = connection;
    try {
      tasks(1).map((shard, none) -> shard, share -> {});
    } catch (RuntimeException e) {
      connection.close();
      throw e;
    }
  }

  /** The size changes as workers join and leave. */
  @Override
  public int size() {
    return connection.context.defaultParallelism();
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  /** A shuffle goes by way of the executors' disks in any case. */
  @Override
  public WorkerPool inMemory() {
    return this;
  }

  @Override
  public Shards<Serializable> tasks(int count) {
    return new RddShards<>(connection.context.parallelize(List.of(), count));
  }

  @Override
  public <T> Shared<T> share(T value, Supplier<Shared<T>> recipe) {
    Broadcast<MadeOnce<T>> sent = connection.context.broadcast(new MadeOnce<>(recipe.get()));
    return new MadeOnce<>(() -> sent.value().get());
  }

  @Override
  public void close() {
    connection.close();
  }

  /** Calls a recipe on first use. An executor keeps a broadcast one for all its tasks. */
  private static final class MadeOnce<T> implements Shared<T> {
    private static final long serialVersionUID = 1;

    private final Shared<T> recipe;
    private transient @Nullable T value;

    MadeOnce(Shared<T> recipe) {
      this.recipe = recipe;
    }

    @Override
    public synchronized T get() {
      if (value == null) {
        value = recipe.get();
      }
      return value;
    }
  }

  private final class RddShards<T extends Serializable> implements Shards<T> {
    private final JavaRDD<T> rdd;

    RddShards(JavaRDD<T> rdd) {
      this.rdd = rdd;
    }

    @Override
    public <R extends Serializable> List<R> map(Task<T, R> task, DoubleConsumer listener) {
      return connection.collect(
          rdd.mapPartitionsWithIndex(
              (shard, items) -> List.of(task.run(shard, () -> items)).iterator(), false),
          listener);
    }

    @Override
    public <U extends Serializable> Shards<U> shuffle(
        int shards, Shuffle<T, U> shuffle, DoubleConsumer listener) {
      JavaRDD<Tuple2<Integer, U>> pairs =
          rdd.mapPartitionsWithIndex(
              (shard, items) ->
                  new KeyedOutput<>(output -> shuffle.run(shard, () -> items, output)),
              false);
      // An Integer's hash is itself, so each key is its partition.
      RddShards<U> made =
          new RddShards<>(
              JavaPairRDD.fromJavaRDD(pairs).partitionBy(new HashPartitioner(shards)).values());
      // Spark is lazy, and a fault is to be met here, as on one machine.
      made.map((shard, unread) -> shard, listener);
      return made;
    }

    /** Spark frees a shuffle once nothing is made from it. */
    @Override
    public void close() {}
  }
}
