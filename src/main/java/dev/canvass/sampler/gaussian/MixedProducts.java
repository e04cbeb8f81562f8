package dev.canvass.sampler.gaussian;

import dev.canvass.model.Layout;
import dev.canvass.numerics.math.Gram;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/** W = Z'PX, or L^-1 W once whitened. Each coefficient's column is a vector over the effects. */
final class MixedProducts {
  private final WeightedProducts weighted;
  private final double[][][][] columns;

  /**
   * The same arrays as {@code [term][effect][coefficient]}. The last coefficients, whose columns
   * are empty at that effect, are left out.
   */
  private final double[][][][] byEffect;

  private final double[] dots;
  private final double[][] gram;

  MixedProducts(EffectConditional effects) {
    this.weighted = effects.weighted;
    Layout layout = weighted.products().layout;
    this.dots = new double[layout.coefficients()];
    this.gram = new double[dots.length][dots.length];
    this.columns = new double[dots.length][][][];
    // P ties a coefficient only to the equations that share its Sigma.
    Arrays.setAll(
        columns, c -> effects.newVector(layout.firstOfBlock(c / layout.fixedColumns().size())));
    this.byEffect = new double[layout.terms().size()][][][];
    for (int term = 0; term < byEffect.length; term++) {
      byEffect[term] = new double[layout.effects(term)][][];
      for (int effect = 0; effect < byEffect[term].length; effect++) {
        byEffect[term][effect] = nonEmpty(term, effect);
      }
    }
  }

  /** Becomes Z'PX at the current Sigma. */
  void compute() {
    weighted.setMixed(columns);
  }

  /** W becomes L^-1 W. */
  void whiten(EffectFactor factor) {
    for (double[][][] column : columns) {
      factor.whiten(column);
    }
  }

  /** Takes W'W from the lower triangle of a row-major matrix. */
  void subtractGram(double[] matrix) {
    for (int term = 0; term < byEffect.length; term++) {
      int levels = weighted.products().term(term).informative();
      for (double[][] w : byEffect[term]) {
        Gram.lower(w, w, levels, gram);
        for (int a = 0; a < w.length; a++) {
          for (int b = 0; b <= a; b++) {
            matrix[a * columns.length + b] -= gram[a][b];
          }
        }
      }
    }
  }

  /** Takes W'v from the target. */
  void subtractProduct(double[][][] v, double[] target) {
    for (int term = 0; term < byEffect.length; term++) {
      int levels = weighted.products().term(term).informative();
      for (int effect = 0; effect < v[term].length; effect++) {
        double[][] w = byEffect[term][effect];
        Vectors.dots(v[term][effect], w, w.length, levels, dots, 0);
        Vectors.addScaled(target, -1, dots, w.length);
      }
    }
  }

  /** v += factor W b. */
  void addCombination(double factor, double[] b, double[][][] v) {
    for (int term = 0; term < byEffect.length; term++) {
      for (int effect = 0; effect < v[term].length; effect++) {
        double[][] w = byEffect[term][effect];
        for (int c = 0; c < w.length; c++) {
          Vectors.addScaled(v[term][effect], factor * b[c], w[c], w[c].length);
        }
      }
    }
  }

  private double[][] nonEmpty(int term, int effect) {
    return Arrays.stream(columns)
        .map(column -> column[term][effect])
        .takeWhile(levels -> levels.length > 0)
        .toArray(double[][]::new);
  }
}
