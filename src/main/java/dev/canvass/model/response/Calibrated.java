package dev.canvass.model.response;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How one outcome's unobserved values are made at one draw of a calibrated fill-in.
 *
 * @param shift what is added to their linear predictors
 * @param knots those of the transformation that takes them back, unless the fitted one does
 * @param lower the least value that is possible
 * @param whole whether they are rounded to whole numbers
 */
public record Calibrated(
    double shift, @Nullable Knots knots, double lower, double upper, boolean whole, TailLimit tail)
    implements Serializable {
  /** As the model has them. */
  public static final Calibrated NOT =
      new Calibrated(
          0, null, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false, TailLimit.NONE);

  public Calibrated shifted(double by) {
    return new Calibrated(by, knots, lower, upper, whole, tail);
  }

  public Calibrated through(Knots others) {
    return new Calibrated(shift, others, lower, upper, whole, tail);
  }

  public ResponseScale applyTo(ResponseScale fitted) {
    ResponseScale scale = (knots == null ? fitted : fitted.through(knots)).within(lower, upper);
    return whole ? scale.rounded(RoundingSteps.WHOLE_NUMBERS) : scale;
  }
}
