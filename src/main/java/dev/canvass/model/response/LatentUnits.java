package dev.canvass.model.response;

import dev.canvass.numerics.math.NormalMixture;
import dev.canvass.numerics.math.Vectors;

/** Weighted units whose latent values are normal, each with a mean and an sd of its own. */
public record LatentUnits(double[] weights, double[] means, double[] sds) {
  public double mean() {
    return Vectors.dot(weights, means, means.length) / Vectors.sum(weights, 0, weights.length);
  }

  public LatentUnits shifted(double by) {
    double[] moved = new double[means.length];
    Vectors.setAffine(moved, 1, means, by, moved.length);
    return new LatentUnits(weights, moved, sds);
  }

  /** The same with weights that add up to 1, and in the direction in which y rises. */
  LatentUnits normalised(BaseScale base) {
    double[] shares = weights.clone();
    Vectors.scale(shares, 1 / Vectors.sum(weights, 0, weights.length), weights.length);
    double[] rising = means.clone();
    Vectors.scale(rising, base.sign(), means.length);
    return new LatentUnits(shares, rising, sds);
  }

  /** The weights must add up to 1. */
  NormalMixture mixture() {
    return NormalMixture.of(weights, means, sds);
  }
}
