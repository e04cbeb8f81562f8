package dev.canvass.assessment;

import dev.canvass.assessment.DrawArrays.Loading;
import dev.canvass.diagnostics.Moments;
import dev.canvass.math.Vectors;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cluster's effects given some of its items, at every draw: N(C^-1 c, C^-1), with C = Delta^-1 +
 * sum Z'PZ and c = sum Z'P (t - B'x). Other terms' effects count in B'x.
 *
 * <p>A discrete item enters as a normal value whose log likelihood has, on average over the draws,
 * the slope and curvature of its own.
 */
final class ClusterEffects {
  private final DrawArrays arrays;
  private final double[][][] precision;
  private final double[][] linear;
  private double @Nullable [][][] covariance;

  /** Given nothing. */
  ClusterEffects(DrawArrays arrays) {
    this(
        arrays,
        Stacks.copy(arrays.deltaInverse()),
        new double[arrays.deltaInverse().length][arrays.draws]);
  }

  private ClusterEffects(DrawArrays arrays, double[][][] precision, double[][] linear) {
    this.arrays = arrays;
    this.precision = precision;
    this.linear = linear;
  }

  ClusterEffects copy() {
    return new ClusterEffects(arrays, Stacks.copy(precision), Vectors.copy(linear));
  }

  /** Takes a unit's items in, or with the sign -1 out again. */
  void add(Unit unit, int sign) {
    Unit normal = unit.part(arrays.sample.layout(), false);
    if (linear.length > 0 && normal.items() > 0) {
      addNormal(normal, sign);
    }
    Unit discrete = unit.part(arrays.sample.layout(), true);
    for (int item = 0; item < discrete.items(); item++) {
      addCount(discrete, item, sign);
    }
  }

  /** With the weight w and the working value z, C gains w Z'Z and c gains w Z'(z - B'x). */
  void addCount(Unit unit, int item, int sign) {
    if (linear.length == 0) {
      return;
    }
    covariance = null;
    double[] eta = arrays.eta(unit, item, true);
    CountMixture count = arrays.mixture(unit, item, eta, new double[0]);
    double[] score = new double[eta.length];
    double[] weights = new double[eta.length];
    count.differentiate(
        arrays.sample.y()[unit.response()[item]][unit.row()[item]], eta, score, weights);
    double weight = Moments.mean(weights);
    Arrays.fill(score, Moments.mean(score) + weight * Moments.mean(eta));
    Vectors.addScaled(score, -weight, arrays.eta(unit, item, false), score.length);
    Arrays.fill(weights, weight);
    for (Loading a : loadings(unit, item)) {
      Vectors.addScaled(linear[a.effect()], sign * a.z(), score, score.length);
      for (Loading b : loadings(unit, item)) {
        Vectors.addScaled(
            precision[a.effect()][b.effect()], sign * a.z() * b.z(), weights, score.length);
      }
    }
  }

  double[][][] covariance() {
    if (covariance == null) {
      covariance = Stacks.invert(precision, new double[arrays.draws]);
    }
    return covariance;
  }

  double[][] mean() {
    return Stacks.times(covariance(), linear);
  }

  /** The distribution of a discrete item that is not among those given. */
  CountMixture predict(Unit unit, int item) {
    double[] means = arrays.eta(unit, item, false);
    double[] variances = new double[means.length];
    double[][] effects = mean();
    for (Loading a : loadings(unit, item)) {
      Vectors.addScaled(means, a.z(), effects[a.effect()], means.length);
      for (Loading b : loadings(unit, item)) {
        Vectors.addScaled(
            variances, a.z() * b.z(), covariance()[a.effect()][b.effect()], means.length);
      }
    }
    return arrays.mixture(unit, item, means, variances);
  }

  private void addNormal(Unit unit, int sign) {
    covariance = null;
    double[][][] p = arrays.precision(unit);
    double[][] weighted = Stacks.times(p, arrays.residuals(unit));
    List<Loading> loadings = arrays.loadings(unit);
    for (Loading a : loadings) {
      Vectors.addScaled(linear[a.effect()], sign * a.z(), weighted[a.item()], arrays.draws);
      for (Loading b : loadings) {
        Vectors.addScaled(
            precision[a.effect()][b.effect()],
            sign * a.z() * b.z(),
            p[a.item()][b.item()],
            arrays.draws);
      }
    }
  }

  private List<Loading> loadings(Unit unit, int item) {
    return arrays.loadings(unit).stream().filter(loading -> loading.item() == item).toList();
  }
}
