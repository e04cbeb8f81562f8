package dev.canvass.check.prediction;

import dev.canvass.check.prediction.DrawArrays.Loading;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.util.List;

/**
 * The quadratic l eta - w eta^2 / 2 that stands for a family's log likelihood where its cluster's
 * effects are integrated out. It has the true slope and curvature, on average over the draws.
 *
 * @param mixture gives the true likelihood
 * @param bases eta without the cluster's effects, at the {@link DrawArrays#probes}
 */
record QuadraticLikelihood(
    int row,
    int response,
    double y,
    FamilyMixture mixture,
    List<Loading> loadings,
    double linear,
    double weight,
    double[] bases) {
  static QuadraticLikelihood of(DrawArrays arrays, ObservedUnit unit, int item) {
    double y = arrays.y(unit, item);
    double[] eta = arrays.eta(unit, item, true);
    FamilyMixture mixture = arrays.mixture(unit, item, new double[0], new double[0]);
    double[] derivatives = arrays.meanDerivatives(unit, item, eta);
    double weight = derivatives[1];
    return new QuadraticLikelihood(
        unit.row()[item],
        unit.response()[item],
        y,
        mixture,
        arrays.loadings(unit, item),
        derivatives[0] + weight * Moments.mean(eta),
        weight,
        Vectors.pick(arrays.eta(unit, item, false), arrays.probes));
  }

  boolean standsFor(ObservedUnit unit, int item) {
    return row == unit.row()[item] && response == unit.response()[item];
  }

  /** The true log likelihood less the quadratic. */
  double remainder(double eta, int draw) {
    return mixture.logKernel(y, eta, draw) - eta * (linear - 0.5 * weight * eta);
  }

  /** z'v, for a vector over the cluster's effects as {@code [effect][draw]}. */
  double project(double[][] vector, int draw) {
    double sum = 0;
    for (Loading loading : loadings) {
      sum += loading.z() * vector[loading.effect()][draw];
    }
    return sum;
  }
}
