package dev.canvass.check.prediction;

import dev.canvass.input.InputException;
import dev.canvass.model.posterior.DrawLayout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.ParetoSmoothing;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.runtime.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Fits the model again without a unit that is too influential for importance sampling to leave out.
 * Those are the outliers, whose residuals matter most.
 */
public final class Refits {
  /** The most units that are refitted. Each refit costs up to one chain of the fit. */
  static final int MOST = 8;

  /**
   * The most that are first tried with a {@link FreedVariance}, which costs a pass over one level.
   */
  private static final int MOST_FREED = 100;

  /** With fewer draws than this, a high Pareto k reflects the short run and not the unit. */
  private static final int LEAST_DRAWS_PER_CHAIN = 200;

  /** Runs one chain on part of the sample, with the fit's priors and scheme. */
  @FunctionalInterface
  public interface Sampling {
    /**
     * Samples with a stream that belongs to the index.
     *
     * @throws InputException if that part cannot identify the model
     */
    Posterior run(Sample part, int index);
  }

  private Refits() {}

  /** The draws of a refit. An adaptive model's are costly, so it keeps a quarter of a chain's. */
  public static int draws(Posterior full, boolean adaptive) {
    return adaptive
        ? Math.max(LEAST_DRAWS_PER_CHAIN, full.drawsPerChain() / 4)
        : full.drawsPerChain();
  }

  /** Replaces the least reliable of the deleted units. */
  static void mend(DeletedUnit[] deleted, Posterior full, Sampling sampling, int threads) {
    int[] freed =
        Arrays.stream(worst(deleted, full))
            .filter(i -> FreedVariance.applies(full.sample(), deleted[i].unit()))
            .limit(MOST_FREED)
            .toArray();
    Workers.forEach(
        freed.length,
        threads,
        task -> {
          int i = freed[task];
          DeletedUnit again =
              FreedVariance.delete(
                  full, deleted[i].unit(), new RandomStream(1, RandomStream.Purpose.DELETION, i));
          deleted[i] = again.isUnreliable(full.draws()) ? deleted[i] : again;
        });
    int[] worst = Arrays.stream(worst(deleted, full)).limit(MOST).toArray();
    Workers.forEach(
        worst.length,
        threads,
        task -> {
          int i = worst[task];
          refit(full, i, deleted[i].unit(), sampling)
              .ifPresent(
                  posterior ->
                      deleted[i] =
                          ClusterDeletion.ofUnseen(
                                  posterior,
                                  deleted[i].unit(),
                                  ParetoSmoothing.equal(posterior.draws(), deleted[i].paretoK()))
                              .asRefitted());
        });
  }

  /** The unreliable units, with the highest Pareto k first. */
  private static int[] worst(DeletedUnit[] deleted, Posterior full) {
    return IntStream.range(0, deleted.length)
        .filter(
            i ->
                full.drawsPerChain() >= LEAST_DRAWS_PER_CHAIN
                    && deleted[i].isUnreliable(full.draws()))
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -deleted[i].paretoK()))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** The posterior without a unit, laid out for the whole sample. */
  private static Optional<Posterior> refit(
      Posterior full, int index, ObservedUnit unit, Sampling sampling) {
    Sample sample = full.sample();
    BitSet left = new BitSet();
    Arrays.stream(unit.row()).forEach(left::set);
    Posterior part;
    try {
      part = sampling.run(sample.without(left), index);
    } catch (InputException unidentified) {
      // The unit keeps its flag as unreliable.
      return Optional.empty();
    }
    DrawLayout places = full.places();
    List<IntToDoubleFunction> latents = new ArrayList<>();
    int kept = 0;
    for (int row = 0; row < sample.rows(); row++) {
      for (int response = 0; response < sample.y().length; response++) {
        if (sample.isLatent(response, row) && left.get(row)) {
          latents.add(ownLatent(full, index % full.draws(), part, response, row));
        } else if (sample.isLatent(response, row)) {
          int place = part.places().latent(kept++);
          latents.add(draw -> part.get(draw, place));
        }
      }
    }
    Posterior.Values values =
        (chain, draw, place) ->
            place < places.latent(0)
                ? part.get(draw, place)
                : latents.get(place - places.latent(0)).applyAsDouble(draw);
    return Optional.of(
        new Posterior(sample, places, values, 1, part.draws(), part.thin(), part.seconds()));
  }

  /**
   * Gives the omitted unit a latent value that stays as far from g(y) as it was at one draw of the
   * full fit.
   */
  private static IntToDoubleFunction ownLatent(
      Posterior full, int chosen, Posterior part, int response, int row) {
    double y = full.sample().scales().get(response).typical(full.sample().y()[response][row]);
    double beyond =
        full.get(chosen, full.places().latent(response, row))
            - full.scale(chosen, response).toLatent(y);
    return draw -> part.scale(draw, response).toLatent(y) + beyond;
  }
}
