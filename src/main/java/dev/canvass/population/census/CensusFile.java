package dev.canvass.population.census;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.FileProfile;
import dev.canvass.data.table.LargeFile;
import dev.canvass.data.table.RawRows;
import dev.canvass.data.table.Table;
import dev.canvass.formula.CompleteRows;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.KeyedNormals;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.population.frame.PopulationScan;
import dev.canvass.runtime.parallel.Shards;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.runtime.parallel.WorkerPool.Shared;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A census in blocks on disk, and in memory the first row and the number of each {@link RowClasses
 * class}. Those rows tell all its groups, domains and sizes.
 */
public final class CensusFile {
  /** Each class's first row and its number of rows. The classes of complete rows come first. */
  record ClassCounts(FileProfile profile, RowClasses rule, CountedRows firsts, int complete)
      implements Serializable {
    Table table() {
      return profile.excerpt(firsts.rows(), firsts.counts());
    }
  }

  private record Classifier(FileProfile profile, RowClasses rule) implements Serializable {}

  final WorkerPool pool;
  final Shared<ClassCounts> classes;
  private final ClassCounts own;
  private final Shards<Serializable> blocks;

  /** Counts the classes in one pass over the blocks. */
  public CensusFile(
      LargeFile.Blocks blocks, RowClasses rule, WorkerPool pool, DoubleConsumer listener) {
    this.pool = pool;
    this.blocks = blocks.shards();
    Shared<Classifier> classifier = pool.share(new Classifier(blocks.profile(), rule));
    int shards = 2 * pool.size();
    CountedRows firsts;
    try (Shards<CountedRows> found =
        this.blocks.shuffle(
            shards,
            (shard, items, output) ->
                LargeFile.Blocks.of(items)
                    .forEach(block -> deal(block, classifier.get(), shards, output)),
            listener)) {
      firsts =
          CountedRows.join(
                  found.map((shard, items) -> merge(items, classifier.get()), share -> {}).stream()
                      .flatMap(Arrays::stream)
                      .toList())
              .inFileOrder();
    }
    BitSet incomplete =
        CompleteRows.incomplete(blocks.profile().slice(firsts.rows()), rule.needed());
    int[] last = new int[firsts.counts().length];
    incomplete.stream().forEach(rowClass -> last[rowClass] = 1);
    this.own =
        new ClassCounts(
            blocks.profile(),
            rule,
            firsts.select(Ordering.by(last)),
            last.length - incomplete.cardinality());
    this.classes = pool.share(own);
  }

  /** A row for each class, which {@link Table#standsFor stands for} all of that class. */
  public Table table() {
    return own.table();
  }

