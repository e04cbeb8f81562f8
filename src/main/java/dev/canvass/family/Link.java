package dev.canvass.family;

/** The function that takes one unit's mean to the first predictor. */
public enum Link {
  IDENTITY,
  LOG,

  /** The logit of the mean's place between the ends of the support. */
  LOGIT;

  /**
   * The predictor that one value suggests on its own. A count is moved half a step from the ends,
   * where the link is infinite.
   */
  public double of(double y, double units, Support support) {
    double margin = support.whole() ? 0.5 : 0;
    return switch (this) {
      case IDENTITY -> y / units;
      case LOG -> Math.log((y + margin) / units);
      case LOGIT -> Math.log((y - support.lower() + margin) / (support.most(units) - y + margin));
    };
  }
}
