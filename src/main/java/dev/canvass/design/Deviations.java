package dev.canvass.design;

/**
 * How one estimate deviates among the sampling units or the replicates. The deviations' squares sum
 * to its variance, which is NaN where the sample cannot tell it.
 */
public interface Deviations {
  double variance();

  /** The other estimate must come from the same {@link SamplingVariance}. */
  double covariance(Deviations other);
}
