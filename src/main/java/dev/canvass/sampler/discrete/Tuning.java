package dev.canvass.sampler.discrete;

import dev.canvass.math.Vectors;
import dev.canvass.sampler.gaussian.BlockVector;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A chain's pilot run, which fixes its {@link NormalApproximation} and the steps of its {@link
 * SplitHamiltonian} before the warm-up. The approximation takes the means of the derivatives over a
 * window of sweeps, which suit a skewed posterior better than those at its mode.
 */
public final class Tuning {
  private static final int[] WINDOWS = {10, 20, 40, 80};
  private static final double TARGET_ACCEPTANCE = 0.9;
  private static final double MOST_STEPS = 50;

  /** The gain of the Robbins-Monro steps in log(steps), times the root of the window. */
  private static final double GAIN = 1.5;

  private Tuning() {}

  public static void run(
      DiscreteEquations equations,
      SplitHamiltonian hamiltonian,
      Runnable sweep,
      RandomGenerator random) {
    equations.moveToMode();
    startNearMode(equations, random);
    for (int window : WINDOWS) {
      CellLikelihood.Point[] means =
          Arrays.stream(equations.likelihoods)
              .map(cells -> new CellLikelihood.Point(cells.n.length))
              .toArray(CellLikelihood.Point[]::new);
      for (int i = 0; i < window; i++) {
        sweep.run();
        double factor =
            Math.exp(GAIN / Math.sqrt(window) * (TARGET_ACCEPTANCE - hamiltonian.acceptance));
        hamiltonian.steps = Math.max(1, Math.min(MOST_STEPS, hamiltonian.steps * factor));
        equations.refresh();
        for (int e = 0; e < means.length; e++) {
          add(means[e], 1.0 / window, equations.likelihoods[e].current);
        }
      }
      for (int e = 0; e < means.length; e++) {
        equations.approximations[e].set(means[e]);
      }
    }
  }

  /** At the mode itself the effects are too small, and would pull Delta down. */
  private static void startNearMode(DiscreteEquations equations, RandomGenerator random) {
    BlockVector unknowns = equations.edit();
    BlockVector noise = unknowns.zeros();
    noise.setNoise(random);
    equations.block.integrateEffects();
    equations.block.colour(noise);
    unknowns.addScaled(1, noise);
  }

  private static void add(CellLikelihood.Point sum, double share, CellLikelihood.Point point) {
    Vectors.addScaled(sum.eta, share, point.eta, sum.eta.length);
    Vectors.addScaled(sum.score, share, point.score, sum.eta.length);
    Vectors.addScaled(sum.weight, share, point.weight, sum.eta.length);
  }
}
