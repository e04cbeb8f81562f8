package dev.canvass.sampler.covariance;

import dev.canvass.numerics.math.Dense;
import dev.canvass.prior.ConjugatePrior;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The {@link Expansion} M = I + e_r t' with t_r = 0, which adds the other effects to effect r, for
 * each r in turn. Under an inverse-Wishart prior with scale S it needs no acceptance step: det M is
 * 1, and with P = Delta^-1 the prior of M Delta M' is exp(t'S P e_r - P_rr t'S t / 2), so t is
 * normal.
 */
public final class Shears implements Move {
  private final ConjugatePrior prior;
  private final Rectangle[] rows;

  /** Moves the given effects. */
  public Shears(ConjugatePrior prior, int[] effects, int dimension) {
    this.prior = prior;
    this.rows =
        Arrays.stream(effects)
            .mapToObj(row -> new Rectangle(row, 1, 0, dimension))
            .toArray(Rectangle[]::new);
  }

  @Override
  public void apply(
      CovarianceParameter delta,
      EffectRegression effects,
      Workspace workspace,
      RandomGenerator random) {
    Arrays.fill(workspace.priorScale, 0);
    prior.addScale(delta.moving(), random, workspace.priorScale);
    for (Rectangle row : rows) {
      workspace.regress(effects, row);
      if (draw(row.firstRow(), delta.moving(), workspace, random) && delta.propose(workspace.map)) {
        delta.acceptProposal();
        effects.transform(workspace.map);
      }
    }
  }

  /** Adds the prior to the regression, and leaves t in the map. */
  private static boolean draw(
      int r, CovarianceMatrix delta, Workspace workspace, RandomGenerator random) {
    int d = delta.dimension();
    double[] t = workspace.map.entries;
    double[] precision = workspace.precision;
    double[] scale = workspace.priorScale;
    double[] inverse = delta.inverse();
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
      return false;
    }
    Dense.drawNormal(precision, t, d, random);
    t[r] = 0;
    return true;
  }
}
