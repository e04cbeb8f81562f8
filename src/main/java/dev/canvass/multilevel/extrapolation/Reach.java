package dev.canvass.multilevel.extrapolation;

/**
 * Where a set of new rows lies against a hull.
 *
 * @param inside whether the median of its rows' variances is within the limit
 * @param variance that median
 * @param limit the largest variance at a training row
 */
public record Reach(boolean inside, int rowsOutside, double variance, double limit) {
  /** The paper's d, equation (14), and 0 inside the hull. */
  public double distance() {
    return inside ? 0 : variance - limit;
  }
}
