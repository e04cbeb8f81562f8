package dev.canvass.survey;

import dev.canvass.gibbs.Update;
import dev.canvass.math.Dense;
import dev.canvass.prior.ConjugatePrior;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The {@link Expansion} M = I + e_r t' with t_r = 0, which adds the other effects to effect r, for
 * each r in turn. Under an inverse-Wishart prior with scale S it needs no acceptance step: det M is
 * 1, and with P = Delta^-1 the prior of M Delta M' is exp(t'S P e_r - P_rr t'S t / 2), so t is
 * normal.
 */
final class Shears implements Update<ChainState> {
  private final ConjugatePrior prior;
  private final Expansion[] rows;

  Shears(ConjugatePrior prior, int dimension) {
    this.prior = prior;
    this.rows =
        IntStream.range(0, dimension)
            .mapToObj(row -> Expansion.rows(row, 1, dimension))
            .toArray(Expansion[]::new);
  }

  @Override
  public void apply(ChainState state, RandomGenerator random) {
    double[] scale = state.expansion.priorScale;
    Arrays.fill(scale, 0);
    prior.addScale(state.delta.current(), random, scale);
    for (int r = 0; r < rows.length; r++) {
      shear(state, r, scale, random);
    }
  }

  private void shear(ChainState state, int r, double[] scale, RandomGenerator random) {
    int d = rows.length;
    RowMap map = state.expansion.map;
    double[] t = map.entries;
    double[] precision = state.expansion.precision;
    double[] inverse = state.delta.current().inverse();
    rows[r].regress(state, precision, t);
    for (int i = 0; i < d; i++) {
      t[i] += Dense.dot(scale, i * d, inverse, r * d, d);
      for (int j = 0; j <= i; j++) {
        // Element r is cut loose from the others, and its draw discarded.
        precision[i * d + j] =
            i == r || j == r
                ? (i == j ? 1 : 0)
                : precision[i * d + j] + inverse[r * d + r] * scale[i * d + j];
      }
    }
    if (!Dense.cholesky(precision, precision, d)) {
      return;
    }
    Dense.drawNormal(precision, t, d, random);
    t[r] = 0;
    map.setRectangle(r, 1, 0, d);
    if (state.delta.propose(map)) {
      state.delta.acceptProposal();
      state.effects.transform(map);
    }
  }
}
