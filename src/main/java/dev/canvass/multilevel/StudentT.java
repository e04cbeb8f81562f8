package dev.canvass.multilevel;

import org.apache.commons.math3.distribution.TDistribution;

/** The density of location + scale t. */
public record StudentT(double location, double scale, int degreesOfFreedom) {
  /** The multiple of the scale that a central interval reaches on each side. */
  public static double criticalValue(int degreesOfFreedom, double coverage) {
    return standard(degreesOfFreedom).inverseCumulativeProbability((1 + coverage) / 2);
  }

  StudentT shifted(double amount) {
    return new StudentT(location + amount, scale, degreesOfFreedom);
  }

  public double logDensity(double value) {
    return standard(degreesOfFreedom).logDensity((value - location) / scale) - Math.log(scale);
  }

  private static TDistribution standard(int degreesOfFreedom) {
    // It draws nothing, and seeding a generator would cost more than the density.
    return new TDistribution(null, degreesOfFreedom, 1e-12);
  }
}
