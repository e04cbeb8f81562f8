package dev.canvass.check;

import dev.canvass.family.FamilyRows;
import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.Calibrated;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * Posterior predictive replicates of one outcome. A replicate has the sample's levels, covariates
 * and missing items, and one draw's parameters and effects.
 */
final class OutcomeSimulator {
  /** The replicates have about so many values in all, within the limits on their number. */
  private static final int VALUES = 1_000_000;

  private static final int MOST_REPLICATES = 1000;
  private static final int LEAST_REPLICATES = 200;

  final Sample sample;
  final int outcome;
  final int response;
  final ResponseScale scale;
  final int[] rows;
  private final double[][] design;
  private final int[][] levels;

  OutcomeSimulator(Sample sample, int outcome) {
    this.sample = sample;
    this.outcome = outcome;
    this.response = sample.layout().responseOf(outcome);
    this.scale = sample.scales().get(response);
    this.rows = sample.rowsOf(outcome);
    this.design = Vectors.pick(sample.design(), rows);
    this.levels = sample.levelsOf(rows);
  }

  /** How many replicates a sample of this size can afford. */
  int replicates() {
    return Math.max(
        LEAST_REPLICATES, Math.min(MOST_REPLICATES, VALUES / sample.rows() / sample.y().length));
  }

  String occasion() {
    return sample.layout().occasions().get(sample.layout().occasionOf(outcome));
  }

  double[] observed() {
    return Vectors.pick(sample.y()[response], rows);
  }

  /** Makes any number of replicates at one draw, as a fill-in with this calibration would. */
  Function<RandomGenerator, double[]> at(Posterior posterior, int draw, Calibrated calibrated) {
    Layout layout = sample.layout();
    int[] equations = layout.equationsOf(outcome);
    double[][] eta = new double[equations.length][rows.length];
    Arrays.fill(eta[0], calibrated.shift());
    for (int k = 0; k < equations.length; k++) {
      new LinearPredictor(layout)
          .add(
              equations[k],
              design,
              levels,
              posterior.beta(draw),
              posterior.effects(posterior.at(draw), equations[k]),
              eta[k]);
    }
    if (scale.hasResidual()) {
      ResponseScale drawn = calibrated.applyTo(posterior.scale(draw, response));
      double[] sds = residualSds(posterior, draw);
      return random -> {
        double[] values = eta[0].clone();
        drawn.addResiduals(values, sds, random);
        return values;
      };
    }
    FamilyRows given =
        new FamilyRows(
            observed(),
            sample.sizes(response, rows),
            eta,
            posterior.familyParameters(draw, equations[0]));
    return random -> {
      double[] values = new double[rows.length];
      Arrays.setAll(
          values,
          i ->
              scale.family().draw(given.given(i), random)
                  / sample.totalPerValue(response, rows[i]));
      return values;
    };
  }

  private double[] residualSds(Posterior posterior, int draw) {
    if (sample.layout().areaLevel()) {
      return Vectors.pick(sample.errors()[response], rows);
    }
    double[] sds = new double[rows.length];
    double sd = Math.sqrt(posterior.unitVariance(draw, outcome));
    if (sample.spread().varies()) {
      double[] h = posterior.spreads(draw);
      Arrays.setAll(sds, i -> sd * Math.sqrt(h[rows[i]]));
    } else {
      Arrays.fill(sds, sd);
    }
    return sds;
  }
}
