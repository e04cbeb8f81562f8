package dev.canvass.survey;

import dev.canvass.gibbs.Update;
import dev.canvass.math.Dense;
import dev.canvass.math.Vectors;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Nandram's (3.9): theta given the clusters' means mu_k = theta + u_k is N(mean mu, Delta / n).
 * Here theta is the coefficients of the terms that are both fixed and random. They gain what every
 * u_k loses, so mu stays as it is.
 *
 * @param effects the effects of those terms
 * @param coefficients the matching coefficients
 */
record CentredMeansUpdate(int[] effects, int[] coefficients) implements Update<ChainState> {
  static CentredMeansUpdate of(Layout layout) {
    int slopes = layout.randomTerms().size();
    int[] twin = layout.randomTerms().stream().mapToInt(layout.fixedTerms()::indexOf).toArray();
    int[] effects =
        IntStream.range(0, layout.effects()).filter(i -> twin[i % slopes] >= 0).toArray();
    return new CentredMeansUpdate(
        effects,
        IntStream.of(effects)
            .map(i -> i / slopes * layout.fixedTerms().size() + twin[i % slopes])
            .toArray());
  }

  @Override
  public void apply(ChainState state, RandomGenerator random) {
    int n = state.clusters();
    int m = effects.length;
    double[][] values = state.effects.values();
    CovarianceMatrix delta = state.delta.current();
    double tau = state.model.priors.coefficientPrecision();
    double[] beta = new double[state.coefficients.length];
    state.model.basis.toCoefficients(state.coefficients, beta);

    double[] precision = new double[m * m];
    double[] shift = new double[m];
    for (int a = 0; a < m; a++) {
      for (int i = 0; i < values.length; i++) {
        shift[a] += delta.precision(effects[a], i) * Vectors.sum(values[i], 0, n);
      }
      shift[a] -= tau * beta[coefficients[a]];
      for (int b = 0; b < m; b++) {
        precision[a * m + b] = n * delta.precision(effects[a], effects[b]) + (a == b ? tau : 0);
      }
    }
    if (!Dense.cholesky(precision, precision, m)) {
      throw ChainState.singular("Delta");
    }
    Dense.drawNormal(precision, shift, m, random);

    for (int a = 0; a < m; a++) {
      state.model.basis.shift(state.coefficients, coefficients[a], shift[a]);
      for (int k = 0; k < n; k++) {
        values[effects[a]][k] -= shift[a];
      }
    }
    state.effects.residualsChanged();
  }
}
