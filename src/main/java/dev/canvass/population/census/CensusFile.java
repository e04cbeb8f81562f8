package dev.canvass.population.census;

import dev.canvass.formula.CompleteRows;
import dev.canvass.math.KeyedNormals;
import dev.canvass.math.Ordering;
import dev.canvass.parallel.Shards;
import dev.canvass.parallel.WorkerPool;
import dev.canvass.parallel.WorkerPool.Shared;
import dev.canvass.table.Column;
import dev.canvass.table.FileProfile;
import dev.canvass.table.LargeFile;
import dev.canvass.table.RawRows;
import dev.canvass.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A census in blocks on disk, and in memory the first row and the number of each {@link RowKinds
 * kind}. Those tell all its groups, domains and sizes.
 */
public final class CensusFile {
  /** All of it that a worker needs. The complete kinds come first. */
  record Kinds(FileProfile profile, RowKinds rule, CountedRows firsts, int complete)
      implements Serializable {
    Table table() {
      return profile.excerpt(firsts.rows(), firsts.counts());
    }
  }

  private record Reading(FileProfile profile, RowKinds rule) implements Serializable {}

  final WorkerPool pool;
  final Shared<Kinds> kinds;
  private final Kinds own;
  private final Shards<Serializable> blocks;

  /** Goes through the blocks once. */
  public CensusFile(
      LargeFile.Blocks blocks, RowKinds rule, WorkerPool pool, DoubleConsumer listener) {
    this.pool = pool;
    this.blocks = blocks.shards();
    Shared<Reading> reading = pool.share(new Reading(blocks.profile(), rule));
    int shards = 2 * pool.size();
    CountedRows firsts;
    try (Shards<CountedRows> found =
        this.blocks.shuffle(
            shards,
            (shard, items, output) ->
                LargeFile.Blocks.of(items)
                    .forEach(block -> deal(block, reading.get(), shards, output)),
            listener)) {
      firsts =
          CountedRows.join(
                  found.map((shard, items) -> merge(items, reading.get()), share -> {}).stream()
                      .flatMap(Arrays::stream)
                      .toList())
              .inFileOrder();
    }
    BitSet incomplete =
        CompleteRows.incomplete(blocks.profile().slice(firsts.rows()), rule.needed());
    int[] last = new int[firsts.counts().length];
    incomplete.stream().forEach(kind -> last[kind] = 1);
    this.own =
        new Kinds(
            blocks.profile(),
            rule,
            firsts.select(Ordering.by(last)),
            last.length - incomplete.cardinality());
    this.kinds = pool.share(own);
  }

  /** A row for each kind, which {@link Table#standsFor stands for} all of that kind. */
  public Table table() {
    return own.table();
  }

  Kinds ownKinds() {
    return own;
  }

  /** Moves the complete rows to their slices, and frees the blocks. */
  Shards<CountedRows> inSlices(SlicePlan plan, int copies, DoubleConsumer listener) {
    Shared<Kinds> known = kinds;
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

  /** Hands on a block's kinds, each to the shard that counts it. */
  private static void deal(
      RawRows block, Reading reading, int shards, ObjIntConsumer<CountedRows> output) {
    CountedRows firsts =
        condense(new CountedRows(block, CountedRows.NONE, CountedRows.NONE), reading);
    int[] shard =
        Arrays.stream(
                reading
                    .rule()
                    .hashes(
                        reading.profile().slice(firsts.rows()),
                        IntStream.range(0, firsts.counts().length).toArray()))
            .map(hash -> Math.floorMod(KeyedNormals.key(hash), shards))
            .toArray();
    split(firsts, shard, shards, output);
  }

  /** Empty, or one item. */
  private static CountedRows[] merge(Iterable<CountedRows> items, Reading reading) {
    CountedRows[] merged = {};
    for (CountedRows item : items) {
      List<CountedRows> both = Stream.concat(Arrays.stream(merged), Stream.of(item)).toList();
      merged = new CountedRows[] {condense(CountedRows.join(both), reading)};
    }
    return merged;
  }

  private static CountedRows condense(CountedRows some, Reading reading) {
    int[][] rows = reading.rule().rowsByKind(reading.profile().slice(some.rows()));
    int[] firsts = new int[rows.length];
    int[] counts = new int[rows.length];
    for (int kind = 0; kind < rows.length; kind++) {
      firsts[kind] = rows[kind][0];
      for (int row : rows[kind]) {
        counts[kind] += some.counts().length == 0 ? 1 : some.counts()[row];
        if (some.rows().rowNumber(row) < some.rows().rowNumber(firsts[kind])) {
          firsts[kind] = row;
        }
      }
    }
    return new CountedRows(some.rows().select(firsts), counts, CountedRows.NONE);
  }

  /** With the kinds' first rows behind them, each of a block's rows finds its own. */
  private static void route(
      RawRows block, Kinds kinds, SlicePlan plan, ObjIntConsumer<CountedRows> output) {
    RawRows firsts = kinds.firsts().rows();
    Table both = kinds.profile().slice(RawRows.join(List.of(block, firsts)));
    String unit = kinds.rule().unit();
    Column ids = unit == null ? null : both.column(unit);
    int[] kindOfRow = new int[block.rows()];
    int[] sliceOfRow = new int[block.rows()];
    for (int[] rows : kinds.rule().rowsByKind(both)) {
      int kind = rows[rows.length - 1] - block.rows();
      for (int i = 0; i < rows.length - 1; i++) {
        int row = rows[i];
        kindOfRow[row] = kind;
        sliceOfRow[row] =
            kind >= kinds.complete()
                ? plan.slices()
                : plan.slice(
                    kind,
                    () ->
                        ids == null
                            ? both.rowNumber(row) - firsts.rowNumber(0)
                            : ids.text(row).hashCode());
      }
    }
    split(new CountedRows(block, CountedRows.NONE, kindOfRow), sliceOfRow, plan.slices(), output);
  }

  /** A row whose part is the number of parts is left out. */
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
