package dev.canvass.population.fill;

import dev.canvass.model.posterior.DrawCalibration;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.population.Inquiry;
import dev.canvass.runtime.parallel.WorkerPool;
import dev.canvass.runtime.parallel.WorkerPool.Shared;
import dev.canvass.sampler.Components;
import java.util.Arrays;
import java.util.List;

/**
 * All that the workers are sent for a round of draws. Anything else that varies by draw belongs
 * here too: {@link #share} sends the round's part of it, and {@link #parameters} hands it on.
 *
 * @param calibrations one for each draw of the round
 * @param sizes the whole population's listed members in each {@code [breakdown][cell]}
 * @param medians {@code [draw of the round][outcome]} in a second pass, and otherwise empty
 */
record RoundInputs(
    Round round,
    long seed,
    Posterior posterior,
    List<DrawCalibration> calibrations,
    double[][] sizes,
    double[][] medians) {

  DrawParameters parameters(int draw) {
    return new DrawParameters(posterior, draw, calibrations.get(draw - round.first()));
  }

  Shared<RoundInputs> share(WorkerPool pool, Shared<Inquiry> inquiry) {
    return pool.share(
        this, () -> recipe(round, seed, drawsOfRound(inquiry), calibrations, sizes, medians));
  }

  /** This method is static so that the lambda captures only what can be sent. */
  private static Shared<RoundInputs> recipe(
      Round round,
      long seed,
      Shared<Posterior> posterior,
      List<DrawCalibration> calibrations,
      double[][] sizes,
      double[][] medians) {
    return () -> new RoundInputs(round, seed, posterior.get(), calibrations, sizes, medians);
  }

  /** A remote worker gets a posterior that has only this round's draws. */
  private Shared<Posterior> drawsOfRound(Shared<Inquiry> inquiry) {
    int first = round.first();
    double[][] draws =
        new double[round.count()][posterior.places().parameters() + posterior.places().extras()];
    for (int draw = 0; draw < draws.length; draw++) {
      Arrays.setAll(draws[draw], posterior.at(first + draw));
    }
    int chains = posterior.chains();
    int length = posterior.drawsPerChain();
    int thin = posterior.thin();
    return () -> {
      Sample sample = inquiry.get().sample().sample();
      return new Posterior(
          sample,
          Components.drawLayout(sample),
          (chain, draw, place) -> draws[chain * length + draw - first][place],
          chains,
          length,
          thin,
          0);
    };
  }
}
