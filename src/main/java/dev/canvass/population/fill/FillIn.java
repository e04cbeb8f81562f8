package dev.canvass.population.fill;

import dev.canvass.math.Vectors;
import dev.canvass.parallel.Progress;
import dev.canvass.parallel.Workers;
import dev.canvass.population.Estimates;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Listing;
import dev.canvass.population.frame.Members;
import dev.canvass.population.statistic.Tally;
import dev.canvass.population.statistic.ValueStore;
import dev.canvass.posterior.Posterior;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fills the population in at every kept draw, and keeps only the statistics.
 *
 * <p>The population is taken a partition at a time, and within a partition the draws are shared
 * among the threads. Each draw adds to its own row in a fixed order, with random values that belong
 * to the seed, the draw, and a level or batch, so threads never change a result. The partitions and
 * batches follow from the model and the population alone, so neither do the other statistics.
 */
public final class FillIn {
  /**
   * The members in a partition: enough to outweigh its set-up, and few enough to stay in the cache.
   */
  private static final int PARTITION_SIZE = 16_384;

  /** The draws that a thread makes between two chances to save. */
  private static final int DRAWS_BETWEEN_SAVES = 250;

  /** What becomes of a draw's row once all units are in it. */
  @FunctionalInterface
  interface Ending {
    /** The sizes are this draw's, by {@code [breakdown][cell]}. */
    void end(Tally tally, int draw, double[] row, double[][] sizes);
  }

  static final Ending WHOLE = (tally, draw, row, sizes) -> tally.finish(sizes);

  private final Population population;
  private final Posterior posterior;
  private final long seed;
  private final double[][] listedSizes;

  /** The partitions that a draw takes at once: all of them if a statistic needs every value. */
  private final int partitionsInPass;

  /** For each listed cluster, its units as if unsampled. Empty unless sizes are unknown. */
  private final Map<Integer, Partition> templates = new TreeMap<>();

  FillIn(Population population, Posterior posterior, long seed) {
    this.population = population;
    this.posterior = posterior;
    this.seed = seed;
    this.listedSizes = population.listedSizes();
    this.partitionsInPass = population.quantities.needsValues() ? Math.max(1, partitions()) : 1;
    if (population.bootstrap != null) {
      addTemplates(population.bootstrap.templates);
    }
  }

  /**
   * What the statistics that need every value hold at once. A streamed census has its own limit.
   */
  public static double bytesForSorting(Population population, int threads) {
    if (population.census != null) {
      return 0;
    }
    double units = Arrays.stream(population.listedSizes()[0]).sum();
    if (population.bootstrap != null) {
      units *= (double) population.bootstrap.clusters() / population.frame.groups().count();
    }
    return 8.0 * threads * units * new ValueStore(population.quantities).valuesPerUnit();
  }

  /**
   * Runs the fill-in.
   *
   * @param checkpoint a file that it saves to every few seconds, and continues from
   */
  public static Estimates run(
      Population population,
      Posterior posterior,
      long seed,
      int threads,
      DoubleConsumer listener,
      @Nullable Path checkpoint) {
    return new FillIn(population, posterior, seed).run(threads, listener, checkpoint);
  }

  /** The rows of some draws, which the calling thread makes in their order. */
  double[][] rows(int first, int count, Ending ending) {
    double[][] rows = new double[count][population.quantities.width()];
    Progress interrupts = new Progress(1, 0, share -> {});
    for (int index = 0; count > 0 && index < passes(); index++) {
      IntStream.range(first, first + count)
          .forEach(worker(pass(index), index, draw -> rows[draw - first], ending, interrupts));
    }
    return rows;
  }

