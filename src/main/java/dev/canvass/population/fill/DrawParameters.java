package dev.canvass.population.fill;

import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.model.ResponsePattern;
import dev.canvass.model.posterior.DrawCalibration;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.TailLimit;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** One kept draw, in the form that the fill-in uses. */
final class DrawParameters {
  final Posterior posterior;
  final int draw;
  final double[] beta;
  final double[] gamma;

  /** {@code [equation][parameter]}. */
  final double[][] familyParameters;

  /** Each response's scale in the fit, on which its observed values have their residuals. */
  final ResponseScale[] fittedScales;

  /** The scale that takes each outcome's unobserved values back. */
  final ResponseScale[] scales;

  final DrawCalibration calibration;

  private final double[][] sigma;
  private final double[][] deltaRoots;

  DrawParameters(Posterior posterior, int draw, DrawCalibration calibration) {
    Layout layout = posterior.sample().layout();
    this.posterior = posterior;
    this.draw = draw;
    this.beta = posterior.beta(draw);
    this.gamma = posterior.spreadSlopes(draw);
    this.familyParameters = new double[layout.equations()][];
    Arrays.setAll(familyParameters, equation -> posterior.familyParameters(draw, equation));
    this.calibration = calibration;
    this.fittedScales = new ResponseScale[layout.responses().size()];
    Arrays.setAll(fittedScales, response -> posterior.scale(draw, response));
    this.scales = new ResponseScale[layout.outcomes()];
    Arrays.setAll(
        scales,
        outcome ->
            calibration.outcomes().get(outcome).applyTo(fittedScales[layout.responseOf(outcome)]));
    this.sigma = new double[layout.blocks()][];
    Arrays.setAll(sigma, block -> posterior.sigma(draw, block));
    this.deltaRoots = new double[layout.terms().size()][];
    for (int term = 0; term < deltaRoots.length; term++) {
      deltaRoots[term] = posterior.delta(draw, term);
      factorise(deltaRoots[term], layout.effects(term));
    }
  }

  /**
   * Writes the Cholesky factor of a pattern's part of Sigma, with zeros for the items that have
   * none.
   */
  void sigmaRoot(ResponsePattern pattern, double[] root) {
    int n = pattern.items;
    int size = posterior.sample().layout().blockSize();
    for (int a = 0; a < n; a++) {
      for (int b = 0; b <= a; b++) {
        root[a * n + b] =
            !pattern.hasSigma(a) || !pattern.hasSigma(b)
                ? (a == b ? 1 : 0)
                : sigma[pattern.block][pattern.component[a] * size + pattern.component[b]];
      }
    }
    factorise(root, n);
    for (int a = 0; a < n; a++) {
      root[a * n + a] *= pattern.hasSigma(a) ? 1 : 0;
    }
  }

  /**
   * Turns n levels' standard normal values, as {@code [effect][level]}, into draws with the
   * covariance Delta about the calibration's means.
   */
  void toUnsampledEffects(int term, double[][] values, int n) {
    int d = values.length;
    double[] root = deltaRoots[term];
    for (int i = d - 1; i >= 0; i--) {
      Vectors.setAffine(
          values[i], root[i * d + i], values[i], calibration.effectMeans()[term][i], n);
      for (int j = 0; j < i; j++) {
        Vectors.addScaled(values[i], root[i * d + j], values[j], n);
      }
    }
  }

  /**
   * Overwrites the effects of the sampled levels with those of the draw. The levels are in
   * ascending order.
   */
  void setSampledEffects(int term, int[] levels, double[][] values) {
    int sampled = posterior.sample().terms().get(term).count();
    IntToDoubleFunction atPlace = posterior.at(draw);
    for (int k = 0; k < levels.length && levels[k] < sampled; k++) {
      int first = posterior.places().effect(term, levels[k], 0);
      for (int i = 0; i < values.length; i++) {
        values[i][k] = atPlace.applyAsDouble(first + i);
      }
    }
  }

  TailLimit tail(int outcome) {
    return calibration.outcomes().get(outcome).tail();
  }

  /** Moves to one of the streams that belong to this draw and a group. */
  void restart(RandomStream random, int group, long stream) {
    random.restart(draw, ((long) group << 33) + stream);
  }

  private void factorise(double[] matrix, int order) {
    if (!Dense.cholesky(matrix, matrix, order)) {
      throw new InputException(
          "A covariance matrix is singular at draw %d. Fit again, without responses or slopes that nearly copy others."
              .formatted(draw + 1));
    }
  }
}
