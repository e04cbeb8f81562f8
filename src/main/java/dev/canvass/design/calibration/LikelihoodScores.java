package dev.canvass.design.calibration;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.model.sample.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What each value of an outcome says of its own linear predictor, as a mean over some draws. A
 * family's figures are those of its quasi-likelihood.
 *
 * @param scores the derivatives of the log likelihoods
 * @param slopes the change in each unit's mean for a change in its predictor
 */
record LikelihoodScores(double[] scores, double[] information, double[] slopes) {
  private static final double STEP = 1e-4;

  static LikelihoodScores of(List<SampleAtDraw> draws, int outcome) {
    int n = draws.get(0).rows()[outcome].length;
    LikelihoodScores sums = new LikelihoodScores(new double[n], new double[n], new double[n]);
    for (SampleAtDraw at : draws) {
      if (at.scale(outcome).hasResidual()) {
        sums.addNormal(at, outcome, 1.0 / draws.size());
      } else {
        sums.addFamily(at, outcome, 1.0 / draws.size());
      }
    }
    return sums;
  }

  private void addNormal(SampleAtDraw at, int outcome, double share) {
    double[] residuals = at.residuals(outcome);
    double[] sds = at.sds(outcome);
    for (int i = 0; i < sds.length; i++) {
      add(i, residuals[i], 1, sds[i] * sds[i], share);
    }
  }

  private void addFamily(SampleAtDraw at, int outcome, double share) {
    Sample sample = at.posterior().sample();
    int response = sample.layout().responseOf(outcome);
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
      add(i, sample.y()[response][row] - mean, slope, family.variance(given), share);
    }
  }

  private void add(int unit, double residual, double slope, double variance, double share) {
    if (variance > 0 && Double.isFinite(slope / variance)) {
      scores[unit] += share * slope * residual / variance;
      information[unit] += share * slope * slope / variance;
      slopes[unit] += share * slope;
    }
  }
}
