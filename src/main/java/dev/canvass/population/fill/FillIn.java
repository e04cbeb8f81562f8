package dev.canvass.population.fill;

import dev.canvass.model.posterior.DrawCalibration;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Estimates;
import dev.canvass.population.Population;
import dev.canvass.population.frame.ClusterBootstrap;
import dev.canvass.population.statistic.BlockMeans;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.population.statistic.ValueStore;
import dev.canvass.runtime.parallel.Shards;
import dev.canvass.runtime.parallel.WorkerPool.Shared;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Fills the population in at every kept draw, and keeps only the statistics.
 *
 * <p>In each round of draws the workers fill in the population's slices, and then merge the slices'
 * tallies, some draws each. Only the finished rows come back. Random values belong to the seed, the
 * draw, and a level or batch, and sums are added in a fixed order. So neither the workers nor the
 * rounds change a result.
 */
public final class FillIn {
  private static final double DISK_FOR_WORKER = 1L << 30;

  /** Tallies come on top of the finished rows, so they may take only a little of a small heap. */
  private static final double HEAP_FOR_TALLIES =
      (double) Math.min(64 << 20, Runtime.getRuntime().maxMemory() >> 4);

  private final SlicedPopulation slices;
  private final Population population;
  private final Quantities quantities;
  private final Posterior posterior;
  private final long seed;
  private final double[][] listedSizes;

  private FillIn(SlicedPopulation slices, Posterior posterior, long seed) {
    this.slices = slices;
    this.population = slices.population();
    this.quantities = population.quantities;
    this.posterior = posterior;
    this.seed = seed;
    this.listedSizes = population.listedSizes();
  }

  /**
   * The bytes that the statistics that need every value hold at once. A streamed census has its own
   * limit.
   */
  public static double bytesForSorting(Population population, int threads) {
    if (population.isStreamed()) {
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
   * @param checkpoint a file that it saves to between rounds, and continues from
   */
  public static Estimates run(
      SlicedPopulation slices,
      Posterior posterior,
      Calibrations calibrations,
      long seed,
      DoubleConsumer listener,
      @Nullable Path checkpoint) {
    FillIn fillIn = new FillIn(slices, posterior, seed);
    int draws = posterior.draws();
    SavedRows saved = new SavedRows(checkpoint);
    while (saved.count() < draws) {
      Round round = fillIn.round(saved.count());
      saved.add(
          fillIn.rows(
              round,
              calibrations.of(round.first(), round.count()),
              share -> listener.accept((round.first() + share * round.count()) / draws)));
    }
    return fillIn.estimates(saved.rows());
  }

  /** The next round has as many draws as the disk and the heap have room for. */
  private Round round(int first) {
    double sums = 0;
    double blocks = 0;
    int occasions = quantities.layout.occasions().size();
    for (Quantities.Series series : quantities.series) {
      sums += 8.0 * occasions * slices.slicesOfDomains(series.breakdown()).asLongStream().sum();
    }
    for (int response = 0; response < quantities.layout.responses().size(); response++) {
      for (int g : quantities.orderedBreakdowns(response)) {
        double parts = slices.slicesOfDomains(g).filter(count -> count > 1).asLongStream().sum();
        blocks +=
            12
                * Math.min(
                    parts * occasions * BlockMeans.TYPICAL_SIZE,
                    Arrays.stream(listedSizes[0]).sum());
      }
    }
    int workers = slices.pool().size();
    double room =
        Math.min(
            workers * DISK_FOR_WORKER / (sums + blocks),
            HEAP_FOR_TALLIES / (sums / population.slices));
    int wanted = Math.min(slices.drawsInRound(), posterior.draws() - first);
    int count = (int) Math.max(1, Math.min(wanted, room));
    double perShard = Math.min(HEAP_FOR_TALLIES / (sums + blocks), count / 2.0 / workers);
    return new Round(first, count, (int) Math.max(1, perShard));
  }

  /**
   * With several slices, a threshold from the median takes a second pass, which draws the same
   * values again.
   */
  private double[][] rows(
      Round round, List<DrawCalibration> calibrations, DoubleConsumer listener) {
    List<Quantities.Series> atMedians =
        quantities.series.stream()
            .filter(each -> each.indicator() instanceof Indicator.AtMedian)
            .toList();
    if (population.slices == 1 || atMedians.isEmpty()) {
      return pass(round, calibrations, new double[0][], listener);
    }
    double[][] rows =
        pass(round, calibrations, new double[0][], share -> listener.accept(share / 2));
    double[][] medians = Arrays.stream(rows).map(quantities::medians).toArray(double[][]::new);
    double[][] again =
        pass(round, calibrations, medians, share -> listener.accept((1 + share) / 2));
    for (Quantities.Series series : atMedians) {
      int cells = listedSizes[series.breakdown()].length;
      for (int draw = 0; draw < rows.length; draw++) {
        System.arraycopy(again[draw], series.start(), rows[draw], series.start(), cells);
      }
    }
    return rows;
  }

  private double[][] pass(
      Round round,
      List<DrawCalibration> calibrations,
      double[][] medians,
      DoubleConsumer listener) {
    Shared<RoundInputs> inputs =
        new RoundInputs(round, seed, posterior, calibrations, listedSizes, medians)
            .share(slices.pool(), slices.inquiry());
    Shared<Quantities> ofWhole = slices.quantities();
    try (Shards<SliceTally> tallies =
        slices
            .tasks()
            .run(
                round.shards(),
                (slice, part, parts, output) -> {
                  Round own = round.part(part, parts);
                  if (own.count() > 0) {
                    new SliceFiller(slice, inputs.get()).fill(own, output);
                  }
                },
                listener)) {
      return tallies
          .map(
              (shard, items) -> SliceTally.merge(items, ofWhole.get(), round.shard(shard)),
              share -> {})
          .stream()
          .flatMap(Arrays::stream)
          .toArray(double[][]::new);
    }
  }

  /**
   * Divides each draw's sums by the sizes of the cells, which vary if some clusters are unlisted.
   */
  private Estimates estimates(double[][] rows) {
    ClusterBootstrap bootstrap = population.bootstrap;
    if (bootstrap == null) {
      Arrays.stream(rows).forEach(row -> quantities.divideSums(row, listedSizes));
      return new Estimates(population, rows, listedSizes);
    }
    double[][] sums =
        Arrays.stream(listedSizes).map(cells -> new double[cells.length]).toArray(double[][]::new);
    for (int draw = 0; draw < rows.length; draw++) {
      double[][] sizes = population.sizes(bootstrap.copies(seed, draw));
      quantities.divideSums(rows[draw], sizes);
      for (int g = 0; g < sums.length; g++) {
        Vectors.addScaled(sums[g], 1, sizes[g], sums[g].length);
      }
    }
    double[][] meanSizes =
        Arrays.stream(sums)
            .map(cells -> Arrays.stream(cells).map(sum -> sum / rows.length).toArray())
            .toArray(double[][]::new);
    return new Estimates(population, rows, meanSizes);
  }
}
