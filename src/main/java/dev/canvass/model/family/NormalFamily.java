package dev.canvass.model.family;

import dev.canvass.diagnostics.Moments;
import dev.canvass.math.Variates;
import java.util.random.RandomGenerator;

/**
 * g(y) ~ N(eta, Sigma), perhaps rounded, and censored or truncated at the bounds. A unit's
 * responses share Sigma.
 */
public record NormalFamily(ResponseScale scale) implements Family {
  @Override
  public double workingValue(double y, double trials) {
    return scale.toLatent(scale.typical(y));
  }

  @Override
  public double referenceScale(double[] working) {
    return Moments.sd(working);
  }

  @Override
  public void simulate(double[] values, double[] trials, double[] spreads, RandomGenerator random) {
    double lower = scale.latentLower();
    double upper = scale.latentUpper();
    for (int i = 0; i < values.length; i++) {
      double sd = spreads[i];
      values[i] +=
          sd
              * (scale.truncated()
                  ? Variates.truncatedNormal(
                      (lower - values[i]) / sd, (upper - values[i]) / sd, random)
                  : random.nextGaussian());
    }
    scale.toOriginal(values, new double[values.length], values.length);
  }
}
