package dev.canvass.gibbs;

import dev.canvass.input.InputException;
import dev.canvass.numerics.diagnostics.Convergence;
import dev.canvass.runtime.parallel.Heap;
import dev.canvass.runtime.parallel.Progress;
import dev.canvass.runtime.parallel.Workers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;

/**
 * Runs a scheme: dispersed starts, warm-up, thinning, and chains on threads. The draws depend on
 * the seed and never on the number of threads.
 *
 * <p>The defaults are 4 chains, 1000 warm-up sweeps, 1000 kept draws a chain, automatic thinning,
 * seed 1 and all cores. Each setter changes this sampler and returns it.
 */
public final class Sampler {
  private static final int MOST_CHAINS = 1000;
  private static final int MOST_AUTOMATIC_THIN = 100;
  private static final int LEAST_WARMUP_FOR_AUTOMATIC_THIN = 40;
  private static final int MOST_WATCHED_SWEEPS = 5000;

  private int chains = 4;
  private int warmup = 1000;
  private int draws = 1000;
  private int thin = 1;
  private boolean automaticThin = true;
  private long seed = 1;
  private int threads = Runtime.getRuntime().availableProcessors();
  private DoubleConsumer progress = share -> {};

  public Sampler() {}

  public Sampler chains(int chains) {
    if (chains > MOST_CHAINS) {
      throw new InputException("chains is " + chains + ". Use at most " + MOST_CHAINS + ".");
    }
    this.chains = atLeast(1, "chains", chains);
    return this;
  }

  /** The sweeps to discard at the start of each chain. */
  public Sampler warmup(int sweeps) {
    this.warmup = atLeast(0, "warmup", sweeps);
    return this;
  }

  /** The draws to keep from each chain. */
  public Sampler draws(int draws) {
    this.draws = atLeast(1, "draws", draws);
    return this;
  }

  /** Keeps one sweep in this many. */
  public Sampler thin(int sweeps) {
    this.thin = atLeast(1, "thin", sweeps);
    this.automaticThin = false;
    return this;
  }

  /**
   * Thins by the longest autocorrelation time in the second half of the warm-up, up to 100, so that
   * the kept draws are nearly independent.
   */
  public Sampler thinAutomatically() {
    this.automaticThin = true;
    return this;
  }

  public Sampler seed(long seed) {
    this.seed = seed;
    return this;
  }

  public Sampler threads(int threads) {
    this.threads = atLeast(1, "threads", threads);
    return this;
  }

  /** Tells the listener the share of the work that is done, from one thread at a time. */
  public Sampler onProgress(DoubleConsumer listener) {
    this.progress = listener;
    return this;
  }

  /** Runs the chains. What an update throws stops the run and reaches the caller. */
  public <S> Draws run(Model<S> model, Scheme<S> scheme) {
    return run(model, scheme, (chain, index) -> Optional.empty());
  }

  /**
   * Runs the chains, and saves them in a folder every few seconds. They continue from what the
   * folder holds, so it must be empty or come from the same model, scheme and settings.
   */
  public <S> Draws run(Resumable<S> model, Scheme<S> scheme, Path folder) {
    return run(
        model,
        scheme,
        (chain, index) ->
            Optional.of(new ChainJournal<>(model, chain, folder.resolve("chain-" + index))));
  }

  private <S> Draws run(
      Model<S> model,
      Scheme<S> scheme,
      BiFunction<Chain<S>, Integer, Optional<ChainJournal<S>>> opener) {
    int parameters = model.parameters().size();
    requireFeasible(model);
    long start = System.nanoTime();
    int watched = automaticThin ? Math.min(warmup / 2, MOST_WATCHED_SWEEPS) : 0;
    List<Chain<S>> running = new ArrayList<>(Collections.nCopies(chains, null));
    List<Optional<ChainJournal<S>>> journals =
        new ArrayList<>(Collections.nCopies(chains, Optional.empty()));
    // Each thread allocates its own chain, which keeps two chains' states off one cache line.
    Workers.forEach(
        chains,
        threads,
        index -> {
          running.set(index, new Chain<>(model, scheme, seed, index, watched));
          journals.set(index, opener.apply(running.get(index), index));
        });
    double earlier =
        journals.stream()
            .flatMap(Optional::stream)
            .mapToDouble(ChainJournal::earlierSeconds)
            .max()
            .orElse(0);
    DoubleSupplier seconds = () -> earlier + (System.nanoTime() - start) / 1e9;
    Progress steps =
        new Progress(
            chains * ((long) warmup + draws),
            running.stream().mapToLong(Chain::steps).sum(),
            progress);
    IntFunction<Runnable> afterStep =
        index -> {
          ChainJournal<S> journal = journals.get(index).orElse(null);
          return () -> {
            if (journal != null) {
              journal.saveIfDue(seconds);
            }
            steps.step();
          };
        };
    double[][][] late = new double[chains][][];
    Workers.forEach(
        chains,
        threads,
        index -> late[index] = running.get(index).warmUp(warmup, afterStep.apply(index)));
    int interval =
        automaticThin
            ? Math.max(
                1,
                (int)
                    Math.min(
                        model.thinning(autocorrelationTime(late, parameters)), MOST_AUTOMATIC_THIN))
            : thin;
    double[][][] kept = new double[chains][][];
    Workers.forEach(
        chains,
        threads,
        index -> kept[index] = running.get(index).keep(draws, interval, afterStep.apply(index)));
    double elapsed = seconds.getAsDouble();
    Workers.forEach(
        chains, threads, index -> journals.get(index).ifPresent(journal -> journal.save(elapsed)));
    return new Draws(model.parameters(), kept, interval, elapsed);
  }

  /** Refuses what a run would: too short a warm-up, or more draws than the heap holds. */
  public void requireFeasible(Model<?> model) {
    long width = model.parameters().size() + (long) model.extras();
    if (automaticThin && warmup < LEAST_WARMUP_FOR_AUTOMATIC_THIN) {
      throw new InputException(
          ("The thinning cannot be chosen from a warm-up of %d sweeps. Raise warmup to at least %d,"
                  + " or set thin.")
              .formatted(warmup, LEAST_WARMUP_FOR_AUTOMATIC_THIN));
    }
    Heap.require(
        (8.0 * width + 32) * chains * draws,
        "Keeping %d chains of %d draws of %d values".formatted(chains, draws, width),
        "Keep fewer draws and thin more");
  }

  private static double autocorrelationTime(double[][][] sweeps, int parameters) {
    double longest = 1;
    for (int index = 0; index < parameters; index++) {
      double ess = Convergence.bulkEss(Draws.column(sweeps, index));
      if (!Double.isNaN(ess)) {
        longest = Math.max(longest, sweeps.length * sweeps[0].length / ess);
      }
    }
    return longest;
  }

  private static int atLeast(int least, String setting, int value) {
    if (value < least) {
      throw new InputException("%s is %d. Make it at least %d.".formatted(setting, value, least));
    }
    return value;
  }
}
