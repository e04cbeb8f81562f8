package dev.canvass.multilevel.extrapolation;

import dev.canvass.multilevel.RandomDesign;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The curved part of a natural cubic spline with knots at quantiles of the distinct values. Its
 * columns are scaled so that the integral of f''^2 is proportional to the sum of the squared
 * coefficients: as random effects they give the smoothing spline, with REML's choice of smoothness.
 */
final class Spline {
  static final int KNOTS = 10;
  private static final int SIZE = KNOTS - 2;

  private final double origin;
  private final double range;
  private final double[] knots = new double[KNOTS];

  /** The Cholesky factor of the roughness of the second divided differences of |x - knot|^3. */
  private final double[] roughness = new double[SIZE * SIZE];

  private final double[] intercepts = new double[SIZE];
  private final double[] slopes = new double[SIZE];
  private final double scale;

  /** The values must have at least {@link #KNOTS} distinct ones. */
  Spline(double[] values) {
    double[] distinct = Regrouping.distinct(values);
    int last = distinct.length - 1;
    origin = distinct[0];
    range = distinct[last] - origin;
    for (int k = 0; k < KNOTS; k++) {
      double position = (double) k * last / (KNOTS - 1);
      int below = Math.min((int) position, last - 1);
      knots[k] =
          unit(distinct[below] + (position - below) * (distinct[below + 1] - distinct[below]));
    }
    for (int j = 0; j < SIZE; j++) {
      roughness[j * SIZE + j] = 2 * (knots[j + 2] - knots[j]);
      if (j > 0) {
        roughness[j * SIZE + j - 1] = knots[j + 1] - knots[j];
      }
    }
    Dense.cholesky(roughness, roughness, SIZE);
    scale = removeLines(values);
  }

  RandomDesign term(String covariate, double[] values) {
    return new RandomDesign(
        "s(" + covariate + ")",
        List.of("curvature"),
        new int[values.length],
        1,
        columns(values, scale));
  }

  /** Fits each column's straight line, and returns the root mean square of what is left. */
  private double removeLines(double[] values) {
    int n = values.length;
    double mean = Arrays.stream(values).map(this::unit).sum() / n;
    double[] centred = Arrays.stream(values).map(value -> unit(value) - mean).toArray();
    double[][] raw = columns(values, 1);
    for (int j = 0; j < SIZE; j++) {
      slopes[j] = Vectors.dot(raw[j], centred, n) / Vectors.dot(centred, centred, n);
      intercepts[j] = Vectors.sum(raw[j], 0, n) / n - slopes[j] * mean;
    }
    return Math.sqrt(
        Arrays.stream(columns(values, 1)).mapToDouble(rest -> Vectors.dot(rest, rest, n)).sum()
            / n);
  }

  private double[][] columns(double[] values, double divisor) {
    double[][] columns = new double[SIZE][values.length];
    double[] basis = new double[SIZE];
    for (int row = 0; row < values.length; row++) {
      double x = unit(values[row]);
      for (int j = 0; j < SIZE; j++) {
        basis[j] = difference(x, j + 1) - difference(x, j);
      }
      Dense.solveLower(roughness, basis, SIZE);
      for (int j = 0; j < SIZE; j++) {
        columns[j][row] = (basis[j] - intercepts[j] - slopes[j] * x) / divisor;
      }
    }
    return columns;
  }

  private double difference(double x, int k) {
    double left = Math.abs(x - knots[k]);
    double right = Math.abs(x - knots[k + 1]);
    return (right * right * right - left * left * left) / (knots[k + 1] - knots[k]);
  }

  private double unit(double value) {
    return (value - origin) / range;
  }
}
