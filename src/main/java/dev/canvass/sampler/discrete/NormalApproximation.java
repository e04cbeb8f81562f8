package dev.canvass.sampler.discrete;

import dev.canvass.math.Vectors;
import dev.canvass.sampler.gaussian.BlockVector;
import dev.canvass.sampler.products.RowWeights;
import dev.canvass.sampler.products.WorkingResponses;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;

/**
 * A quadratic in each cell's eta that stands for its log likelihood in the Gaussian block: g (eta -
 * c) - w (eta - c)^2 / 2, which is that of a normal value c + g / w with the weight w. It only
 * guides proposals. Any choice leaves the posterior exact, if it stays fixed while a chain runs.
 */
final class NormalApproximation {
  /** Keeps the working value finite where a cell says nothing. */
  private static final double LEAST_WEIGHT = 1e-12;

  private final CellLikelihood cells;
  private final WorkingResponses responses;
  private final RowWeights weights;
  final double[] centre;
  private final double[] slope;
  private final double[] weight;
  private final double[] force;

  NormalApproximation(CellLikelihood cells, WorkingResponses responses, RowWeights weights) {
    this.cells = cells;
    this.responses = responses;
    this.weights = weights;
    this.centre = new double[cells.n.length];
    this.slope = new double[centre.length];
    this.weight = new double[centre.length];
    this.force = new double[centre.length];
  }

  /** Takes a point, or a mean of points, as c, g and w. */
  void set(CellLikelihood.Point point) {
    System.arraycopy(point.eta, 0, centre, 0, centre.length);
    System.arraycopy(point.score, 0, slope, 0, centre.length);
    for (int i = 0; i < weight.length; i++) {
      weight[i] = Math.max(point.weight[i], LEAST_WEIGHT);
    }
    publish();
  }

  /** What the exact log likelihood has beyond the quadratic. */
  double remainder(CellLikelihood.Point point) {
    for (int i = 0; i < force.length; i++) {
      double gap = point.eta[i] - centre[i];
      force[i] = gap * (slope[i] - 0.5 * weight[i] * gap);
    }
    return point.logKernel - Vectors.sum(force, 0, force.length);
  }

  /** Adds the remainder's gradient. */
  void addForce(CellLikelihood.Point point, BlockVector gradient) {
    for (int i = 0; i < force.length; i++) {
      force[i] = point.score[i] - slope[i] + weight[i] * (point.eta[i] - centre[i]);
    }
    cells.addGradient(force, gradient);
  }

  void save(DoubleConsumer saved) {
    Stream.of(centre, slope, weight).flatMapToDouble(Arrays::stream).forEach(saved);
  }

  void restore(DoubleBuffer saved) {
    saved.get(centre).get(slope).get(weight);
    publish();
  }

  private void publish() {
    double[] values = responses.edit(cells.pattern)[0];
    double[] roots = weights.editRoots(cells.pattern);
    for (int i = 0; i < values.length; i++) {
      values[i] = centre[i] + slope[i] / weight[i] - cells.origin[i];
      roots[i] = Math.sqrt(weight[i]);
    }
  }
}
