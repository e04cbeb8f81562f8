package dev.canvass.sampler.gaussian;

import dev.canvass.sampler.covariance.EffectRegression;
import dev.canvass.sampler.covariance.Rectangle;
import dev.canvass.sampler.covariance.RowMap;
import dev.canvass.sampler.products.PatternUnits;
import dev.canvass.sampler.products.Regressors;

/**
 * The likelihood as a function of M = I + N: the residuals e = y - Xb - Zu are regressed on z u[c]
 * for each entry N[r, c], where z is the column that effect r multiplies.
 */
public record ResidualRegression(int term, WeightedProducts weighted, EffectMoments moments)
    implements EffectRegression {
  @Override
  public void regress(Rectangle entries, double[] precision, double[] gradient) {
    PatternUnits[] patterns = weighted.products().patterns;
    for (int g = 0; g < patterns.length && patterns[g].hasResidual(); g++) {
      Regressors z = patterns[g].random[term];
      for (int r = 0; r < z.count(); r++) {
        if (entries.hasRow(z.parameter()[r])) {
          add(g, z, r, entries, precision, gradient);
        }
      }
    }
  }

  @Override
  public void transform(RowMap map) {
    moments.transform(map);
  }

  /** For regressor r: the gradient gains u z'P e, and the curvature u z'P z u'. */
  private void add(
      int g, Regressors z, int r, Rectangle entries, double[] precision, double[] gradient) {
    double[] p = weighted.precisions().of(g)[z.item()[r]];
    double[] cross = moments.partialCross(g);
    double[][] quadratics = moments.quadratic(g)[z.column()[r]];
    int d = moments.dimension;
    int columns = entries.columns();
    int first = entries.startOf(z.parameter()[r]);
    for (int item = 0; item < p.length; item++) {
      int from = moments.startOf(g, z.column()[r], item) + entries.firstColumn();
      for (int c = 0; c < columns; c++) {
        gradient[first + c] += p[item] * cross[from + c];
      }
    }
    for (int s = 0; s < z.count(); s++) {
      int effect = z.parameter()[s];
      double weight = p[z.item()[s]];
      double[] quadratic = quadratics[z.column()[s]];
      boolean inLowerTriangle = entries.hasRow(effect) && effect <= z.parameter()[r];
      for (int c = 0; c < columns; c++) {
        int row = (entries.firstColumn() + c) * d;
        gradient[first + c] -= weight * quadratic[row + effect];
        if (inLowerTriangle) {
          int to = (first + c) * entries.size() + entries.startOf(effect);
          for (int k = 0; k < columns; k++) {
            precision[to + k] += weight * quadratic[row + entries.firstColumn() + k];
          }
        }
      }
    }
  }
}
