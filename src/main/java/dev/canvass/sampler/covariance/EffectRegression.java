package dev.canvass.sampler.covariance;

/** What resists the map u -> M u of one term's effects: a log density that is quadratic in M. */
public interface EffectRegression {
  /** Adds its gradient in the rectangle's entries at M = I, and its curvature's lower triangle. */
  void regress(Rectangle entries, double[] precision, double[] gradient);

  /** Each u becomes M u. */
  void transform(RowMap map);
}
