package dev.canvass.design.calibration;

import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * How far each sampled unit has pulled its own linear predictor towards itself. Under informative
 * weights that hides a part of the selection's bias from the residuals, so the calibration adds the
 * weighted mean pull to its correction. With the score s and the information I of a unit's value,
 *
 * <pre>pull = C s / (1 - V I)</pre>
 *
 * <p>where V is the posterior variance of the predictor. C is the predictor's covariance with
 * itself, less any intercepts that the {@link UnsampledLevels} correct.
 *
 * @param slopes the change in each unit's mean for a change in its predictor
 */
record OwnPull(int outcome, double[] pulls, double[] slopes) {
  private static final double MOST_LEVERAGE = 0.8;

  /** From some draws of the sample. The corrected terms are those whose intercepts are left out. */
  static OwnPull of(
      List<SampleAtDraw> draws, LikelihoodScores scores, int outcome, int[] corrected) {
    SampleAtDraw first = draws.get(0);
    Sample sample = first.posterior().sample();
    int equation = sample.layout().equationOf(outcome);
    int[] rows = first.rows()[outcome];
    int n = rows.length;
    double[] mean = new double[n];
    draws.forEach(at -> Vectors.addScaled(mean, 1.0 / draws.size(), at.means()[outcome], n));
    double[] variance = new double[n];
    double[] covariance = new double[n];
    for (SampleAtDraw at : draws) {
      double[] deviation = at.means()[outcome].clone();
      Vectors.addScaled(deviation, -1, mean, n);
      double[] part = deviation.clone();
      for (int term : corrected) {
        Intercepts intercepts = new Intercepts(sample, term);
        for (int i = 0; i < n; i++) {
          part[i] -=
              at.posterior()
                  .get(
                      at.draw(),
                      intercepts.place(at.posterior(), intercepts.level()[rows[i]], equation));
        }
      }
      Vectors.addProduct(variance, deviation, deviation, n);
      Vectors.addProduct(covariance, part, deviation, n);
    }
    int count = draws.size();
    double[] pulls = new double[n];
    Arrays.setAll(
        pulls,
        i ->
            covariance[i]
                / count
                * scores.scores()[i]
                / (1 - Math.min(MOST_LEVERAGE, variance[i] / count * scores.information()[i])));
    return new OwnPull(outcome, pulls, scores.slopes());
  }

  /** With the pulls of each unit's cluster. */
  OwnPull plus(double[] others) {
    double[] sums = pulls.clone();
    Vectors.addScaled(sums, 1, others, sums.length);
    return new OwnPull(outcome, sums, slopes);
  }

  /** The mean pull under one draw's weights. */
  double mean(SampleAtDraw at) {
    double[] weights = at.weights(outcome);
    Vectors.multiply(weights, weights, slopes, slopes.length);
    double total = Vectors.sum(weights, 0, weights.length);
    return total > 0 ? Vectors.dot(weights, pulls, pulls.length) / total : 0;
  }
}
