package dev.canvass.model.added;

import dev.canvass.model.response.BaseScale;
import dev.canvass.model.response.Knots;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.response.Transformation;
import org.jspecify.annotations.Nullable;

/**
 * The scale that takes the place of a response's stated one. A count whose family does not fit gets
 * one too, and is then a rounded normal value.
 *
 * @param shift what is added to y before the log
 * @param knots absent if the base fits as it is
 * @param lower the value of a heap at the lower end, which is censored; otherwise minus infinity
 */
public record LearntScale(
    Base base, double shift, @Nullable Knots knots, double lower, double upper) {
  public static final LearntScale WIDER_FAMILY =
      new LearntScale(
          Base.WIDER_FAMILY, 0, null, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** The smooth part. */
  public enum Base {
    STATED,
    IDENTITY,
    LOG,
    /** For a count that must keep its link. */
    WIDER_FAMILY
  }

  public ResponseScale applyTo(ResponseScale stated) {
    ResponseScale smooth =
        switch (base) {
          case STATED -> stated.withResidual();
          case IDENTITY ->
              stated.withResidual().on(new BaseScale(new Transformation.Identity(), 0));
          case LOG -> stated.withResidual().on(new BaseScale(new Transformation.Log(), shift));
          case WIDER_FAMILY -> stated.widened();
        };
    return (knots == null ? smooth : smooth.through(knots)).within(lower, upper);
  }

  public LearntScale through(Knots others) {
    return new LearntScale(base, shift, others, lower, upper);
  }

  /** Whether it has numbers that were fitted, and whose error the posterior therefore lacks. */
  public boolean hasEstimates() {
    return knots != null || shift != 0;
  }
}
