package dev.canvass.model.family;

import dev.canvass.diagnostics.Moments;
import dev.canvass.input.InputException;
import dev.canvass.table.Column;
import dev.canvass.table.Numbers;
import java.util.Arrays;

/**
 * What a user says about a response, before the data are seen.
 *
 * @param learnsLambda whether a Box-Cox lambda is sampled; the transformation is then a placeholder
 */
public record ResponseSettings(
    Transformation transformation,
    boolean learnsLambda,
    double shift,
    double lower,
    double upper,
    boolean truncated) {
  public ResponseSettings {
    if (!Double.isFinite(shift)) {
      throw new InputException("shift is " + shift + ". Make it a finite number.");
    }
    if (!(lower < upper)) {
      throw new InputException(
          "The bounds are [%s, %s]. Give the lower one first, then a larger upper one."
              .formatted(lower, upper));
    }
  }

  public static ResponseSettings of(Transformation transformation) {
    return unbounded(transformation, false);
  }

  public static ResponseSettings power(double lambda) {
    if (lambda == 0 || !Double.isFinite(lambda)) {
      throw new InputException(
          "A power's lambda is " + lambda + ". Make it finite and not 0; for 0, use the log.");
    }
    return of(new Transformation.Power(lambda));
  }

  public static ResponseSettings boxCox(double lambda) {
    if (!Double.isFinite(lambda)) {
      throw new InputException("lambda is " + lambda + ". Make it a finite number.");
    }
    return of(new Transformation.BoxCox(lambda, 1));
  }

  public static ResponseSettings learntBoxCox() {
    return unbounded(new Transformation.BoxCox(0, 1), true);
  }

  public ResponseSettings withShift(double value) {
    return new ResponseSettings(transformation, learnsLambda, value, lower, upper, truncated);
  }

  public ResponseSettings withBounds(double least, double greatest) {
    return new ResponseSettings(transformation, learnsLambda, shift, least, greatest, truncated);
  }

  public ResponseSettings withTruncation(boolean value) {
    return new ResponseSettings(transformation, learnsLambda, shift, lower, upper, value);
  }

  /** The scale for this column. Refuses a value outside the bounds or the domain. */
  public ResponseScale scaleFor(String name, Column column) {
    ResponseScale scale = scale(name, transformation);
    if (!(scale.lower() < scale.upper())) {
      throw new InputException(
          "The bounds of \"%s\" lie outside the domain of the %s transformation. Change them or the shift."
              .formatted(name, transformation.label()));
    }
    if (Double.isInfinite(scale.upper()) && Double.isFinite(scale.toLatent(scale.upper()))) {
      throw new InputException(
          ("With a negative lambda, some filled-in values of \"%s\" would be infinite. Give it a"
                  + " finite upper bound, or use the log.")
              .formatted(name));
    }
    double[] values = column.numbers();
    requireValid(scale, column, values);
    return learnsLambda ? centred(scale, values) : scale;
  }

  /** The scale with a given transformation, bounded by that transformation's domain. */
  public ResponseScale scale(String name, Transformation g) {
    double least = Math.max(lower, g.least() - shift);
    double greatest = Math.min(upper, g.greatest() - shift);
    return new ResponseScale(name, g, shift, least, greatest, truncated, learnsLambda);
  }

  private void requireValid(ResponseScale scale, Column column, double[] values) {
    column.refuse(
        row -> values[row] < lower || values[row] > upper,
        row ->
            "is outside the bounds [%s, %s]. Correct the value or widen the bounds."
                .formatted(Numbers.format(lower), Numbers.format(upper)));
    column.refuse(
        row ->
            values[row] < scale.lower()
                || values[row] > scale.upper()
                || (!Double.isNaN(values[row]) && !Double.isFinite(scale.toLatent(values[row]))),
        row ->
            ("is outside the domain of the %s transformation. Correct the value, set a shift that"
                    + " brings it inside, or choose another transformation.")
                .formatted(learnsLambda ? "box-cox" : transformation.label()));
  }

  /** Centres on the geometric mean, at the lambda that makes the values themselves most normal. */
  private ResponseScale centred(ResponseScale scale, double[] values) {
    double[] exact =
        Arrays.stream(values).filter(y -> !Double.isNaN(y) && scale.censoring(y) == 0).toArray();
    double centre =
        Math.exp(Moments.mean(Arrays.stream(exact).map(y -> Math.log(y + shift)).toArray()));
    ResponseScale best = scale;
    double leastVariance = Double.POSITIVE_INFINITY;
    for (double lambda = scale.leastLambda();
        lambda <= ResponseScale.LARGEST_LAMBDA;
        lambda += 0.25) {
      ResponseScale candidate = scale(scale.name(), new Transformation.BoxCox(lambda, centre));
      double variance = Moments.variance(Arrays.stream(exact).map(candidate::toLatent).toArray());
      if (variance < leastVariance) {
        leastVariance = variance;
        best = candidate;
      }
    }
    return best;
  }

  private static ResponseSettings unbounded(Transformation transformation, boolean learnsLambda) {
    return new ResponseSettings(
        transformation, learnsLambda, 0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);
  }
}
