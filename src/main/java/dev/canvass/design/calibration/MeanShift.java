package dev.canvass.design.calibration;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.model.response.Calibrated;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.function.DoubleUnaryOperator;

/**
 * Adds one number to an outcome's linear predictors, with which the sampled units' expected values
 * have the weighted mean of their observed ones. For a normal response that is on the latent scale.
 */
record MeanShift(int outcome, Calibrated ofModel) implements OutcomeCalibrator {
  private static final int MOST_STEPS = 30;
  private static final double TOLERANCE = 1e-6;

  @Override
  public Calibrated at(SampleAtDraw sample, double excess) {
    return ofModel.shifted(
        sample.scale(outcome).hasResidual()
            ? sample.meanResidual(outcome) - excess
            : ofFamily(sample));
  }

  /**
   * The weighted mean's link is nearly linear in the shift, so the secant method starts with a
   * slope of 1 and needs few steps.
   */
  private double ofFamily(SampleAtDraw at) {
    Sample sample = at.posterior().sample();
    int response = sample.layout().responseOf(outcome);
    Family family = at.scale(outcome).family();
    double[] parameters =
        at.posterior().familyParameters(at.draw(), sample.layout().equationOf(outcome));
    double[] trials = sample.trials(response, at.rows()[outcome]);
    double[] weights = at.weights(outcome);
    int n = weights.length;
    Vectors.scale(weights, n / Vectors.sum(weights, 0, n), n);
    double units = Vectors.dot(weights, trials, n);
    DoubleUnaryOperator link = total -> family.link().of(total, units, family.support());
    double seen =
        link.applyAsDouble(
            Vectors.dot(weights, Vectors.pick(sample.y()[response], at.rows()[outcome]), n));
    double shift = 0;
    double step = 0;
    double previous = 0;
    for (int count = 0; count < MOST_STEPS && (count == 0 || Math.abs(step) > TOLERANCE); count++) {
      double expected = 0;
      for (int i = 0; i < n; i++) {
        expected +=
            weights[i]
                * family.mean(Given.of(trials[i], at.means()[outcome][i] + shift, parameters));
      }
      double gap = seen - link.applyAsDouble(expected);
      double slope = count == 0 ? 1 : (previous - gap) / step;
      // A weighted sample without any success has no solution, and stops at a small slope.
      step = slope > 0.01 ? gap / slope : 0;
      shift += step;
      previous = gap;
    }
    return shift;
  }
}
