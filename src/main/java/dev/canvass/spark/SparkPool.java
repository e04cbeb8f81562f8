package dev.canvass.spark;

import static dev.canvass.spark.SparkClasses.get;

import dev.canvass.parallel.Shards;
import dev.canvass.parallel.WorkerPool;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Spark's executors. Shards are the partitions of an RDD that a shuffle has left on their disks, so
 * Spark makes again whatever a lost worker had.
 */
public final class SparkPool implements WorkerPool {
  private final SparkConnection connection;

  /** Connects, and waits for a first worker. */
  public SparkPool(Path home, String master) {
    this.connection = new SparkConnection(SparkClasses.in(home), home, master);
    try {
      tasks(1).map((shard, none) -> shard, share -> {});
    } catch (RuntimeException e) {
      connection.close();
      throw e;
    }
  }

  /** It changes as workers join and leave. */
  @Override
  public int size() {
    return (Integer) get(connection.context, "defaultParallelism");
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  @Override
  public Shards<Serializable> tasks(int count) {
    return new Partitions<>(get(connection.context, "parallelize", List.of(), count));
  }

  @Override
  public <T> Shared<T> share(T value, Supplier<Shared<T>> recipe) {
    return new Broadcast<>(
        (Serializable) get(connection.context, "broadcast", new MadeOnce<>(recipe.get())));
  }

  @Override
  public void close() {
    connection.close();
  }

  /** An executor keeps one of these for all its tasks. */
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

  private static final class Broadcast<T> implements Shared<T> {
    private static final long serialVersionUID = 1;

    private final Serializable variable;
    private transient volatile @Nullable Shared<T> received;

    Broadcast(Serializable variable) {
      this.variable = variable;
    }

    @Override
    @SuppressWarnings("unchecked") // It is what share sent.
    public T get() {
      Shared<T> known = received;
      if (known == null) {
        known = (Shared<T>) SparkClasses.get(variable, "value");
        received = known;
      }
      return known.get();
    }
  }

  private final class Partitions<T extends Serializable> implements Shards<T> {
    private final Object rdd;

    Partitions(Object rdd) {
      this.rdd = rdd;
    }

    @Override
    @SuppressWarnings("unchecked") // The task made them.
    public <R extends Serializable> List<R> map(Task<T, R> task, DoubleConsumer listener) {
      Object results =
          each(
              arguments ->
                  List.of(task.run((Integer) arguments[0], items(arguments[1]))).iterator());
      return (List<R>) connection.collect(results, listener);
    }

    @Override
    public <U extends Serializable> Shards<U> shuffle(
        int shards, Shuffle<T, U> shuffle, DoubleConsumer listener) {
      Object pairs =
          get(
              each(
                  arguments ->
                      new KeyedOutput<U>(
                          output ->
                              shuffle.run((Integer) arguments[0], items(arguments[1]), output))),
              "mapToPair",
              connection.spark.function("PairFunction", arguments -> arguments[0]));
      // An Integer's hash is itself, so each key is its partition.
      Object partitioner = connection.spark.create("org.apache.spark.HashPartitioner", shards);
      Partitions<U> made = new Partitions<>(get(get(pairs, "partitionBy", partitioner), "values"));
      // Spark is lazy, and a fault is to be met here, as on one machine.
      made.map((shard, unread) -> shard, listener);
      return made;
    }

    /** Spark frees a shuffle once nothing is made from it. */
    @Override
    public void close() {}

    private Object each(SparkClasses.Function body) {
      return get(
          rdd, "mapPartitionsWithIndex", connection.spark.function("Function2", body), false);
    }
  }

  @SuppressWarnings("unchecked") // An earlier task made them.
  private static <T> Iterable<T> items(Object iterator) {
    return () -> (Iterator<T>) iterator;
  }
}
