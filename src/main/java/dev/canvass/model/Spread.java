package dev.canvass.model;

import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * How the variance of units varies in the sample: e_i ~ N(0, h_i Sigma), where log h_i = w_i'gamma
 * + log v_k is a {@link LinearPredictor#ofLogVariance linear predictor}. In a panel each occasion's
 * residuals are scaled by the root of that occasion's h.
 *
 * <p>The priors are gamma_c ~ N(0, (2.5 / s_c)^2) and v_k ~ inverse-gamma(a, a), with log a uniform
 * between 0 and log 256.
 *
 * @param w the centred covariates, {@code [column][row]}
 * @param sds s, over the sample
 * @param levels the labels of the sampled levels; empty if levels have no variances
 * @param level each row's place among them
 */
public record Spread(double[][] w, double[] sds, List<String> levels, int[] level) {
  public static final Spread CONSTANT =
      new Spread(new double[0][], new double[0], List.of(), new int[0]);
  public static final double LARGEST_SHAPE = 256;
  private static final double PRIOR_SD = 2.5;

  public boolean varies() {
    return w.length > 0 || hasLevels();
  }

  public boolean hasLevels() {
    return !levels.isEmpty();
  }

  public double priorSd(int column) {
    return PRIOR_SD / sds[column];
  }

  /** A level's v, from its prior. */
  public static double drawVariance(double shape, RandomGenerator random) {
    return shape / Variates.gamma(shape, random);
  }

  /** On some of the rows. It keeps any level that they leave empty. */
  public Spread on(int[] rows) {
    return new Spread(
        Vectors.pick(w, rows), sds, levels, hasLevels() ? Vectors.pick(level, rows) : level);
  }
}
