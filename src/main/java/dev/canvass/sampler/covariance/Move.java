package dev.canvass.sampler.covariance;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** A step (u, Delta) -> (M u, M Delta M') of one term that leaves the posterior invariant. */
public sealed interface Move permits Expansion, Shears {
  void apply(
      CovarianceParameter delta,
      EffectRegression effects,
      Workspace workspace,
      RandomGenerator random);

  /** One chain's arrays for any move of one term. */
  final class Workspace {
    final RowMap map;
    final double[] precision;
    final double[] priorScale;

    public Workspace(int dimension) {
      int entries = Math.max(Expansion.MOST_ENTRIES, dimension);
      priorScale = new double[dimension * dimension];
      map = new RowMap(dimension, entries);
      precision = new double[entries * entries];
    }

    /**
     * Proposes M Delta M', where M is the identity with some entries added to one row. Returns the
     * log of the prior's ratio, which is not finite if the proposal is singular.
     */
    public double proposeRow(CovarianceParameter delta, Rectangle row, double[] entries) {
      map.setRectangle(row);
      System.arraycopy(entries, 0, map.entries, 0, row.size());
      return delta.propose(map) ? delta.logPriorChange() : Double.NaN;
    }

    /** Leaves the curvature in {@link #precision}, and the gradient in the map's entries. */
    void regress(EffectRegression effects, Rectangle rectangle) {
      Arrays.fill(precision, 0, rectangle.size() * rectangle.size(), 0);
      Arrays.fill(map.entries, 0, rectangle.size(), 0);
      map.setRectangle(rectangle);
      effects.regress(rectangle, precision, map.entries);
    }
  }
}
