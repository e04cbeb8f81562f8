package dev.canvass.design.calibration;

import dev.canvass.model.response.LatentUnits;
import java.util.Arrays;

/**
 * What the sampled units' other outcomes say of their residuals in one outcome. The arrays run over
 * its respondents, in the order of their rows, and then over the units that lack it.
 *
 * @param means of each residual given the unit's others, in its own sds
 * @param sds of each residual given the unit's others, likewise
 */
record OtherAnswers(double[] weights, double[] means, double[] sds) {
  /**
   * All the units, given the respondents. A unit that lacks the outcome may have no covariates for
   * it, so it takes a respondent's mean and sd.
   */
  LatentUnits all(LatentUnits respondents) {
    int n = respondents.means().length;
    double[] allMeans = new double[weights.length];
    double[] allSds = new double[weights.length];
    Arrays.setAll(allMeans, unit -> respondents.means()[unit % n]);
    Arrays.setAll(allSds, unit -> respondents.sds()[unit % n]);
    return new LatentUnits(weights, allMeans, allSds);
  }

  /** The respondents, or all the units, given their other outcomes. */
  LatentUnits given(LatentUnits units) {
    double[] givenMeans = new double[units.means().length];
    double[] givenSds = new double[givenMeans.length];
    Arrays.setAll(givenMeans, unit -> units.means()[unit] + units.sds()[unit] * means[unit]);
    Arrays.setAll(givenSds, unit -> units.sds()[unit] * sds[unit]);
    return new LatentUnits(units.weights(), givenMeans, givenSds);
  }
}