  /** Runs a scan on each block, before the census is sliced. */
  public <T extends Serializable> List<T> scan(PopulationScan<T> scan, Shared<SampleTable> sample) {
    Shared<ClassCounts> known = classes;
    return blocks
        .map(
            (shard, items) ->
                LargeFile.Blocks.of(items)
                    .map(
                        block ->
                            known
                                .get()
                                .profile()
                                .slice(block)
                                .reportingTo(warning -> {})
                                .labelledLike(sample.get().all().table()))
                    .map(part -> scan.of(part, sample.get()))
                    .collect(Collectors.toCollection(ArrayList<T>::new)),
            share -> {})
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  ClassCounts classCounts() {
    return own;
  }

  /** Moves the complete rows to their slices, and frees the blocks. */
  Shards<CountedRows> inSlices(SlicePlan plan, int copies, DoubleConsumer listener) {
    Shared<ClassCounts> known = classes;
    Shared<SlicePlan> shared = pool.share(plan);
    try (blocks) {
      return blocks.shuffle(
          plan.slices() * copies,
          (shard, items, output) ->
              LargeFile.Blocks.of(items)
                  .forEach(
                      block ->
                          route(
                              block,
                              known.get(),
                              shared.get(),
                              (rows, slice) ->
                                  IntStream.range(0, copies)
                                      .forEach(
                                          copy -> output.accept(rows, slice * copies + copy)))),
          listener);
    }
  }

  /** Hands on a block's classes, each to the shard that counts it. */
  private static void deal(
      RawRows block, Classifier classifier, int shards, ObjIntConsumer<CountedRows> output) {
    CountedRows firsts =
        condense(new CountedRows(block, CountedRows.NONE, CountedRows.NONE), classifier);
    int[] shard =
        Arrays.stream(
                classifier
                    .rule()
                    .hashes(
                        classifier.profile().slice(firsts.rows()),
                        IntStream.range(0, firsts.counts().length).toArray()))
            .map(hash -> Math.floorMod(KeyedNormals.key(hash), shards))
            .toArray();
    split(firsts, shard, shards, output);
  }

  /**
   * Adds up the counts of a shard's classes. The result has one item, or none for an empty shard.
   */
  private static CountedRows[] merge(Iterable<CountedRows> items, Classifier classifier) {
    CountedRows[] merged = {};
    for (CountedRows item : items) {
      List<CountedRows> both = Stream.concat(Arrays.stream(merged), Stream.of(item)).toList();
      merged = new CountedRows[] {condense(CountedRows.join(both), classifier)};
    }
    return merged;
  }

  private static CountedRows condense(CountedRows some, Classifier classifier) {
    int[][] rows = classifier.rule().rowsByClass(classifier.profile().slice(some.rows()));
    int[] firsts = new int[rows.length];
    int[] counts = new int[rows.length];
    for (int rowClass = 0; rowClass < rows.length; rowClass++) {
      firsts[rowClass] = rows[rowClass][0];
      for (int row : rows[rowClass]) {
        counts[rowClass] += some.counts().length == 0 ? 1 : some.counts()[row];
        if (some.rows().rowNumber(row) < some.rows().rowNumber(firsts[rowClass])) {
          firsts[rowClass] = row;
        }
      }
    }
    return new CountedRows(some.rows().select(firsts), counts, CountedRows.NONE);
  }

  /**
   * Sends a block's rows to their slices. The classes' first rows are appended to the block, so the
   * last row of each class tells which class it is.
   */
  private static void route(
      RawRows block, ClassCounts classes, SlicePlan plan, ObjIntConsumer<CountedRows> output) {
    RawRows firsts = classes.firsts().rows();
    Table both = classes.profile().slice(RawRows.join(List.of(block, firsts)));
    String unit = classes.rule().unit();
    Column ids = unit == null ? null : both.column(unit);
    int[] classOfRow = new int[block.rows()];
    int[] sliceOfRow = new int[block.rows()];
    for (int[] rows : classes.rule().rowsByClass(both)) {
      int rowClass = rows[rows.length - 1] - block.rows();
      for (int i = 0; i < rows.length - 1; i++) {
        int row = rows[i];
        classOfRow[row] = rowClass;
        sliceOfRow[row] =
            rowClass >= classes.complete()
                ? plan.slices()
                : plan.slice(
                    rowClass,
                    () ->
                        ids == null
                            ? both.rowNumber(row) - firsts.rowNumber(0)
                            : ids.text(row).hashCode());
      }
    }
    split(new CountedRows(block, CountedRows.NONE, classOfRow), sliceOfRow, plan.slices(), output);
  }

  /** Sends each row to its part. A row whose part equals {@code parts} is left out. */
  private static void split(
      CountedRows all, int[] partOfRow, int parts, ObjIntConsumer<CountedRows> output) {
    int[][] rows = Ordering.groups(partOfRow, parts + 1);
    int[] filled = IntStream.range(0, parts).filter(part -> rows[part].length > 0).toArray();
    List<CountedRows> made = all.split(Arrays.stream(filled).mapToObj(part -> rows[part]).toList());
    for (int i = 0; i < filled.length; i++) {
      output.accept(made.get(i), filled[i]);
    }
  }
}