  private Estimates run(int threads, DoubleConsumer listener, @Nullable Path checkpoint) {
    int draws = posterior.draws();
    SavedRows saved = new SavedRows(draws, population.quantities.width(), checkpoint);
    Progress progress = new Progress((long) passes() * draws, saved.steps(), listener);
    for (int next = (int) (saved.steps() / draws); next < passes(); next++) {
      int index = next;
      List<Partition> partitions = pass(index);
      int round = DRAWS_BETWEEN_SAVES * Math.min(threads, draws);
      for (int draw = (int) (saved.steps() % draws); draw < draws; draw += round) {
        int first = draw;
        int count = Math.min(round, draws - first);
        Workers.forEachWithWorkspace(
            count,
            threads,
            () -> {
              IntConsumer worker =
                  worker(partitions, index, each -> saved.rows[each], WHOLE, progress);
              return task -> worker.accept(first + task);
            });
        saved.advance(count);
      }
    }
    return new Estimates(population, saved.rows, meanSizes());
  }

  private int partitions() {
    return (population.listing.members().size() + PARTITION_SIZE - 1) / PARTITION_SIZE;
  }

  private int passes() {
    return partitions() / partitionsInPass;
  }

  private List<Partition> pass(int index) {
    return IntStream.range(index * partitionsInPass, (index + 1) * partitionsInPass)
        .mapToObj(this::partition)
        .toList();
  }

  private Partition partition(int index) {
    return PartitionBuilder.build(
        population,
        population.listing,
        posterior.places(),
        index * PARTITION_SIZE,
        Math.min(population.listing.members().size(), (index + 1) * PARTITION_SIZE));
  }

  /** Takes a draw's number. */
  private IntConsumer worker(
      List<Partition> partitions,
      int index,
      IntFunction<double[]> rows,
      Ending ending,
      Progress progress) {
    BatchFiller filler = new BatchFiller(posterior.sample(), seed);
    Tally tally = new Tally(population.quantities, Batch.MOST_UNITS);
    boolean last = index == passes() - 1;
    return number -> {
      DrawParameters draw = new DrawParameters(posterior, number);
      tally.begin(rows.apply(number));
      for (Partition partition : partitions) {
        filler.fill(partition, 0, draw, tally);
      }
      if (last) {
        ending.end(tally, number, rows.apply(number), fillUnlisted(filler, draw, tally));
      }
      progress.step();
    };
  }

  /** Fills in the clusters of unknown size, and returns this draw's sizes of the cells. */
  private double[][] fillUnlisted(BatchFiller filler, DrawParameters draw, Tally tally) {
    if (population.bootstrap == null) {
      return listedSizes;
    }
    int[] copies = population.bootstrap.copies(seed, draw.draw);
    int next = copies.length;
    for (Map.Entry<Integer, Partition> template : templates.entrySet()) {
      for (int copy = 0; copy < copies[template.getKey()]; copy++) {
        filler.fill(template.getValue(), next++ - template.getKey(), draw, tally);
      }
    }
    return population.sizes(copies);
  }

  private void addTemplates(Listing listing) {
    Members members = listing.members();
    IntUnaryOperator cluster = member -> population.frame.group()[members.anyFrameRow(member)];
    for (int from = 0, to = 1; to <= members.size(); to++) {
      if (to == members.size() || cluster.applyAsInt(to) != cluster.applyAsInt(from)) {
        templates.put(
            cluster.applyAsInt(from),
            PartitionBuilder.build(population, listing, posterior.places(), from, to));
        from = to;
      }
    }
  }

  double[][] meanSizes() {
    if (population.bootstrap == null) {
      return listedSizes;
    }
    double[][] sums =
        Arrays.stream(listedSizes).map(cells -> new double[cells.length]).toArray(double[][]::new);
    for (int draw = 0; draw < posterior.draws(); draw++) {
      double[][] sizes = population.sizes(population.bootstrap.copies(seed, draw));
      for (int g = 0; g < sums.length; g++) {
        Vectors.addScaled(sums[g], 1, sizes[g], sums[g].length);
      }
    }
    return Arrays.stream(sums)
        .map(cells -> Arrays.stream(cells).map(sum -> sum / posterior.draws()).toArray())
        .toArray(double[][]::new);
  }
}
