package dev.canvass.model.response;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The corners of a {@link Piecewise} transformation. A value that occurs twice is a heap, and
 * stands for all the scores between its two.
 *
 * @param values of the response, in rising order
 * @param scores their latent values, which rise with them
 * @param lowerSlope the rise in the score for one unit of the {@link BaseScale}, below the first
 *     knot
 * @param upperSlope the same above the last
 */
public record Knots(double[] values, double[] scores, double lowerSlope, double upperSlope)
    implements Serializable {
  /** The same transformation in other units of the scores. */
  public Knots standardised(double centre, double sd) {
    return new Knots(
        values,
        Arrays.stream(scores).map(score -> (score - centre) / sd).toArray(),
        lowerSlope / sd,
        upperSlope / sd);
  }
}
