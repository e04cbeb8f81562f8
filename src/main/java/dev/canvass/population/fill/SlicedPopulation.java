package dev.canvass.population.fill;

import dev.canvass.population.Inquiry;
import dev.canvass.population.Population;
import dev.canvass.population.census.SlicedCensus;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.runtime.parallel.Shards;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.runtime.parallel.WorkerPool.Shared;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A population as the fill-in takes it: in slices, with the workers that can reach them. A streamed
 * census has its slices on disk, and a population in memory is one slice.
 *
 * @param quantities the quantities of the whole population
 * @param slicesOfDomain {@code [breakdown][domain]}: in how many slices each has rows
 * @param drawsInRound the most draws between two chances to save
 */
public record SlicedPopulation(
    Population population,
    WorkerPool pool,
    Shared<Inquiry> inquiry,
    Shared<Quantities> quantities,
    int[][] slicesOfDomain,
    int drawsInRound,
    SliceTasks tasks) {

  /** What one task does. The tasks that share a slice each take a part of the draws. */
  @FunctionalInterface
  interface SliceTask extends Serializable {
    void run(PopulationSlice slice, int part, int parts, ObjIntConsumer<SliceTally> output);
  }

  /**
   * Runs a task for each part of each slice, and deals the tallies into the given number of shards.
   */
  @FunctionalInterface
  interface SliceTasks {
    Shards<SliceTally> run(int shards, SliceTask task, DoubleConsumer listener);
  }

  /** Filling in this many draws outweighs loading a slice from the disk. */
  private static final int DRAWS_FOR_LOADING = 1000;

  private static final int DRAWS_FOR_THREAD = 500;

  /** With this many tasks each, the workers end a round at nearly the same time. */
  private static final int TASKS_FOR_WORKER = 8;

  /** The slices of a streamed census, of which the population is the excerpt. */
  public static SlicedPopulation streamed(
      Population population, SlicedCensus census, Shared<Inquiry> inquiry) {
    Shared<SamplingFrame> domains = census.frameOfRowClasses();
    Shared<Quantities> recipe = () -> inquiry.get().quantities(domains.get());
    int count = census.slices();
    return new SlicedPopulation(
        population,
        census.pool(),
        inquiry,
        census.pool().share(population.quantities, () -> recipe),
        census.slicesOfDomain(),
        DRAWS_FOR_LOADING,
        (shards, task, listener) ->
            census.shuffle(
                shards,
                (slice, output) ->
                    task.run(
                        new PopulationSlice(
                            Population.ofSlice(
                                inquiry.get(), slice.frame(), slice.listing(), count),
                            slice.index(),
                            slice.domains()),
                        slice.copy(),
                        slice.copies(),
                        output),
                listener));
  }

  /**
   * One slice, which each machine holds whole for all its tasks. It writes no temporary file here.
   *
   * @param recipe gives what makes the population again on a remote worker
   */
  public static SlicedPopulation inMemory(
      Population population, WorkerPool workers, Supplier<Shared<Population>> recipe) {
    WorkerPool pool = workers.inMemory();
    Shared<PopulationSlice> slice =
        pool.share(
            PopulationSlice.whole(population),
            () -> {
              Shared<Population> remote = recipe.get();
              return () -> PopulationSlice.whole(remote.get());
            });
    int parts = TASKS_FOR_WORKER * pool.size();
    return new SlicedPopulation(
        population,
        pool,
        () -> slice.get().population.inquiry,
        () -> slice.get().population.quantities,
        population.frame.breakdowns().stream()
            .map(breakdown -> breakdown.domains().stream().mapToInt(domain -> 1).toArray())
            .toArray(int[][]::new),
        // A remote round is slow to start, and a remote fill-in has no checkpoint.
        pool.isRemote() ? Integer.MAX_VALUE : DRAWS_FOR_THREAD * pool.size(),
        (shards, task, listener) ->
            pool.tasks(parts)
                .shuffle(
                    shards,
                    (part, none, output) -> task.run(slice.get(), part, parts, output),
                    listener));
  }

  IntStream slicesOfDomains(int breakdown) {
    return Arrays.stream(slicesOfDomain[breakdown]);
  }
}
