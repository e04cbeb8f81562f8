package dev.canvass.design.calibration;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.model.response.Calibrated;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * Adds one number to an outcome's linear predictors, with which the sampled units' expected values
 * have the weighted mean of their observed ones. For a normal response that is on the latent scale.
 */
record MeanShift(int outcome, Calibrated ofModel, boolean isNeeded) implements OutcomeCalibrator {
  private static final int MOST_STEPS = 30;
  private static final double TOLERANCE = 1e-6;

  /** Some units' first and further linear predictors, with their weights. */
  private record Units(double[] first, double[][] further, double[] weights) {
    private static final double GRID_STEP = 0.04;

    /**
     * Shares each weight between the nearest points of a grid, so that few integrals are needed.
     */
    Units onGrid() {
      double least = Vectors.min(first, 0, first.length);
      double steps = (Vectors.max(first, 0, first.length) - least) / GRID_STEP;
      if (further.length > 0 || steps > first.length) {
        return this;
      }
      double[] grid = new double[(int) steps + 2];
      Arrays.setAll(grid, k -> least + k * GRID_STEP);
      double[] shared = new double[grid.length];
      for (int i = 0; i < first.length; i++) {
        double place = (first[i] - least) / GRID_STEP;
        int below = (int) place;
        shared[below] += weights[i] * (below + 1 - place);
        shared[below + 1] += weights[i] * (place - below);
      }
      return new Units(grid, further, shared);
    }

    /** The expected weighted total, where the first predictors have a shift and normal noise. */
    double total(Family family, double[] parameters, double shift, double variance) {
      double[] others = new double[further.length];
      double total = 0;
      for (int i = 0; i < first.length; i++) {
        for (int k = 0; k < others.length; k++) {
          others[k] = further[k][i];
        }
        Given given = new Given(1, first[i] + shift, others, parameters);
        total +=
            weights[i] * (variance > 0 ? family.moments(given, variance)[0] : family.mean(given));
      }
      return total;
    }
  }

  @Override
  public Calibrated at(SampleAtDraw sample, Respondents respondents, RandomGenerator random) {
    return ofModel.shifted(
        (sample.scale(outcome).hasResidual()
                ? sample.meanResidual(outcome)
                : ofFamily(sample) - sample.unitEffects().excess(sample, outcome))
            - respondents.excess());
  }

  private double ofFamily(SampleAtDraw at) {
    Sample sample = at.posterior().sample();
    int response = sample.layout().responseOf(outcome);
    Family family = at.scale(outcome).family();
    double[] parameters =
        at.posterior().familyParameters(at.draw(), sample.layout().equationOf(outcome));
    double[] weights = at.weights(outcome);
    int n = weights.length;
    Vectors.scale(weights, n / Vectors.sum(weights, 0, n), n);
    double seen = Vectors.dot(weights, Vectors.pick(sample.y()[response], at.rows()[outcome]), n);
    Vectors.multiply(weights, weights, sample.trials(response, at.rows()[outcome]), n);
    double trials = Vectors.sum(weights, 0, n);
    double variance = at.unitEffects().variance(at, outcome);
    Units each = new Units(at.means()[outcome], at.furtherPredictors(outcome), weights);
    Units units = variance > 0 ? each.onGrid() : each;
    DoubleUnaryOperator link = total -> family.link().of(total, trials, family.support());
    return root(
        shift ->
            link.applyAsDouble(seen)
                - link.applyAsDouble(units.total(family, parameters, shift, variance)));
  }

  /**
   * The weighted mean's link is nearly linear in the shift, so the secant method starts with a
   * slope of 1 and needs few steps. It stops where the mean is not finite, or no longer moves.
   */
  private static double root(DoubleUnaryOperator gapAt) {
    double shift = 0;
    double step = 0;
    double previous = 0;
    for (int count = 0; count < MOST_STEPS && (count == 0 || Math.abs(step) > TOLERANCE); count++) {
      double gap = gapAt.applyAsDouble(shift);
      double slope = count == 0 ? 1 : (previous - gap) / step;
      step = slope > 0.01 && Double.isFinite(gap) ? gap / slope : 0;
      shift += step;
      previous = gap;
    }
    return shift;
  }
}
