package dev.canvass.population.census;

import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.frame.CensusListing;
import dev.canvass.population.frame.FrameRules;
import dev.canvass.population.frame.Listing;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.runtime.parallel.Shards;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.runtime.parallel.WorkerPool.Shared;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * A census in slices on disk, each of which has passed every check. Only the fill-in goes through
 * them. All else sees the {@link Excerpt}.
 */
public final class SlicedCensus {
  /**
   * One slice, in memory.
   *
   * @param frame its breakdowns have only the domains that it has
   * @param domains {@code [breakdown][domain]}: the place of each among the census's
   * @param copy which of the tasks that share the slice has it
   */
  public record CensusSlice(
      int index, SamplingFrame frame, Listing listing, int[][] domains, int copy, int copies) {}

  /** Makes items of a slice, as a {@link Shards.Shuffle} does. */
  @FunctionalInterface
  public interface Work<U> extends Serializable {
    void run(CensusSlice slice, ObjIntConsumer<U> output);
  }

  private record Checked(CountedRows excerpt, int members, int[][] domains)
      implements Serializable {}

  /** The excerpt is about this share of a slice, and as much again for the sampled groups. */
  private static final double EXCERPT = 0.2;

  private final WorkerPool pool;
  private final Shared<Slicer> slicer;
  private final Shards<CountedRows> shards;
  private final int copies;
  private final long[] firstMembers;
  private final SamplingFrame excerpt;

  /** {@code [breakdown][domain]}. */
  private final int[][] slicesOfDomain;

  /**
   * Cuts the census into slices of about {@code capacity} rows, and checks each.
   *
   * @param stages gives the listener of a named stage
   */
  public SlicedCensus(
      CensusFile file,
      FrameRules rules,
      Shared<FrameRules> sharedRules,
      int capacity,
      Consumer<String> warnings,
      Function<String, DoubleConsumer> stages) {
    this.pool = file.pool;
    Slicer own = Slicer.of(rules, file.classCounts(), warnings);
    Shared<CensusFile.ClassCounts> classes = file.classes;
    this.slicer =
        pool.share(own, () -> () -> Slicer.of(sharedRules.get(), classes.get(), warning -> {}));
    SlicePlan plan =
        SlicePlan.of(
            IntStream.range(0, file.classCounts().complete())
                .map(rowClass -> own.classes().group()[rowClass * own.repeats()])
                .toArray(),
            file.classCounts().firsts().counts(),
            own.classes().groups().count(),
            capacity);
    // Few slices are each shared by several tasks, which take other draws.
    this.copies = (2 * pool.size() + plan.slices() - 1) / plan.slices();
    this.shards = file.inSlices(plan, copies, stages.apply("Slicing the census"));
    List<Checked[]> checked =
        check(
            shards,
            slicer,
            copies,
            plan.slices(),
            EXCERPT * capacity,
            stages.apply("Checking the census"));
    this.firstMembers = new long[plan.slices() + 1];
    this.slicesOfDomain =
        own.classes().breakdowns().stream()
            .map(breakdown -> new int[breakdown.domains().size()])
            .toArray(int[][]::new);
    for (int slice = 0; slice < plan.slices(); slice++) {
      firstMembers[slice + 1] = firstMembers[slice];
      for (Checked each : checked.get(slice * copies)) {
        firstMembers[slice + 1] += each.members();
        for (int g = 0; g < slicesOfDomain.length; g++) {
          for (int domain : each.domains()[g]) {
            slicesOfDomain[g][domain]++;
          }
        }
      }
    }
    this.excerpt =
        own.frame(
            CountedRows.join(
                    checked.stream().flatMap(Arrays::stream).map(Checked::excerpt).toList())
                .inFileOrder(),
            warnings);
    rules.sample().check(excerpt.table());
  }

  public WorkerPool pool() {
    return pool;
  }

  /** A frame with the census's groups, domains and sizes, and all its sampled units. */
  public SamplingFrame excerpt() {
    return excerpt;
  }

  /** A frame with one row for each class of rows, which therefore has all the census's domains. */
  public Shared<SamplingFrame> frameOfRowClasses() {
    Shared<Slicer> shared = slicer;
    return () -> shared.get().classes();
  }

  public int slices() {
    return firstMembers.length - 1;
  }

  /** {@code [breakdown][domain]}: in how many slices each has rows. */
  public int[][] slicesOfDomain() {
    return slicesOfDomain;
  }

  /** Runs a task for each copy of each slice. */
  public <U extends Serializable> Shards<U> shuffle(
      int count, Work<U> work, DoubleConsumer listener) {
    Shared<Slicer> shared = slicer;
    Shared<long[]> firsts = pool.share(firstMembers);
    int all = copies;
    return shards.shuffle(
        count,
        (shard, parts, output) ->
            Slicer.gather(parts)
                .map(rows -> shared.get().frame(rows, warning -> {}))
                .ifPresent(
                    frame ->
                        work.run(
                            new CensusSlice(
                                shard / all,
                                frame.withOwnDomains(),
                                CensusListing.ofSlice(
                                    frame,
                                    shared.get().rules().sample(),
                                    firsts.get()[shard / all]),
                                domains(frame),
                                shard % all,
                                all),
                            output)),
        listener);
  }

  /**
   * Checks each slice once, in its first copy. The other copies and the empty slices give no
   * result.
   */
  private static List<Checked[]> check(
      Shards<CountedRows> shards,
      Shared<Slicer> slicer,
      int copies,
      int slices,
      double excerptSize,
      DoubleConsumer listener) {
    return shards.map(
        (shard, parts) ->
            Slicer.gather(shard % copies == 0 ? parts : List.of()).stream()
                .map(rows -> check(rows, slicer.get(), slices, excerptSize))
                .toArray(Checked[]::new),
        listener);
  }

  private static Checked check(CountedRows rows, Slicer slicer, int slices, double excerptSize) {
    SamplingFrame frame = slicer.frame(rows, warning -> {});
    slicer.rules().sample().check(frame.table());
    return new Checked(
        Excerpt.of(rows, frame, slicer, slices, excerptSize),
        CensusListing.ofSlice(frame, slicer.rules().sample(), 0).members().size(),
        domains(frame));
  }

  private static int[][] domains(SamplingFrame frame) {
    return frame.breakdowns().stream().map(Breakdown::domainsWithRows).toArray(int[][]::new);
  }
}
