package dev.canvass.survey;

import dev.canvass.math.Dense;
import java.util.random.RandomGenerator;

/**
 * One chain's cluster effects, as values and as {@link EffectMoments}. An expansion move changes
 * only the moments and notes its matrix; the values catch up if something asks for them, which in
 * the default scheme nothing does.
 */
final class ClusterEffects {
  private final EffectConditional conditional;
  private final double[] coefficients;
  private final EffectMoments moments;
  private final int dimension;

  /** The product of the moves not yet applied to the values, transposed. */
  private final double[] pending;

  private final double[] vector;
  private boolean moved;
  private boolean momentsCurrent;
  private boolean residualsCurrent;

  ClusterEffects(SurveyModel model, EffectConditional conditional, double[] coefficients) {
    this.conditional = conditional;
    this.coefficients = coefficients;
    this.dimension = model.layout.effects();
    this.moments = new EffectMoments(model, conditional.rows);
    this.pending = new double[dimension * dimension];
    this.vector = new double[dimension];
  }

  /** Draws them given the coefficients. The conditional must be factorised. */
  void draw(RandomGenerator random) {
    conditional.draw(coefficients, random);
    moved = false;
    momentsCurrent = false;
    residualsCurrent = true;
  }

  /** {@code [effect][cluster]}. After writing to them, call {@link #residualsChanged}. */
  double[][] values() {
    double[][] values = conditional.effects();
    for (int k = 0; moved && k < conditional.rows.count(); k++) {
      for (int i = 0; i < dimension; i++) {
        vector[i] = values[i][k];
      }
      for (int i = 0; i < dimension; i++) {
        values[i][k] = 0;
        for (int m = 0; m < dimension; m++) {
          values[i][k] += pending[m * dimension + i] * vector[m];
        }
      }
    }
    moved = false;
    return values;
  }

  EffectMoments moments() {
    if (!residualsCurrent) {
      conditional.updateResidualSums(coefficients);
      residualsCurrent = true;
    }
    if (!momentsCurrent) {
      moments.compute(values(), conditional.residualSums());
      momentsCurrent = true;
    }
    return moments;
  }

  /** The coefficients, the responses or the effects' values were written to. */
  void residualsChanged() {
    momentsCurrent = false;
    residualsCurrent = false;
  }

  /** Each u becomes M u. */
  void transform(RowMap map) {
    moments().transform(map);
    if (!moved) {
      Dense.setIdentity(pending, dimension);
      moved = true;
    }
    map.applyToRows(pending, dimension);
  }
}
