package dev.canvass.assessment;

import dev.canvass.diagnostics.Moments;
import dev.canvass.math.Vectors;
import dev.canvass.survey.Layout;
import dev.canvass.survey.Posterior;
import dev.canvass.survey.ResponseScale;
import dev.canvass.survey.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntBinaryOperator;

/** The parameters that deleted predictions need, with the draws as the last index of each array. */
final class DrawArrays {
  final Posterior posterior;
  final Sample sample;
  final int draws;
  private final double[][] beta;
  private final double[][][] deltaInverse;
  private final ResponseScale[][] scales;
  private final Map<List<Integer>, double[][][]> precisions = new ConcurrentHashMap<>();

  DrawArrays(Posterior posterior) {
    this.posterior = posterior;
    this.sample = posterior.sample();
    this.draws = posterior.draws();
    Layout layout = sample.layout();
    beta = new double[layout.coefficients()][];
    Arrays.setAll(beta, this::place);
    deltaInverse = inverse(layout.effects(), posterior.places()::delta);
    scales = new ResponseScale[layout.responses().size()][draws];
    for (int r = 0; r < scales.length; r++) {
      int response = r;
      Arrays.setAll(scales[r], draw -> posterior.scale(draw, response));
    }
  }

  double[][][] deltaInverse() {
    return deltaInverse;
  }

  /** The inverse of Sigma's part for a unit's items. */
  double[][][] precision(Unit unit) {
    Layout layout = sample.layout();
    int[] slot = unit.slot();
    int block = layout.blockOf(layout.occasionOf(slot[0]));
    int first = block * layout.blockSize();
    IntBinaryOperator place =
        (a, b) -> posterior.places().sigma(block, slot[a] - first, slot[b] - first);
    // Very many patterns of missing items would fill the heap.
    return precisions.size() * (long) slot.length * slot.length * draws > 1 << 23
        ? inverse(slot.length, place)
        : precisions.computeIfAbsent(
            Arrays.stream(slot).boxed().toList(), key -> inverse(slot.length, place));
  }

  /** g(y) of an item, which for a censored one is its bound. */
  double[] transformed(Unit unit, int item) {
    ResponseScale[] each = scales[unit.response()[item]];
    double y = sample.y()[unit.response()[item]][unit.row()[item]];
    double[] values = new double[draws];
    if (each[0].learnsLambda()) {
      Arrays.setAll(values, draw -> each[draw].toLatent(y));
    } else {
      Arrays.fill(values, each[0].toLatent(y));
    }
    return values;
  }

  double[] latent(Unit unit, int item) {
    return censoring(unit, item) == 0
        ? transformed(unit, item)
        : place(posterior.places().latent(unit.response()[item], unit.row()[item]));
  }

  int censoring(Unit unit, int item) {
    return sample.censoring(unit.response()[item], unit.row()[item]);
  }

  /** t - B'x, as {@code [item][draw]}. */
  double[][] residuals(Unit unit) {
    double[][] x = sample.x();
    double[][] residuals = new double[unit.items()][];
    for (int item = 0; item < residuals.length; item++) {
      residuals[item] = latent(unit, item);
      for (int c = 0; c < x.length; c++) {
        Vectors.addScaled(
            residuals[item],
            -x[c][unit.row()[item]],
            beta[unit.slot()[item] * x.length + c],
            draws);
      }
    }
    return residuals;
  }

  /**
   * Adds the log Jacobians of the uncensored items whose lambda is sampled, and returns the
   * others'.
   */
  double addJacobians(Unit unit, double[] logLikelihood) {
    double constant = 0;
    for (int item = 0; item < unit.items(); item++) {
      ResponseScale[] each = scales[unit.response()[item]];
      double y = sample.y()[unit.response()[item]][unit.row()[item]];
      if (censoring(unit, item) == 0 && each[0].learnsLambda()) {
        Arrays.setAll(logLikelihood, draw -> logLikelihood[draw] + each[draw].logJacobian(y));
      } else if (censoring(unit, item) == 0) {
        constant += each[0].logJacobian(y);
      }
    }
    return constant;
  }

  private double[] place(int place) {
    return Moments.pool(posterior.chainsOf(place));
  }

  private double[][][] inverse(int order, IntBinaryOperator places) {
    double[][][] matrices = new double[order][order][];
    for (int a = 0; a < order; a++) {
      for (int b = 0; b < order; b++) {
        matrices[a][b] = place(places.applyAsInt(a, b));
      }
    }
    return Stacks.invert(matrices, new double[draws]);
  }
}
