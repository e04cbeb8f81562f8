package dev.canvass.check.prediction;

import java.util.List;

/** The posterior predictive distribution of a new unit's response, on the original scale. */
public interface Predictive {
  /** The mean and the standard deviation. */
  double[] moments();

  double quantile(double probability);

  double massAtLower();

  double massAtUpper();

  /** The log of the point mass at y if it has one, otherwise of the density. */
  double logScore(double y);

  /** Rows of (value, density, mass), whose masses sum to 1. A point mass has no density. */
  List<double[]> grid();
}
