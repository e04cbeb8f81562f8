package dev.canvass.design.calibration;

import dev.canvass.model.response.Calibrated;
import dev.canvass.model.response.QuantileMatch;
import dev.canvass.model.response.ValueBins;
import dev.canvass.numerics.math.Vectors;
import java.util.Objects;

/**
 * Takes a normal outcome's latent values back by the {@link QuantileMatch} of its weighted sample.
 */
record Retransformation(int outcome, ValueBins bins, Calibrated ofModel, boolean isNeeded)
    implements OutcomeCalibrator {
  @Override
  public Calibrated at(SampleAtDraw sample, double excess) {
    double[] means = sample.means()[outcome].clone();
    Vectors.setAffine(means, 1, means, excess, means.length);
    return ofModel.through(
        QuantileMatch.of(
            bins, sample.scale(outcome), sample.weights(outcome), means, sample.sds(outcome)));
  }

  @Override
  public double[] departures(SampleAtDraw sample, Calibrated calibrated) {
    double[] departures = QuantileMatch.scores(bins, sample.scale(outcome));
    Vectors.addScaled(
        departures, -1, Objects.requireNonNull(calibrated.knots()).scores(), departures.length);
    return departures;
  }
}
