package dev.canvass.assessment;

import dev.canvass.math.Normal;
import dev.canvass.math.Vectors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Predicts each unit of one cluster from the others, at every draw, with the cluster's effects
 * integrated out: the inner expectation of Nandram's (3.6).
 *
 * <p>Given all its units the effects are N(m, C^-1), with C = Delta^-1 + sum Z'PZ. Without one,
 * that unit's latent values are normal with precision K = P - P Z C^-1 Z' P, and exceed their mean
 * by K^-1 P (t - B'x - Z m). The others' censored values are taken at the draw's latent ones.
 */
final class ClusterPredictor {
  /**
   * One unit's distribution given the others.
   *
   * @param excess {@code [item][draw]}: how far its latent values lie above their mean
   * @param logDensity of its latent values
   */
  record Prediction(double[][] excess, double[][][] covariance, double[] logDensity) {}

  /** What units with the same slots and random terms share. */
  private record Shape(
      int[] slots,
      double[][] z,
      double[][][] precision,
      double[][][] covariance,
      double[] logDeterminant) {}

  private final DrawArrays arrays;
  private final int draws;
  private final int slopes;
  private final double[][][] effectCovariance;
  private final double[][] effectMean;
  private final Deque<Shape> recentShapes = new ArrayDeque<>();

  ClusterPredictor(DrawArrays arrays, List<Unit> units) {
    this.arrays = arrays;
    this.draws = arrays.draws;
    this.slopes = arrays.sample.z().length;
    double[][][] precision = Stacks.copy(arrays.deltaInverse());
    double[][] linear = new double[precision.length][draws];
    for (Unit unit : units) {
      double[][][] p = arrays.precision(unit);
      double[][] weighted = Stacks.times(p, arrays.residuals(unit));
      double[][] z = z(unit);
      for (int a = 0; a < z.length * slopes; a++) {
        double za = z[a / slopes][a % slopes];
        Vectors.addScaled(linear[effect(unit, a)], za, weighted[a / slopes], draws);
        for (int b = 0; b < z.length * slopes; b++) {
          Vectors.addScaled(
              precision[effect(unit, a)][effect(unit, b)],
              za * z[b / slopes][b % slopes],
              p[a / slopes][b / slopes],
              draws);
        }
      }
    }
    this.effectCovariance = Stacks.invert(precision, new double[draws]);
    this.effectMean = Stacks.times(effectCovariance, linear);
  }

  Prediction predict(Unit unit) {
    Shape shape = shape(unit);
    double[][] residuals = arrays.residuals(unit);
    for (int a = 0; a < residuals.length * slopes; a++) {
      Vectors.addScaled(
          residuals[a / slopes],
          -shape.z()[a / slopes][a % slopes],
          effectMean[effect(unit, a)],
          draws);
    }
    double[][] weighted = Stacks.times(shape.precision(), residuals);
    double[][] excess = Stacks.times(shape.covariance(), weighted);
    double[] logDensity = shape.logDeterminant().clone();
    for (int item = 0; item < excess.length; item++) {
      Vectors.subtractProduct(logDensity, excess[item], weighted[item], draws);
    }
    double constant = excess.length * Normal.LOG_ROOT_TWO_PI;
    for (int draw = 0; draw < draws; draw++) {
      logDensity[draw] = 0.5 * logDensity[draw] - constant;
    }
    return new Prediction(excess, shape.covariance(), logDensity);
  }

  private Shape shape(Unit unit) {
    double[][] z = z(unit);
    for (Shape shape : recentShapes) {
      if (Arrays.equals(shape.slots(), unit.slot()) && Arrays.deepEquals(shape.z(), z)) {
        return shape;
      }
    }
    int items = unit.items();
    double[][][] spread = new double[items][items][draws];
    for (int a = 0; a < items * slopes; a++) {
      for (int b = 0; b < items * slopes; b++) {
        Vectors.addScaled(
            spread[a / slopes][b / slopes],
            z[a / slopes][a % slopes] * z[b / slopes][b % slopes],
            effectCovariance[effect(unit, a)][effect(unit, b)],
            draws);
      }
    }
    double[][][] p = arrays.precision(unit);
    double[][][] deleted = Stacks.copy(p);
    for (int a = 0; a < items; a++) {
      double[][] row = Stacks.times(p, Stacks.times(spread, p[a]));
      for (int b = 0; b < items; b++) {
        Vectors.addScaled(deleted[a][b], -1, row[b], draws);
      }
    }
    double[] logDeterminant = new double[draws];
    Shape shape =
        new Shape(unit.slot(), z, p, Stacks.invert(deleted, logDeterminant), logDeterminant);
    recentShapes.addFirst(shape);
    if (recentShapes.size() > 8) {
      recentShapes.removeLast();
    }
    return shape;
  }

  /** {@code [item][random term]}. */
  private double[][] z(Unit unit) {
    return Arrays.stream(unit.row())
        .mapToObj(row -> Arrays.stream(arrays.sample.z()).mapToDouble(term -> term[row]).toArray())
        .toArray(double[][]::new);
  }

  /** The effect that multiplies a unit's (item, random term) number {@code index}. */
  private int effect(Unit unit, int index) {
    return unit.slot()[index / slopes] * slopes + index % slopes;
  }
}
