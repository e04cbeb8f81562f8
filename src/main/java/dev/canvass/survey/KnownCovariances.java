package dev.canvass.survey;

import dev.canvass.input.InputException;
import dev.canvass.math.Vectors;
import java.util.Arrays;

/**
 * The normal posterior of the coefficients and the sampled clusters' effects when Sigma and Delta
 * are known: Nandram's Section 2. It gives the moments of any linear function of them.
 */
public final class KnownCovariances {
  private final ChainState state;
  private final EffectConditional conditional;

  /** The coefficients at their mean, then moved by each column of their covariance's root. */
  private final double[][] betas;

  /** The effects' conditional means at each of those, as {@code [effect][cluster]}. */
  private final double[][][] effects;

  /** The model must not be pooled. Its responses must be uncensored, with fixed transformations. */
  public KnownCovariances(SurveyModel model, double[] delta, double[][] sigmas) {
    Layout layout = model.layout;
    if (sigmas.length != layout.blocks()) {
      throw new InputException(
          "The model has %d matrices Sigma, and %d were given. Give one for each occasion, or one for a panel."
              .formatted(layout.blocks(), sigmas.length));
    }
    state = new ChainState(model);
    state.setClusterCovariance(delta);
    for (int block = 0; block < sigmas.length; block++) {
      state.setUnitCovariance(block, sigmas[block]);
    }
    conditional = state.effectConditional;
    conditional.factorise(state.delta.current());
    state.coefficientConditional.integrateEffects(conditional);
    int size = layout.coefficients();
    betas = new double[size + 1][size];
    effects = new double[size + 1][][];
    for (int point = 0; point <= size; point++) {
      double[] noise = new double[size];
      if (point > 0) {
        noise[point - 1] = 1;
      }
      state.coefficientConditional.locate(noise, state.coefficients);
      model.basis.toCoefficients(state.coefficients, betas[point]);
      effects[point] = UnitSums.deepCopy(conditional.mean(state.coefficients));
    }
  }

  public double[] delta() {
    return state.clusterCovariance();
  }

  public double[] sigma(int block) {
    return state.unitCovariance(block);
  }

  /** The mean of a'beta + sum c_k'u_k, with c as {@code [effect][sampled cluster]}. */
  public double mean(double[] a, double[][] c) {
    return at(0, a, c);
  }

  /** Its variance: that of its mean given beta, plus sum c_k' C_k^-1 c_k. */
  public double variance(double[] a, double[][] c) {
    double mean = mean(a, c);
    double variance = 0;
    for (int point = 1; point < betas.length; point++) {
      variance += Math.pow(at(point, a, c) - mean, 2);
    }
    double[][] whitened = UnitSums.deepCopy(c);
    conditional.whiten(whitened, 0);
    return variance
        + Arrays.stream(whitened).mapToDouble(row -> Vectors.dot(row, row, row.length)).sum();
  }

  private double at(int point, double[] a, double[][] c) {
    double value = Vectors.dot(a, betas[point], a.length);
    for (int i = 0; i < c.length; i++) {
      value += Vectors.dot(c[i], effects[point][i], c[i].length);
    }
    return value;
  }
}
