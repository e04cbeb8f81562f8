package dev.canvass.model.adaptive;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.numerics.math.Normal;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The {@link WorkingFit} of a response on one scale, with normal residuals of one variance. Values
 * that tell only an interval are fitted by a few steps of the EM algorithm.
 *
 * @param latent each value's expectation on the scale
 * @param logLikelihood in the response's own units, so that it compares scales
 */
record ScaleTrial(double[] latent, double[] means, double sd, double logLikelihood) {
  private static final int STEPS = 6;

  static ScaleTrial of(WorkingFit fit, double[] y, ResponseScale scale) {
    double[] from = Arrays.stream(y).map(scale::latentFrom).toArray();
    double[] to = Arrays.stream(y).map(scale::latentTo).toArray();
    int[] intervals = IntStream.range(0, y.length).filter(i -> scale.isLatent(y[i])).toArray();
    double[] latent = Arrays.stream(y).map(value -> scale.toLatent(scale.typical(value))).toArray();
    double[] means = fit.fitted(latent);
    double sd = residualSd(latent, means, 0);
    for (int step = 0; step < STEPS && intervals.length > 0; step++) {
      double unseenVariance = 0;
      for (int i : intervals) {
        double[] moments = truncatedMoments((from[i] - means[i]) / sd, (to[i] - means[i]) / sd);
        latent[i] = means[i] + sd * moments[0];
        unseenVariance += sd * sd * moments[1];
      }
      means = fit.fitted(latent);
      sd = residualSd(latent, means, unseenVariance);
    }
    double log = 0;
    for (int i = 0; i < y.length; i++) {
      log +=
          scale.isLatent(y[i])
              ? Normal.logBetween((from[i] - means[i]) / sd, (to[i] - means[i]) / sd)
              : Normal.logDensity((latent[i] - means[i]) / sd)
                  - Math.log(sd)
                  + scale.logJacobian(y[i]);
    }
    return new ScaleTrial(latent, means, sd, Double.isFinite(log) ? log : Double.NEGATIVE_INFINITY);
  }

  private static double residualSd(double[] latent, double[] means, double unseenVariance) {
    double squares = unseenVariance;
    for (int i = 0; i < latent.length; i++) {
      squares += (latent[i] - means[i]) * (latent[i] - means[i]);
    }
    return Math.sqrt(squares / latent.length);
  }

  /** The mean and the variance of a standard normal value between a and b. */
  private static double[] truncatedMoments(double a, double b) {
    double logMass = Normal.logBetween(a, b);
    double atA = Math.exp(Normal.logDensity(a) - logMass);
    double atB = Math.exp(Normal.logDensity(b) - logMass);
    double mean = atA - atB;
    double square = 1 + (atA > 0 ? a * atA : 0) - (atB > 0 ? b * atB : 0);
    return new double[] {mean, Math.max(0, square - mean * mean)};
  }
}
