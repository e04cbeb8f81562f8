package dev.canvass.survey;

import dev.canvass.gibbs.Update;
import dev.canvass.math.Dense;
import dev.canvass.math.Variates;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Liu and Sabatti's (2000) generalised Gibbs step (u, Delta) -> (M u, M Delta M'), which moves
 * Delta without changing the effects' standardised values.
 *
 * <p>M is the identity outside a rectangle, whose rows are among its columns. The rectangle is
 * proposed from the likelihood, a Gaussian regression of the residuals on u. The Jacobian of u
 * cancels against u's density, which leaves the acceptance ratio p(M Delta M') / p(Delta) times
 * |det M|^(d + 1) for Delta, times the left Haar density |det M|^-columns.
 *
 * @param jacobianPower d + 1 - columns
 */
record Expansion(int firstRow, int rows, int firstColumn, int columns, int jacobianPower)
    implements Update<ChainState> {
  /** The regression costs the cube of its size. Larger blocks move in parts. */
  static final int MOST_ENTRIES = 36;

  /** Rescales one effect. */
  static Expansion scale(int effect, int dimension) {
    return new Expansion(effect, 1, effect, 1, dimension);
  }

  /** Replaces some effects by combinations of all. */
  static Expansion rows(int firstRow, int rows, int dimension) {
    return new Expansion(firstRow, rows, 0, dimension, 1);
  }

  /** One chain's arrays for any move. */
  static final class Workspace {
    final RowMap map;
    final double[] precision;
    final double[] priorScale;

    Workspace(int dimension) {
      int entries = Math.max(MOST_ENTRIES, dimension);
      priorScale = new double[dimension * dimension];
      map = new RowMap(dimension, entries);
      precision = new double[entries * entries];
    }
  }

  @Override
  public void apply(ChainState state, RandomGenerator random) {
    RowMap map = state.expansion.map;
    double[] precision = state.expansion.precision;
    double[] entries = map.entries;
    int n = rows * columns;
    regress(state, precision, entries);
    if (!Dense.cholesky(precision, precision, n)) {
      return;
    }
    Dense.drawNormal(precision, entries, n, random);
    map.setRectangle(firstRow, rows, firstColumn, columns);

    CovarianceParameter delta = state.delta;
    if (delta.propose(map)) {
      double logRatio = delta.logPriorChange() + 0.5 * jacobianPower * delta.logDeterminantChange();
      if (Variates.accept(logRatio, random)) {
        delta.acceptProposal();
        state.effects.transform(map);
      }
    }
  }

  /** The log likelihood's curvature and gradient in the rectangle's entries, at M = I. */
  void regress(ChainState state, double[] precision, double[] gradient) {
    int n = rows * columns;
    Arrays.fill(precision, 0, n * n, 0);
    Arrays.fill(gradient, 0, n, 0);
    EffectMoments moments = state.effects.moments();
    Pattern[] patterns = state.model.patterns;
    int d = state.delta.current().dimension();
    int slopes = state.model.priors.termScales().length;
    for (int r = 0; r < rows; r++) {
      int slot = (firstRow + r) / slopes;
      int term = firstRow + r - slot * slopes;
      for (int g = 0; g < patterns.length; g++) {
        Pattern pattern = patterns[g];
        int item = pattern.itemOfSlot[slot];
        for (int other = 0; item >= 0 && other < pattern.items; other++) {
          int a = pattern.visit[item] * slopes + term;
          double weight = state.precisions[g][item * pattern.items + other];
          for (int c = 0; c < columns; c++) {
            gradient[r * columns + c] += weight * moments.cross(g, a, other, firstColumn + c);
          }
          for (int t = 0; t < slopes; t++) {
            double[] quadratic = moments.quadratic(g, a, pattern.visit[other] * slopes + t);
            addPair(r, pattern.slot[other] * slopes + t, weight, quadratic, d, precision, gradient);
          }
        }
      }
    }
  }

  private void addPair(
      int r,
      int effect,
      double weight,
      double[] quadratic,
      int d,
      double[] precision,
      double[] gradient) {
    int otherRow = effect - firstRow;
    for (int c = 0; c < columns; c++) {
      int from = (firstColumn + c) * d;
      gradient[r * columns + c] -= weight * quadratic[from + effect];
      if (otherRow >= 0 && otherRow <= r) {
        int to = (r * columns + c) * rows * columns + otherRow * columns;
        for (int k = 0; k < columns; k++) {
          precision[to + k] += weight * quadratic[from + firstColumn + k];
        }
      }
    }
  }
}
