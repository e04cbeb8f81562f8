package dev.canvass.sampler;

import dev.canvass.model.term.Structure;
import dev.canvass.numerics.math.Slice;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import dev.canvass.sampler.covariance.LevelPrecision;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * An autoregression's rho given its effects U, by a slice step. Under a uniform prior its density
 * is |K|^(d / 2) exp(-tr(Delta^-1 U'K U) / 2).
 */
final class RhoConditional {
  private static final double WINDOW = 1;

  private final LevelPrecision k;
  private final List<Structure.Part> parts;

  /** tr(Delta^-1 U'K U) for each part of K, without its weight. */
  private final double[] traces;

  private final double[] product;
  private final DoubleUnaryOperator logDensity = this::logDensity;
  private final int dimension;

  RhoConditional(LevelPrecision k, int levels, int dimension) {
    this.k = k;
    this.parts = k.structure.parts();
    this.traces = new double[parts.size()];
    this.product = new double[levels];
    this.dimension = dimension;
  }

  /** The effects are {@code [effect][level]}. */
  void draw(double[][] u, CovarianceMatrix delta, RandomGenerator random) {
    Arrays.fill(traces, 0);
    for (int part = 0; part < traces.length; part++) {
      for (int a = 0; a < dimension; a++) {
        Arrays.fill(product, 0);
        parts.get(part).matrix().addProduct(product, 1, u[a]);
        for (int b = 0; b < dimension; b++) {
          traces[part] += delta.precision(a, b) * Vectors.dot(product, u[b], product.length);
        }
      }
    }
    k.setRho(k.rho() + Slice.move(logDensity, WINDOW, random));
  }

  private double logDensity(double change) {
    double rho = k.rho() + change;
    if (!k.structure.allows(rho)) {
      return Double.NEGATIVE_INFINITY;
    }
    double twice = dimension * k.structure.logDeterminant(rho);
    for (int part = 0; part < traces.length; part++) {
      twice -= parts.get(part).weight(rho) * traces[part];
    }
    return twice / 2;
  }
}
