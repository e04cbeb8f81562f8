package dev.canvass.gibbs;

import dev.canvass.diagnostics.Convergence;
import dev.canvass.input.InputException;
import dev.canvass.math.RandomStream;
import dev.canvass.math.RandomStream.Purpose;
import dev.canvass.parallel.Progress;
import dev.canvass.parallel.Workers;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoubleConsumer;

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
    int parameters = model.parameters().size();
    requireFeasible(parameters + (long) model.extras());
    long start = System.nanoTime();
    Progress steps = new Progress(chains * ((long) warmup + draws), progress);
    AtomicReferenceArray<Chain<S>> running = new AtomicReferenceArray<>(chains);
    int watched = automaticThin ? Math.min(warmup / 2, MOST_WATCHED_SWEEPS) : 0;
    double[][][] late = new double[chains][][];
    Workers.forEach(
        chains,
        threads,
        index -> {
          running.set(index, new Chain<>(model, scheme, seed, index));
          late[index] = running.get(index).warmUp(warmup, watched, steps);
        });
    int interval = automaticThin ? autocorrelationTime(late, parameters) : thin;
    double[][][] kept = new double[chains][][];
    Workers.forEach(
        chains, threads, index -> kept[index] = running.get(index).keep(draws, interval, steps));
    return new Draws(model.parameters(), kept, interval, (System.nanoTime() - start) / 1e9);
  }

  private void requireFeasible(long width) {
    if (automaticThin && warmup < LEAST_WARMUP_FOR_AUTOMATIC_THIN) {
      throw new InputException(
          ("The thinning cannot be chosen from a warm-up of %d sweeps. Raise warmup to at least %d,"
                  + " or set thin.")
              .formatted(warmup, LEAST_WARMUP_FOR_AUTOMATIC_THIN));
    }
    double megabytes = (8.0 * width + 32) * chains * draws / (1 << 20);
    long heap = Runtime.getRuntime().maxMemory() >> 20;
    if (megabytes > 0.7 * heap) {
      throw new InputException(
          ("Keeping %d chains of %d draws of %d values needs %d MB, too much for a heap of %d MB."
                  + " Keep fewer draws and thin more, or raise the heap with -Xmx in JAVA_OPTS.")
              .formatted(chains, draws, width, (long) megabytes, heap));
    }
  }

  private static int autocorrelationTime(double[][][] sweeps, int parameters) {
    double longest = 1;
    for (int index = 0; index < parameters; index++) {
      double ess = Convergence.bulkEss(Draws.column(sweeps, index));
      if (!Double.isNaN(ess)) {
        longest = Math.max(longest, sweeps.length * sweeps[0].length / ess);
      }
    }
    return (int) Math.min(Math.round(longest), MOST_AUTOMATIC_THIN);
  }

  private static int atLeast(int least, String setting, int value) {
    if (value < least) {
      throw new InputException("%s is %d. Make it at least %d.".formatted(setting, value, least));
    }
    return value;
  }

  /** One chain, with the streams that belong to (seed, index). */
  private static final class Chain<S> {
    private final Model<S> model;
    private final Scheme<S> scheme;
    private final RandomStream random;
    private final RandomStream recording;
    private final S state;

    Chain(Model<S> model, Scheme<S> scheme, long seed, int index) {
      this.model = model;
      this.scheme = scheme;
      this.random = new RandomStream(seed, Purpose.CHAIN, index);
      this.recording = new RandomStream(seed, Purpose.RECORD, index);
      this.state = model.start(random);
    }

    /** Returns the parameters at the last {@code watched} sweeps. */
    double[][] warmUp(int sweeps, int watched, Progress steps) {
      double[][] late = new double[watched][model.parameters().size()];
      for (int sweep = watched - sweeps; sweep < watched; sweep++) {
        scheme.apply(state, random);
        if (sweep >= 0) {
          model.record(state, late[sweep]);
        }
        steps.step();
      }
      return late;
    }

    double[][] keep(int draws, int thin, Progress steps) {
      double[][] kept = new double[draws][model.parameters().size() + model.extras()];
      for (double[] values : kept) {
        for (int sweep = 0; sweep < thin; sweep++) {
          scheme.apply(state, random);
        }
        model.record(state, values);
        model.recordExtras(state, recording, values);
        steps.step();
      }
      return kept;
    }
  }
}
