package dev.canvass.check.residual;

import dev.canvass.family.Given;
import dev.canvass.numerics.math.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One response's residuals, in the sample or a replicate. Arrays run over all rows, and are 0 where
 * the response is missing.
 *
 * @param scores see {@link BestPredictor}
 * @param clippedScores those brought within a few sds, so that outliers hide no pattern
 * @param standardised the scores over their sds
 * @param magnitudes their absolute values, clipped likewise, as a relative excess over the mean of
 *     those
 * @param rows those that have a residual
 * @param effects all predicted effects, standardised, as {@code [term][effect][level]}; NaN for one
 *     that the sample does not inform
 * @param familyValues absent from a normal response
 */
record ResponseResiduals(
    double[] scores,
    double[] clippedScores,
    double[] standardised,
    double[] magnitudes,
    int[] rows,
    double[][][] effects,
    @Nullable FamilyValues familyValues) {
  /** The values of a family's response, and what each row's distribution is given at the mode. */
  record FamilyValues(double[] y, Given[] given) {}

  /** In mean absolute residuals, which are 0.8 sds of normal ones. */
  private static final double SCORE_LIMIT = 2;

  private static final double MAGNITUDE_LIMIT = 3;

  static ResponseResiduals of(
      double[] scores, double[] reciprocalSds, int[] rows, double[][][] effects) {
    int n = scores.length;
    double[] standardised = new double[n];
    Vectors.multiply(standardised, scores, reciprocalSds, n);
    double[] magnitudes = new double[n];
    for (int row = 0; row < n; row++) {
      magnitudes[row] = Math.abs(standardised[row]);
    }
    double mean = Vectors.sum(magnitudes, 0, n) / rows.length;
    double[] clipped = new double[n];
    for (int row : rows) {
      clipped[row] =
          magnitudes[row] > SCORE_LIMIT * mean
              ? scores[row] * SCORE_LIMIT * mean / magnitudes[row]
              : scores[row];
      magnitudes[row] = Math.min(magnitudes[row], MAGNITUDE_LIMIT * mean);
    }
    double clippedMean = Vectors.sum(magnitudes, 0, n) / rows.length;
    for (int row : rows) {
      magnitudes[row] = magnitudes[row] / clippedMean - 1;
    }
    return new ResponseResiduals(scores, clipped, standardised, magnitudes, rows, effects, null);
  }

  /** Nothing is clipped, since a rare success is no outlier. They have no magnitudes. */
  static ResponseResiduals ofFamilyValues(
      double[] scores, int[] rows, double[][][] effects, FamilyValues familyValues) {
    return new ResponseResiduals(
        scores, scores, new double[0], new double[0], rows, effects, familyValues);
  }
}
