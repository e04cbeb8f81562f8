package dev.canvass.population;

import dev.canvass.input.InputException;
import dev.canvass.math.Dense;
import dev.canvass.math.RandomStream;
import dev.canvass.math.Vectors;
import dev.canvass.survey.Layout;
import dev.canvass.survey.Posterior;
import dev.canvass.survey.ResponseScale;
import java.util.Arrays;

/** One kept draw, in the form that the fill-in uses. */
final class DrawParameters {
  final Posterior posterior;
  final int draw;
  final double[] beta;
  final ResponseScale[] scales;
  private final double[][] sigma;
  private final double[] deltaRoot;

  DrawParameters(Posterior posterior, int draw) {
    Layout layout = posterior.sample().layout();
    this.posterior = posterior;
    this.draw = draw;
    this.beta = posterior.beta(draw);
    this.scales = new ResponseScale[layout.responses().size()];
    Arrays.setAll(scales, response -> posterior.scale(draw, response));
    this.sigma = new double[layout.blocks()][];
    Arrays.setAll(sigma, block -> posterior.sigma(draw, block));
    this.deltaRoot = posterior.delta(draw);
    factorise(deltaRoot, layout.effects());
  }

  /** Writes the Cholesky factor of a sheet's part of Sigma. */
  void sigmaRoot(Sheet sheet, double[] root) {
    Dense.select(
        sigma[sheet.block], posterior.sample().layout().blockSize(), sheet.component, root);
    factorise(root, sheet.items);
  }

  /**
   * Turns standard normal values, as {@code [effect][cluster]}, into the effects of n clusters in a
   * row. A sampled cluster's are part of the draw, and any other's come from N(0, Delta).
   */
  void toEffects(double[][] values, int firstCluster, int n) {
    int d = values.length;
    int sampled = Math.min(n, posterior.sample().clusters().size() - firstCluster);
    for (int i = d - 1; i >= 0; i--) {
      Vectors.scale(values[i], deltaRoot[i * d + i], n);
      for (int j = 0; j < i; j++) {
        Vectors.addScaled(values[i], deltaRoot[i * d + j], values[j], n);
      }
      for (int k = 0; k < sampled; k++) {
        values[i][k] = posterior.get(draw, posterior.places().effect(firstCluster + k, i));
      }
    }
  }

  /** Moves to one of the streams that belong to this draw and a cluster. */
  void restart(RandomStream random, int cluster, long stream) {
    random.restart(draw, ((long) cluster << 33) + stream);
  }

  private void factorise(double[] matrix, int order) {
    if (!Dense.cholesky(matrix, matrix, order)) {
      throw new InputException(
          "A covariance matrix is singular at draw %d. Fit again, without responses or slopes that nearly copy others."
              .formatted(draw + 1));
    }
  }
}
