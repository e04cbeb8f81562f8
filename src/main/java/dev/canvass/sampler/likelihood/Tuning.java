package dev.canvass.sampler.likelihood;

import dev.canvass.numerics.math.Vectors;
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
      FamilyEquations equations,
      SplitHamiltonian hamiltonian,
      Runnable sweep,
      RandomGenerator random) {
    equations.moveToMode();
    startNearMode(equations, random);
    for (int window : WINDOWS) {
      CellLikelihood.Point[] means =
          Arrays.stream(equations.likelihoods)
              .map(CellLikelihood::newPoint)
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
  private static void startNearMode(FamilyEquations equations, RandomGenerator random) {
    BlockVector unknowns = equations.edit();
    BlockVector noise = unknowns.zeros();
    noise.setNoise(random);
    equations.block.integrateEffects();
    equations.block.colour(noise);
    unknowns.addScaled(1, noise);
  }

  private static void add(CellLikelihood.Point sum, double share, CellLikelihood.Point point) {
    int cells = sum.eta[0].length;
    for (int k = 0; k < sum.eta.length; k++) {
      Vectors.addScaled(sum.eta[k], share, point.eta[k], cells);
      Vectors.addScaled(sum.score[k], share, point.score[k], cells);
      Vectors.addScaled(sum.weight[k], share, point.weight[k], cells);
    }
  }
}
