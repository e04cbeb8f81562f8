package dev.canvass.population.fill;

import dev.canvass.parallel.Shards;
import dev.canvass.parallel.WorkerPool;
import dev.canvass.parallel.WorkerPool.Shared;
import dev.canvass.population.Estimates;
import dev.canvass.population.Inquiry;
import dev.canvass.population.Population;
import dev.canvass.population.census.SlicedCensus;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.BlockMeans;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.posterior.Posterior;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The fill-in on a {@link WorkerPool}. In each round of draws the workers take a census's slices,
 * and then merge their tallies, some draws each. Only the finished rows come back.
 */
public final class PooledFillIn {
  /** Enough to outweigh loading a slice. */
  private static final int MOST_DRAWS_IN_ROUND = 1000;

  private static final double DISK_FOR_WORKER = 1L << 30;
  private static final double HEAP_FOR_TALLIES = 64 << 20;

  private final SlicedCensus census;
  private final Quantities quantities;
  private final WorkerPool pool;
  private final Shared<Inquiry> inquiry;
  private final Shared<Quantities> sharedQuantities;
  private final double[][] sizes;
  private final Shared<double[][]> sharedSizes;
  private final long seed;

  private PooledFillIn(
      Population population, SlicedCensus census, Shared<Inquiry> inquiry, long seed) {
    this.census = census;
    this.quantities = population.quantities;
    this.pool = census.pool();
    this.inquiry = inquiry;
    this.seed = seed;
    this.sizes = population.listedSizes();
    this.sharedSizes = pool.share(sizes);
    this.sharedQuantities = pool.share(quantities, () -> quantities(inquiry, census.kinds()));
  }

  /** As {@link FillIn#run}. It saves after a round. */
  public static Estimates ofSlices(
      Population population,
      SlicedCensus census,
      Shared<Inquiry> inquiry,
      Posterior posterior,
      long seed,
      DoubleConsumer listener,
      @Nullable Path checkpoint) {
    PooledFillIn fillIn = new PooledFillIn(population, census, inquiry, seed);
    int draws = posterior.draws();
    SavedRows saved = new SavedRows(draws, population.quantities.width(), checkpoint);
    while (saved.steps() < draws) {
      Round round = fillIn.round((int) saved.steps(), draws);
      double[][] rows =
          fillIn.rows(
              round,
              round.share(posterior, inquiry, census.pool()),
              share -> listener.accept((round.first() + share * round.count()) / draws));
      System.arraycopy(rows, 0, saved.rows, round.first(), rows.length);
      saved.advance(rows.length);
    }
    return new Estimates(population, saved.rows, fillIn.sizes);
  }

  /** For a population that each worker holds whole. They share out the draws. */
  public static Estimates ofWhole(
      Population population,
      Shared<Population> onWorkers,
      Posterior posterior,
      long seed,
      WorkerPool pool,
      DoubleConsumer listener) {
    int draws = posterior.draws();
    Round round = new Round(0, draws, Math.max(1, draws / pool.size() / 4));
    Shared<Posterior> shared = round.share(posterior, () -> onWorkers.get().inquiry, pool);
    double[][] rows =
        pool
            .tasks(round.shards())
            .map(
                (shard, none) ->
                    new FillIn(onWorkers.get(), shared.get(), seed)
                        .rows(round.shard(shard).first(), round.shard(shard).count(), FillIn.WHOLE),
                listener)
            .stream()
            .flatMap(Arrays::stream)
            .toArray(double[][]::new);
    return new Estimates(population, rows, new FillIn(population, posterior, seed).meanSizes());
  }

  private static Shared<Quantities> quantities(
      Shared<Inquiry> inquiry, Shared<SamplingFrame> frame) {
    return () ->
        new Quantities(
            inquiry.get().sample().sample().layout(), inquiry.get().requests(), frame.get());
  }

  /** As many draws as the disk and the heap have room for. Results do not depend on it. */
  private Round round(int first, int draws) {
    double sums = 0;
    double blocks = 0;
    int occasions = quantities.layout.occasions().size();
    for (Quantities.Series series : quantities.series) {
      sums += 8.0 * occasions * census.slicesOfDomains(series.breakdown()).asLongStream().sum();
    }
    for (int response = 0; response < quantities.layout.responses().size(); response++) {
      for (int g : quantities.orderedBreakdowns(response)) {
        double parts = census.slicesOfDomains(g).filter(slices -> slices > 1).asLongStream().sum();
        blocks +=
            12
                * Math.min(
                    parts * occasions * BlockMeans.TYPICAL_SIZE, Arrays.stream(sizes[0]).sum());
      }
    }
    double room =
        Math.min(
            pool.size() * DISK_FOR_WORKER / (sums + blocks),
            HEAP_FOR_TALLIES / (sums / census.slices()));
    int count = (int) Math.max(1, Math.min(Math.min(MOST_DRAWS_IN_ROUND, draws - first), room));
    double perShard = Math.min(HEAP_FOR_TALLIES / (sums + blocks), count / 2.0 / pool.size());
    return new Round(first, count, (int) Math.max(1, perShard));
  }

  /** A threshold from the median takes a second pass, which draws the same values again. */
  private double[][] rows(Round round, Shared<Posterior> posterior, DoubleConsumer listener) {
    int passes =
        quantities.series.stream().anyMatch(each -> each.indicator() instanceof Indicator.AtMedian)
            ? 2
            : 1;
    double[][] rows =
        pass(round, posterior, new double[0][], share -> listener.accept(share / passes));
    if (passes == 2) {
      double[][] medians = Arrays.stream(rows).map(quantities::medians).toArray(double[][]::new);
      double[][] again = pass(round, posterior, medians, share -> listener.accept((1 + share) / 2));
      for (Quantities.Series series : quantities.series) {
        for (int draw = 0;
            series.indicator() instanceof Indicator.AtMedian && draw < rows.length;
            draw++) {
          System.arraycopy(
              again[draw],
              series.start(),
              rows[draw],
              series.start(),
              sizes[series.breakdown()].length);
        }
      }
    }
    Arrays.stream(rows).forEach(row -> quantities.divideSums(row, sizes));
    return rows;
  }

  private double[][] pass(
      Round round, Shared<Posterior> posterior, double[][] medians, DoubleConsumer listener) {
    Shared<Quantities> shared = sharedQuantities;
    try (Shards<SliceTally> tallies =
        census.shuffle(
            round.shards(),
            new SliceFiller(inquiry, posterior, sharedSizes, pool.share(medians), seed, round),
            listener)) {
      return tallies
          .map(
              (shard, items) ->
                  SliceTally.merge(
                      items, shared.get(), round.shard(shard).first(), round.shard(shard).count()),
              share -> {})
          .stream()
          .flatMap(Arrays::stream)
          .toArray(double[][]::new);
    }
  }
}
