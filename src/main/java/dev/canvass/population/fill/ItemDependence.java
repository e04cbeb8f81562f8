package dev.canvass.population.fill;

import dev.canvass.model.ResponsePattern;
import dev.canvass.numerics.math.Dense;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * What ties a large cell's items together. With h_m the orthonormal Hermite polynomials, Mehler's
 * formula gives E h_m(z_a) h_k(z_b) = R_ab^m if k = m, and else 0. So the standardised sums of h_m
 * over the units are uncorrelated between degrees, and are drawn as normal with correlations R^m,
 * taken element by element.
 */
final class ItemDependence {
  /**
   * The degrees stop where R^m falls below this, which bounds the relative error that the rest
   * leave in the variance of a change.
   */
  private static final double NEGLECTED = 0.002;

  /** This many degrees suffice for a correlation of 0.994. */
  static final int MOST_DEGREES = 1024;

  /** Each item's residual sd before the spread multiplies it, or 0 under a family. */
  final double[] sds;

  /** {@code [item][degree - 1]}. */
  final double[][] sums;

  /**
   * The number of degrees in use. It exceeds {@link #MOST_DEGREES} if the items are too closely
   * correlated.
   */
  int degrees;

  private int items;
  private final double[] correlations;
  private final double[] withAny;
  private final double[] withOwnResponse;
  private final double[] power;
  private final double[] noise;
  private double[][] roots = {};

  ItemDependence(int mostItems) {
    sds = new double[mostItems];
    sums = new double[mostItems][MOST_DEGREES];
    correlations = new double[mostItems * mostItems];
    withAny = new double[mostItems];
    withOwnResponse = new double[mostItems];
    power = new double[mostItems * mostItems];
    noise = new double[mostItems];
  }

  /** Takes the root of a pattern's Sigma. */
  void set(ResponsePattern pattern, double[] root) {
    int n = pattern.items;
    items = n;
    Arrays.fill(withAny, 0);
    Arrays.fill(withOwnResponse, 0);
    double largest = 0;
    for (int a = 0; a < n; a++) {
      sds[a] = Math.sqrt(Dense.dot(root, a * n, root, a * n, a + 1));
      correlations[a * n + a] = 1;
      for (int b = 0; b < a; b++) {
        double covariance = Dense.dot(root, a * n, root, b * n, b + 1);
        correlations[a * n + b] = covariance == 0 ? 0 : covariance / (sds[a] * sds[b]);
        double size = Math.abs(correlations[a * n + b]);
        largest = Math.max(largest, size);
        raise(withAny, a, b, size);
        raise(withOwnResponse, a, b, pattern.response[a] == pattern.response[b] ? size : 0);
      }
    }
    degrees = 0;
    for (double rest = largest; rest > NEGLECTED && degrees <= MOST_DEGREES; rest *= largest) {
      degrees++;
    }
    if (degrees <= MOST_DEGREES) {
      factorisePowers();
    }
  }

  /** An item's largest absolute correlation with another. */
  double withAny(int item) {
    return withAny[item];
  }

  /** An item's largest absolute correlation with its own response on other occasions. */
  double withOwnResponse(int item) {
    return withOwnResponse[item];
  }

  void drawSums(RandomGenerator random) {
    for (int m = 0; m < degrees; m++) {
      for (int a = 0; a < items; a++) {
        noise[a] = random.nextGaussian();
        sums[a][m] = Dense.dot(roots[m], a * items, noise, 0, a + 1);
      }
    }
  }

  private void factorisePowers() {
    if (roots.length < degrees) {
      roots = new double[2 * degrees][power.length];
    }
    Arrays.fill(power, 1);
    for (int m = 0; m < degrees; m++) {
      for (int i = 0; i < items * items; i++) {
        power[i] *= correlations[i];
      }
      if (!Dense.cholesky(power, roots[m], items)) {
        degrees = MOST_DEGREES + 1;
        return;
      }
    }
  }

  private static void raise(double[] largest, int a, int b, double size) {
    largest[a] = Math.max(largest[a], size);
    largest[b] = Math.max(largest[b], size);
  }
}
