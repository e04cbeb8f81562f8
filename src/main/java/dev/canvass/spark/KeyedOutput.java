package dev.canvass.spark;

import dev.canvass.parallel.SpillFile;
import java.io.Serializable;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/**
 * A task's output as the iterator of pairs that Spark wants. It goes by way of the disk, since all
 * of it need not fit in the heap.
 */
final class KeyedOutput<U extends Serializable> implements Iterator<Object> {
  private record Keyed(int shard, Serializable item) implements Serializable {}

  private final SpillFile<Keyed> file = new SpillFile<>(1);
  private final Iterator<Keyed> items;

  KeyedOutput(Consumer<ObjIntConsumer<U>> task) {
    try {
      task.accept((item, shard) -> file.add(new Keyed(shard, item), 0));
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
  public Object next() {
    Keyed next = items.next();
    return SparkClasses.ofTask().create("scala.Tuple2", next.shard(), next.item());
  }
}
