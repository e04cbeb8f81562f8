package dev.canvass.sampler;

import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/**
 * The normal posterior of the coefficients and the sampled levels' effects when Sigma and each
 * Delta are known: Nandram's Section 2. It gives the moments of any linear function of them.
 */
public final class KnownCovariances {
  private final ChainState state;

  /** The coefficients at their mean, then moved by each column of their covariance's root. */
  private final double[][] betas;

  /** The effects' conditional means at each of those. */
  private final double[][][][] effects;

  /**
   * The model must not be pooled. Its responses must be uncensored, with fixed transformations.
   *
   * @param deltas each term's Delta, end to end
   */
  public KnownCovariances(SurveyModel model, double[] deltas, double[][] sigmas) {
    Layout layout = model.layout;
    if (sigmas.length != layout.blocks()) {
      throw new InputException(
          "The model has %d matrices Sigma, and %d were given. Give one for each occasion, or one for a panel or with per_occasion = false."
              .formatted(layout.blocks(), sigmas.length));
    }
    state = new ChainState(model);
    setDeltas(state, deltas);
    for (int block = 0; block < sigmas.length; block++) {
      state.setUnitCovariance(block, sigmas[block]);
    }
    state.block.integrateEffects();
    int size = layout.coefficients();
    betas = new double[size + 1][size];
    effects = new double[size + 1][][][];
    for (int point = 0; point <= size; point++) {
      double[] noise = state.coefficients.edit();
      Arrays.fill(noise, 0);
      if (point > 0) {
        noise[point - 1] = 1;
      }
      state.block.locate(noise);
      model.basis.toCoefficients(state.coefficients.get(), betas[point]);
      effects[point] = state.effectConditional.mean();
    }
  }

  public double[] delta(int term) {
    return state.effectCovariance(term);
  }

  public double[] sigma(int block) {
    return state.unitCovariance(block);
  }

  /** The mean of a'beta + c'u, with c as {@code [term][effect][sampled level]}. */
  public double mean(double[] a, double[][][] c) {
    return at(0, a, c);
  }

  /** Its variance: that of its mean given beta, plus c' C^-1 c. */
  public double variance(double[] a, double[][][] c) {
    double mean = mean(a, c);
    double variance = 0;
    for (int point = 1; point < betas.length; point++) {
      variance += Math.pow(at(point, a, c) - mean, 2);
    }
    double[][][] whitened = Arrays.stream(c).map(Vectors::copy).toArray(double[][][]::new);
    state.effectConditional.factor().whiten(whitened);
    return variance + dot(whitened, whitened);
  }

  private double at(int point, double[] a, double[][][] c) {
    return Vectors.dot(a, betas[point], a.length) + dot(c, effects[point]);
  }

  private static double dot(double[][][] a, double[][][] b) {
    double sum = 0;
    for (int term = 0; term < a.length; term++) {
      for (int i = 0; i < a[term].length; i++) {
        sum += Vectors.dot(a[term][i], b[term][i], a[term][i].length);
      }
    }
    return sum;
  }

  private static void setDeltas(ChainState state, double[] deltas) {
    int[] sizes =
        Arrays.stream(state.delta)
            .mapToInt(delta -> delta.dimension() * delta.dimension())
            .toArray();
    if (deltas.length != Arrays.stream(sizes).sum()) {
      throw new IllegalArgumentException(
          "The terms' covariance matrices have %s elements, and %d were given. Give them end to end, in the formula's order."
              .formatted(Arrays.toString(sizes), deltas.length));
    }
    for (int term = 0, from = 0; term < sizes.length; from += sizes[term++]) {
      state.setEffectCovariance(term, Arrays.copyOfRange(deltas, from, from + sizes[term]));
    }
  }
}
