package dev.canvass.sampler.likelihood;

import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.gaussian.BlockVector;
import dev.canvass.sampler.products.RowWeights;
import dev.canvass.sampler.products.WorkingResponses;

/**
 * A quadratic in each predictor of each cell, which takes the place of its log likelihood in the
 * Gaussian block: g (eta - c) - w (eta - c)^2 / 2. That is the likelihood of a normal value c + g /
 * w with the weight w. It only guides proposals. Any choice leaves the posterior exact, if it stays
 * fixed while a chain runs.
 */
final class NormalApproximation {
  /** It keeps the working value finite where a cell says nothing. */
  private static final double LEAST_WEIGHT = 1e-12;

  /** c, g and w. */
  final CellLikelihood.Point centre;

  private final CellLikelihood cells;
  private final WorkingResponses responses;
  private final RowWeights weights;
  private final double[] scratch;

  NormalApproximation(CellLikelihood cells, WorkingResponses responses, RowWeights weights) {
    this.cells = cells;
    this.responses = responses;
    this.weights = weights;
    this.centre = cells.newPoint();
    this.scratch = new double[cells.units.units];
  }

  /** Takes a point, or a mean of points, as c, g and w. */
  void set(CellLikelihood.Point point) {
    for (int k = 0; k < cells.patterns.length; k++) {
      double[] values = responses.edit(cells.patterns[k])[0];
      double[] roots = weights.editRoots(cells.patterns[k]);
      for (int i = 0; i < scratch.length; i++) {
        centre.eta[k][i] = point.eta[k][i];
        centre.score[k][i] = point.score[k][i];
        centre.weight[k][i] = Math.max(point.weight[k][i], LEAST_WEIGHT);
        values[i] =
            centre.eta[k][i] + centre.score[k][i] / centre.weight[k][i] - cells.origin[k][i];
        roots[i] = Math.sqrt(centre.weight[k][i]);
      }
    }
  }

  /** What the exact log likelihood has beyond the quadratics. */
  double remainder(CellLikelihood.Point point) {
    double remainder = point.logKernel;
    for (int k = 0; k < cells.patterns.length; k++) {
      double[] eta = point.eta[k];
      double[] c = centre.eta[k];
      double[] g = centre.score[k];
      double[] w = centre.weight[k];
      for (int i = 0; i < scratch.length; i++) {
        double gap = eta[i] - c[i];
        scratch[i] = gap * (g[i] - 0.5 * w[i] * gap);
      }
      remainder -= Vectors.sum(scratch, 0, scratch.length);
    }
    return remainder;
  }

  /** Adds the remainder's gradient. */
  void addForce(CellLikelihood.Point point, BlockVector gradient) {
    for (int k = 0; k < cells.patterns.length; k++) {
      double[] eta = point.eta[k];
      double[] score = point.score[k];
      double[] c = centre.eta[k];
      double[] g = centre.score[k];
      double[] w = centre.weight[k];
      for (int i = 0; i < scratch.length; i++) {
        scratch[i] = score[i] - g[i] + w[i] * (eta[i] - c[i]);
      }
      cells.addGradient(k, scratch, gradient);
    }
  }
}
