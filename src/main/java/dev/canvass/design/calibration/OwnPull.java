package dev.canvass.design.calibration;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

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
  private static final double STEP = 1e-4;

  /** From some draws of the sample. The corrected terms are those whose intercepts are left out. */
  static OwnPull of(List<SampleAtDraw> draws, int outcome, int[] corrected) {
    SampleAtDraw first = draws.get(0);
    Sample sample = first.posterior().sample();
    Layout layout = sample.layout();
    int[] rows = first.rows()[outcome];
    int n = rows.length;
    double[] mean = new double[n];
    draws.forEach(at -> Vectors.addScaled(mean, 1.0 / draws.size(), at.means()[outcome], n));
    double[] variance = new double[n];
    double[] covariance = new double[n];
    double[] scores = new double[n];
    double[] information = new double[n];
    double[] slopes = new double[n];
    for (SampleAtDraw at : draws) {
      double[] deviation = at.means()[outcome].clone();
      Vectors.addScaled(deviation, -1, mean, n);
      double[] part = deviation.clone();
      for (int term : corrected) {
        int effect =
            layout.effect(
                term,
                layout.equationOf(outcome),
                layout.terms().get(term).columns().indexOf(Layout.INTERCEPT));
        for (int i = 0; i < n; i++) {
          part[i] -=
              at.posterior()
                  .get(
                      at.draw(),
                      at.posterior()
                          .places()
                          .effect(term, sample.terms().get(term).level()[rows[i]], effect));
        }
      }
      Vectors.addProduct(variance, deviation, deviation, n);
      Vectors.addProduct(covariance, part, deviation, n);
      addLikelihood(at, outcome, scores, information, slopes);
    }
    double squared = (double) draws.size() * draws.size();
    double[] pulls = new double[n];
    Arrays.setAll(
        pulls,
        i ->
            covariance[i]
                * scores[i]
                / squared
                / (1 - Math.min(MOST_LEVERAGE, variance[i] * information[i] / squared)));
    return new OwnPull(outcome, pulls, slopes);
  }

  /** The mean pull under one draw's weights. */
  double mean(SampleAtDraw at) {
    double[] weights = at.weights(outcome);
    Vectors.multiply(weights, weights, slopes, slopes.length);
    double total = Vectors.sum(weights, 0, weights.length);
    return total > 0 ? Vectors.dot(weights, pulls, pulls.length) / total : 0;
  }

  /** Adds one draw's values. A family's are those of its quasi-likelihood. */
  private static void addLikelihood(
      SampleAtDraw at, int outcome, double[] scores, double[] information, double[] slopes) {
    Sample sample = at.posterior().sample();
    int response = sample.layout().responseOf(outcome);
    if (at.scale(outcome).hasResidual()) {
      double[] residuals = at.residuals(outcome);
      double[] sds = at.sds(outcome);
      for (int i = 0; i < sds.length; i++) {
        scores[i] += residuals[i] / (sds[i] * sds[i]);
        information[i] += 1 / (sds[i] * sds[i]);
        slopes[i]++;
      }
      return;
    }
    Family family = at.scale(outcome).family();
    double[][] eta =
        Stream.concat(Stream.of(at.means()[outcome]), Arrays.stream(at.furtherPredictors(outcome)))
            .toArray(double[][]::new);
    double[] parameters =
        at.posterior().familyParameters(at.draw(), sample.layout().equationOf(outcome));
    for (int i = 0; i < scores.length; i++) {
      int row = at.rows()[outcome][i];
      Given given = Given.at(sample.trials(response, row), eta, i, parameters);
      double mean = family.mean(given);
      double slope = (family.mean(given.withPredictor(given.predictor() + STEP)) - mean) / STEP;
      double variance = family.variance(given);
      if (variance > 0 && Double.isFinite(slope / variance)) {
        scores[i] += slope * (sample.y()[response][row] - mean) / variance;
        information[i] += slope * slope / variance;
        slopes[i] += slope;
      }
    }
  }
}
