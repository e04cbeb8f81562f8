package dev.canvass.design.calibration;

import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one draw expects of the sampled units, outcome by outcome.
 *
 * @param weights each fitted row's at this draw
 * @param rakings each outcome's
 * @param means eta, as {@code [outcome][place among its rows]}
 * @param spreads each fitted row's h
 * @param unitEffects what the means leave out
 */
record SampleAtDraw(
    Posterior posterior,
    int draw,
    int[][] rows,
    double[] weights,
    List<Raking> rakings,
    double[][] means,
    double[] spreads,
    UnitEffects unitEffects) {
  /** The rows of each outcome, with their designs and levels. */
  static final class Outcomes {
    final int[][] rows;
    private final double[][][] designs;
    private final int[][][] levels;
    private final UnitEffects unitEffects;
    private final List<Raking> rakings;

    Outcomes(Sample sample, UnitEffects unitEffects, List<Raking> rakings) {
      this.rakings = rakings;
      this.unitEffects = unitEffects;
      this.rows =
          IntStream.range(0, sample.layout().outcomes())
              .mapToObj(sample::rowsOf)
              .toArray(int[][]::new);
      double[][] design = sample.design();
      this.designs =
          Arrays.stream(rows)
              .map(own -> own.length == sample.rows() ? design : Vectors.pick(design, own))
              .toArray(double[][][]::new);
      this.levels = Arrays.stream(rows).map(sample::levelsOf).toArray(int[][][]::new);
    }

    SampleAtDraw at(Posterior posterior, int draw, double[] weights) {
      Layout layout = posterior.sample().layout();
      LinearPredictor predictor = new LinearPredictor(layout);
      double[] beta = posterior.beta(draw);
      double[][] means = new double[rows.length][];
      for (int outcome = 0; outcome < means.length; outcome++) {
        int equation = layout.equationOf(outcome);
        means[outcome] = new double[rows[outcome].length];
        predictor.add(
            equation,
            designs[outcome],
            levels[outcome],
            beta,
            unitEffects.others(posterior, draw, equation),
            means[outcome]);
      }
      return new SampleAtDraw(
          posterior, draw, rows, weights, rakings, means, posterior.spreads(draw), unitEffects);
    }
  }

  ResponseScale scale(int outcome) {
    return posterior.scale(draw, response(outcome));
  }

  double[] weights(int outcome) {
    double[] own = Vectors.pick(weights, rows[outcome]);
    double[] factors = rakings.get(outcome).factors();
    Vectors.multiply(own, own, factors, factors.length);
    return own;
  }

  /**
   * The further predictors of an outcome's family, as {@code [predictor][place among its rows]}.
   */
  double[][] furtherPredictors(int outcome) {
    Sample sample = posterior.sample();
    int[] equations = sample.layout().equationsOf(outcome);
    double[][] further = new double[equations.length - 1][rows[outcome].length];
    for (int k = 1; k < equations.length; k++) {
      new LinearPredictor(sample.layout())
          .add(
              equations[k],
              Vectors.pick(sample.design(), rows[outcome]),
              sample.levelsOf(rows[outcome]),
              posterior.beta(draw),
              posterior.effects(posterior.at(draw), equations[k]),
              further[k - 1]);
    }
    return further;
  }

  /** The sds of a normal outcome's residuals. */
  double[] sds(int outcome) {
    double variance = posterior.unitVariance(draw, outcome);
    double ofEffects = unitEffects.variance(this, outcome);
    double[] sds = Vectors.pick(spreads, rows[outcome]);
    Arrays.setAll(sds, i -> Math.sqrt(variance * sds[i] + ofEffects));
    return sds;
  }

  /** A normal outcome's latent values less their means. */
  double[] residuals(int outcome) {
    Sample sample = posterior.sample();
    int response = response(outcome);
    ResponseScale scale = scale(outcome);
    double[] residuals = new double[rows[outcome].length];
    for (int i = 0; i < residuals.length; i++) {
      int row = rows[outcome][i];
      double latent =
          sample.isLatent(response, row)
              ? posterior.get(draw, posterior.places().latent(response, row))
              : scale.toLatent(sample.y()[response][row]);
      residuals[i] = latent - means[outcome][i];
    }
    return residuals;
  }

  double meanResidual(int outcome) {
    double[] own = weights(outcome);
    return Vectors.dot(own, residuals(outcome), own.length) / Vectors.sum(own, 0, own.length);
  }

  private int response(int outcome) {
    return posterior.sample().layout().responseOf(outcome);
  }
}
