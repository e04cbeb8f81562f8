package dev.canvass.sampler.gaussian;

import dev.canvass.numerics.math.Dense;
import dev.canvass.sampler.products.CrossProducts;
import dev.canvass.sampler.products.LevelSums;
import dev.canvass.sampler.products.Regressors;
import dev.canvass.sampler.products.ResidualPrecisions;
import dev.canvass.sampler.products.ResidualSums;
import dev.canvass.sampler.products.UnitSums;
import java.util.Arrays;

/**
 * The cross-products weighted by the units' precision P, summed over the patterns. A vector over
 * the effects is {@code [term][effect][level]}.
 */
public record WeightedProducts(CrossProducts products, ResidualPrecisions precisions) {
  /** Adds X'PX, row-major, and X'Py. */
  void addFixed(double[] xpx, double[] xpy) {
    for (int g = 0; g < products.patterns.length; g++) {
      Regressors x = products.patterns[g].fixed;
      UnitSums sums = products.units(g);
      double[][] p = precisions.of(g);
      for (int r = 0; r < x.count(); r++) {
        double[] weight = p[x.item()[r]];
        xpy[x.parameter()[r]] += Dense.dot(weight, 0, sums.xy()[x.column()[r]], 0, weight.length);
        double[] xx = sums.xx()[x.column()[r]];
        int row = x.parameter()[r] * xpy.length;
        for (int s = 0; s < x.count(); s++) {
          xpx[row + x.parameter()[s]] += weight[x.item()[s]] * xx[x.column()[s]];
        }
      }
    }
  }

  /** Writes Z'PX, as a vector over the effects for each coefficient. */
  void setMixed(double[][][][] zpx) {
    for (double[][][] vector : zpx) {
      clear(vector);
    }
    for (int term = 0; term < products.terms(); term++) {
      for (int g = 0; g < products.patterns.length; g++) {
        Regressors x = products.patterns[g].fixed;
        Regressors z = products.patterns[g].random[term];
        LevelSums sums = products.levels(term, g);
        double[][] p = precisions.of(g);
        for (int r = 0; r < x.count(); r++) {
          double[][] target = zpx[x.parameter()[r]][term];
          double[] weight = p[x.item()[r]];
          for (int s = 0; s < z.count(); s++) {
            sums.addTo(
                target[z.parameter()[s]],
                weight[z.item()[s]],
                sums.zx()[z.column()[s]][x.column()[r]]);
          }
        }
      }
    }
  }

  /** Writes Z'Py. */
  void setResponse(double[][][] zpy) {
    clear(zpy);
    for (int term = 0; term < zpy.length; term++) {
      for (int g = 0; g < products.patterns.length; g++) {
        weigh(term, g, products.levels(term, g).zy(), zpy[term]);
      }
    }
  }

  /** Writes Z'P(y - Xb). */
  void setResidual(ResidualSums residuals, double[][][] vector) {
    clear(vector);
    for (int term = 0; term < vector.length; term++) {
      for (int g = 0; g < products.patterns.length; g++) {
        weigh(term, g, residuals.of(term)[g], vector[term]);
      }
    }
  }

  /** Adds Z'Pv, given one pattern's Z'v as {@code [column][item]}. */
  private void weigh(int term, int g, double[][][] sums, double[][] target) {
    Regressors z = products.patterns[g].random[term];
    LevelSums levels = products.levels(term, g);
    double[][] p = precisions.of(g);
    for (int r = 0; r < z.count(); r++) {
      for (int item = 0; item < p.length; item++) {
        levels.addTo(target[z.parameter()[r]], p[z.item()[r]][item], sums[z.column()[r]][item]);
      }
    }
  }

  private static void clear(double[][][] vector) {
    for (double[][] term : vector) {
      for (double[] effect : term) {
        Arrays.fill(effect, 0);
      }
    }
  }
}
