package dev.canvass.multilevel;

import java.util.function.IntToDoubleFunction;

/**
 * The random parameters in the working basis, relative to sigma^2: V = sigma^2 (sum Z Gamma Z' +
 * diag exp(W alpha)).
 *
 * @param factors for each term a square L with Gamma = L L'
 */
record VarianceParameters(double[][][] factors, double[] alpha) {
  /** A constant residual variance, and for each term Gamma = ratio I / (rows per group). */
  static VarianceParameters spherical(MixedDesign design, IntToDoubleFunction ratioOfTerm) {
    double[][][] factors = new double[design.random().size()][][];
    for (int t = 0; t < factors.length; t++) {
      RandomDesign term = design.random().get(t);
      factors[t] =
          Matrices.diagonal(
              term.dimension(), Math.sqrt(ratioOfTerm.applyAsDouble(t) / term.rowsPerGroup()));
    }
    return new VarianceParameters(factors, new double[design.variance().length]);
  }

  double[][] gamma(int term) {
    return Matrices.outer(factors[term], factors[term]);
  }

  VarianceParameters withFactor(int term, double[][] factor) {
    double[][][] changed = factors.clone();
    changed[term] = factor;
    return new VarianceParameters(changed, alpha);
  }
}
