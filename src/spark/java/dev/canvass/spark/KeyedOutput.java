package dev.canvass.spark;

import dev.canvass.runtime.parallel.SpillFile;
import java.io.Serializable;
import java.util.AbstractMap.SimpleEntry;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import scala.Tuple2;

/**
 * A task's output as the iterator of pairs that Spark wants. It goes by way of the disk, since all
 * of it need not fit in the heap.
 */
final class KeyedOutput<U extends Serializable> implements Iterator<Tuple2<Integer, U>> {
  /**
   * The pairs are the JDK's, since the file's reader sees neither Spark's classes nor this jar's.
   */
  private final SpillFile<SimpleEntry<Integer, U>> file = new SpillFile<>(1);

  private final Iterator<SimpleEntry<Integer, U>> items;

  KeyedOutput(Consumer<ObjIntConsumer<U>> task) {
    try {
      task.accept((item, shard) -> file.add(new SimpleEntry<>(shard, item), 0));
    } catch (RuntimeException | Error e) {
      file.close();
      throw e;
    }
    this.items = file.items(0).iterator();
  }

  @Override
  public boolean hasNext() {
    if (!items.hasNext()) {
      file.close();
    }
    return items.hasNext();
  }

  @Override
  public Tuple2<Integer, U> next() {
    SimpleEntry<Integer, U> next = items.next();
    return new Tuple2<>(next.getKey(), next.getValue());
  }
}
