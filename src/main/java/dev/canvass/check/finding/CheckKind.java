package dev.canvass.check.finding;

/** The kinds of check, and each one's share of the false alarms that a fit is allowed. */
public enum CheckKind {
  COVARIATE("covariate", 1),
  DOMAIN_EFFECT("domain-effect", 5),
  SPATIAL("spatial-correlation", 4),
  SLOPE("slope", 2),
  CURVE("curve", 1.5),
  FIXED_TERM("fixed-term", 1.5),
  SPREAD_BY_COVARIATE("spread-by-covariate", 1.5),
  SPREAD_BY_LEVEL("spread-by-level", 1),
  TRANSFORMATION("transformation", 1),
  ROUNDING("rounding", 0.25),
  TIES("ties", 0.25),
  DISPERSION("dispersion", 1.5),
  ZEROS("zeros", 1),
  CALIBRATION("calibration", 1),
  EFFECT_SHAPE("effect-shape", 1),
  RESIDUAL_SHAPE("residual-shape", 1),
  OUTLIERS("outliers", 1),
  DESIGN("design", 2),
  PREDICTIVE("predictive", 1),
  AGREEMENT("agreement", 2);

  /** Its name in checks.csv. */
  public final String label;

  final double share;

  CheckKind(String label, double share) {
    this.label = label;
    this.share = share;
  }
}
