package dev.canvass.sampler;

import dev.canvass.gibbs.Update;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Nandram's (3.9): theta given one term's means mu_k = theta + u_k is N(mean mu, Delta / n). Here
 * theta is the coefficients of the columns that are both fixed and random. They gain what every u_k
 * loses, so mu stays as it is. The term must be independent.
 *
 * @param effects the effects of those columns
 * @param coefficients the matching coefficients
 */
record CentredMeansUpdate(int term, int[] effects, int[] coefficients)
    implements Update<ChainState> {
  static CentredMeansUpdate of(Sample sample, int term) {
    Layout layout = sample.layout();
    IntStream.Builder effects = IntStream.builder();
    IntStream.Builder coefficients = IntStream.builder();
    for (int equation = 0; equation < layout.equations(); equation++) {
      for (int column = 0; column < layout.width(term); column++) {
        int twin = layout.fixedTwin(term, column);
        if (twin >= 0) {
          effects.add(layout.effect(term, equation, column));
          coefficients.add(layout.coefficient(equation, twin));
        }
      }
    }
    return new CentredMeansUpdate(term, effects.build().toArray(), coefficients.build().toArray());
  }

  @Override
  public void apply(ChainState state, RandomGenerator random) {
    int levels = state.levels(term);
    int m = effects.length;
    double[][] values = state.effects.edit()[term];
    CovarianceMatrix delta = state.delta[term].current();
    double[] tau = state.coefficientPrecisions.get();
    double[] beta = state.coefficients();
    double[] precision = new double[m * m];
    double[] shift = new double[m];
    for (int a = 0; a < m; a++) {
      for (int i = 0; i < values.length; i++) {
        shift[a] += delta.precision(effects[a], i) * Vectors.sum(values[i], 0, levels);
      }
      shift[a] -= tau[coefficients[a]] * beta[coefficients[a]];
      for (int b = 0; b < m; b++) {
        precision[a * m + b] =
            levels * delta.precision(effects[a], effects[b]) + (a == b ? tau[coefficients[a]] : 0);
      }
    }
    if (!Dense.cholesky(precision, precision, m)) {
      throw state.delta[term].singular();
    }
    Dense.drawNormal(precision, shift, m, random);
    for (int a = 0; a < m; a++) {
      state.model.basis.shift(state.coefficients.edit(), coefficients[a], shift[a]);
      for (int k = 0; k < levels; k++) {
        values[effects[a]][k] -= shift[a];
      }
    }
  }
}
