package dev.canvass.survey;

import dev.canvass.math.Dense;
import dev.canvass.math.Vectors;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The coefficients' normal conditional, with precision Q and mean Q^-1 l.
 *
 * <p>Given the effects, Q = X'PX and l = X'Py - sum W_k' u_k, where W_k = Z'PX in cluster k. With
 * them integrated out, Q = X'PX - sum W_k' C_k^-1 W_k and l = X'Py - sum W_k' C_k^-1 Z'Py, with C_k
 * from {@link EffectConditional}.
 */
final class CoefficientConditional {
  private final SurveyModel model;
  private final ClusterRows rows;
  private final UnitSums[] unitSums;
  private final double[][] precisions;
  private final int size;
  private final int terms;
  private final int slopes;

  /** {@code [coefficient][effect][cluster]}: W. */
  private final double[][][] design;

  /** For each coefficient, the first effect of its block. W is zero before it. */
  private final int[] firstEffect;

  private final double[][] response;
  private final double[] priorPrecision;
  private final double[] priorLinear;
  private final double[] precision;
  private final double[] linear;

  CoefficientConditional(
      SurveyModel model, ClusterRows rows, UnitSums[] unitSums, double[][] precisions) {
    this.model = model;
    this.rows = rows;
    this.unitSums = unitSums;
    this.precisions = precisions;
    Layout layout = model.layout;
    this.size = layout.coefficients();
    this.terms = layout.fixedTerms().size();
    this.slopes = layout.randomTerms().size();
    this.firstEffect = new int[size];
    Arrays.setAll(firstEffect, c -> c / terms / layout.blockSize() * layout.blockSize() * slopes);
    this.design = new double[size][layout.effects()][];
    for (int c = 0; c < size; c++) {
      int first = firstEffect[c];
      Arrays.setAll(design[c], i -> new double[i < first ? 0 : rows.count()]);
    }
    this.response = new double[layout.effects()][rows.count()];
    this.priorPrecision = new double[size * size];
    this.priorLinear = new double[size];
    model.basis.addPrior(model.priors.coefficientPrecision(), priorPrecision, priorLinear);
    this.precision = new double[size * size];
    this.linear = new double[size];
  }

  /** Sets Q and l with the effects integrated out. Their conditional must be factorised. */
  void integrateEffects(EffectConditional effects) {
    setUnitLevelParts();
    for (double[] vector : response) {
      Arrays.fill(vector, 0);
    }
    for (int g = 0; g < unitSums.length; g++) {
      effects.addWeighted(g, rows.sums()[g].zy(), response);
    }
    effects.whiten(response, 0);
    for (int c = 0; c < size; c++) {
      effects.whiten(design[c], firstEffect[c]);
      linear[c] -= product(c, response);
      for (int other = 0; other <= c; other++) {
        precision[c * size + other] -= product(c, design[other]);
      }
    }
    factorise();
  }

  /** Sets Q and l given the effects, as {@code [effect][cluster]}. */
  void conditionOn(double[][] effects) {
    setUnitLevelParts();
    for (int c = 0; c < size; c++) {
      linear[c] -= product(c, effects);
    }
    factorise();
  }

  void draw(RandomGenerator random, double[] coefficients) {
    for (int c = 0; c < size; c++) {
      coefficients[c] = linear[c] + random.nextGaussian();
    }
    Dense.solveLowerTransposed(precision, coefficients, size);
  }

  /** The mean plus R noise, where R R' is the covariance. */
  void locate(double[] noise, double[] coefficients) {
    Arrays.setAll(coefficients, c -> linear[c] + noise[c]);
    Dense.solveLowerTransposed(precision, coefficients, size);
  }

  private void factorise() {
    if (!Dense.cholesky(precision, precision, size)) {
      throw ChainState.singular("Sigma or Delta");
    }
    Dense.solveLower(precision, linear, size);
  }

  private double product(int coefficient, double[][] vectors) {
    double sum = 0;
    for (int i = firstEffect[coefficient]; i < vectors.length; i++) {
      sum += Vectors.dot(design[coefficient][i], vectors[i], rows.informative());
    }
    return sum;
  }

  /** X'PX, X'Py and W. */
  private void setUnitLevelParts() {
    System.arraycopy(priorPrecision, 0, precision, 0, precision.length);
    System.arraycopy(priorLinear, 0, linear, 0, size);
    for (double[][] column : design) {
      for (double[] vector : column) {
        Arrays.fill(vector, 0);
      }
    }
    for (int g = 0; g < unitSums.length; g++) {
      Pattern pattern = model.patterns[g];
      for (int item = 0; item < pattern.items; item++) {
        for (int other = 0; other < pattern.items; other++) {
          addPair(g, item, other);
        }
      }
    }
  }

  private void addPair(int g, int item, int other) {
    Pattern pattern = model.patterns[g];
    ClusterSums sums = rows.sums()[g];
    double weight = precisions[g][item * pattern.items + other];
    for (int term = 0; term < terms; term++) {
      int c = pattern.slot[item] * terms + term;
      int column = pattern.visit[item] * terms + term;
      linear[c] += weight * unitSums[g].xy()[column][other];
      double[] products = unitSums[g].xx()[column];
      for (int k = 0; k < terms; k++) {
        precision[c * size + pattern.slot[other] * terms + k] +=
            weight * products[pattern.visit[other] * terms + k];
      }
      for (int t = 0; t < slopes; t++) {
        Vectors.scatterScaled(
            design[c][pattern.slot[other] * slopes + t],
            sums.rows(),
            weight,
            sums.zx()[pattern.visit[other] * slopes + t][column]);
      }
    }
  }
}
