package dev.canvass.sampler.covariance;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Variates;
import java.util.random.RandomGenerator;

/**
 * Liu and Sabatti's (2000) generalised Gibbs step (u, Delta) -> (M u, M Delta M'), which moves
 * Delta without changing the effects' standardised values.
 *
 * <p>M is the identity outside a rectangle, whose rows are among its columns. The rectangle is
 * proposed from an {@link EffectRegression}. The Jacobian of u cancels against u's density, which
 * leaves the acceptance ratio p(M Delta M') / p(Delta) times |det M|^(d + 1) for Delta, times the
 * left Haar density |det M|^-columns.
 *
 * @param jacobianPower d + 1 - columns
 */
public record Expansion(Rectangle rectangle, int jacobianPower) implements Move {
  /** The regression costs the cube of its size. Larger blocks move in parts. */
  public static final int MOST_ENTRIES = 36;

  /** Rescales one effect. */
  public static Expansion scale(int effect, int dimension) {
    return new Expansion(new Rectangle(effect, 1, effect, 1), dimension);
  }

  /** Replaces some effects by combinations of all. */
  public static Expansion rows(int firstRow, int rows, int dimension) {
    return new Expansion(new Rectangle(firstRow, rows, 0, dimension), 1);
  }

  @Override
  public void apply(
      CovarianceParameter delta,
      EffectRegression effects,
      Workspace workspace,
      RandomGenerator random) {
    workspace.regress(effects, rectangle);
    if (!Dense.cholesky(workspace.precision, workspace.precision, rectangle.size())) {
      return;
    }
    Dense.drawNormal(workspace.precision, workspace.map.entries, rectangle.size(), random);
    if (delta.propose(workspace.map)) {
      double logRatio = delta.logPriorChange() + 0.5 * jacobianPower * delta.logDeterminantChange();
      if (Variates.accept(logRatio, random)) {
        delta.acceptProposal();
        effects.transform(workspace.map);
      }
    }
  }
}
