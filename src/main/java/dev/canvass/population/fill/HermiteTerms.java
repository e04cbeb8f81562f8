package dev.canvass.population.fill;

import dev.canvass.numerics.math.GaussRule;
import dev.canvass.numerics.math.Normal;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * E f(z) h_m(z) for m from 1, where h_m is the orthonormal Hermite polynomial, and f is 0 outside
 * one piece. Inside it f is 1, or one of the piece's orthonormal polynomials in y.
 */
final class HermiteTerms {
  private static final double[] ROOT =
      IntStream.rangeClosed(0, ItemDependence.MOST_DEGREES).mapToDouble(Math::sqrt).toArray();
  private static final double[] OVER_ROOT = Arrays.stream(ROOT).map(root -> 1 / root).toArray();

  /** The terms of f = 1 and of the two polynomials, each indexed by m - 1. */
  final double[] constant = new double[ItemDependence.MOST_DEGREES];

  final double[] linear = new double[ItemDependence.MOST_DEGREES];
  final double[] quadratic = new double[ItemDependence.MOST_DEGREES];

  private double[] current = {};
  private double[] previous = {};
  private double[] first = {};
  private double[] second = {};

  /** The integral of phi h_m is -phi h_(m-1) / sqrt(m). */
  void setConstant(double from, double to, int degrees) {
    Arrays.fill(constant, 0, degrees, 0);
    addEdge(from, 1, degrees);
    addEdge(to, -1, degrees);
  }

  void setPolynomials(PieceNodes nodes, GaussRule rule, int degrees) {
    if (degrees == 0) {
      return;
    }
    int size = nodes.size;
    if (current.length < size) {
      current = new double[2 * size];
      previous = new double[2 * size];
      first = new double[2 * size];
      second = new double[2 * size];
    }
    for (int j = 0; j < size; j++) {
      previous[j] = 0;
      current[j] = nodes.masses[j];
      first[j] = rule.linear(nodes.values[j]);
      second[j] = rule.quadratic(nodes.values[j]);
    }
    double[] z = nodes.scores;
    for (int m = 0; m < degrees; m++) {
      double[] next = previous;
      double[] last = current;
      double root = ROOT[m];
      double overRoot = OVER_ROOT[m + 1];
      double withFirst = 0;
      double withSecond = 0;
      for (int j = 0; j < size; j++) {
        double term = (z[j] * last[j] - root * next[j]) * overRoot;
        next[j] = term;
        withFirst += term * first[j];
        withSecond += term * second[j];
      }
      linear[m] = withFirst;
      quadratic[m] = withSecond;
      previous = last;
      current = next;
    }
  }

  private void addEdge(double z, double sign, int degrees) {
    if (degrees == 0 || Double.isInfinite(z)) {
      return;
    }
    double before = 0;
    double term = sign * Math.exp(Normal.logDensity(z));
    for (int m = 0; m < degrees; m++) {
      constant[m] += term * OVER_ROOT[m + 1];
      double next = (z * term - ROOT[m] * before) * OVER_ROOT[m + 1];
      before = term;
      term = next;
    }
  }
}
