package dev.canvass.model.response;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Numbers;
import dev.canvass.family.Family;
import dev.canvass.formula.variable.Expression;
import dev.canvass.input.InputException;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.runtime.value.Records;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a user says about a response, before the data are seen.
 *
 * @param learnsLambda whether a Box-Cox lambda is sampled; the transformation is then a placeholder
 * @param step what the values are rounded to, or 0
 * @param familyOptions absent from a normal response
 * @param error absent unless the response is area-level
 */
public record ResponseSettings(
    Transformation transformation,
    boolean learnsLambda,
    double shift,
    double lower,
    double upper,
    boolean truncated,
    double step,
    @Nullable FamilyOptions familyOptions,
    @Nullable SamplingError error) {
  /** The settings of a normal response about which nothing is said. */
  public static final ResponseSettings PLAIN = of(new Transformation.Identity());

  public ResponseSettings {
    String recording =
        step > 0
            ? "step"
            : Double.isFinite(lower) || Double.isFinite(upper) || truncated ? "bounds" : "";
    if (familyOptions != null) {
      String setting =
          !(transformation instanceof Transformation.Identity)
              ? "transformation"
              : shift != 0 ? "shift" : recording;
      if (!setting.isEmpty()) {
        throw new InputException(
            "The %s family takes no %s: it models the values as they are, through its own link. Remove the %2$s, or the family."
                .formatted(familyOptions.family().name(), setting));
      }
    }

    if (error != null) {
      String setting =
          familyOptions != null
              ? "the " + familyOptions.family().name() + " family"
              : transformation instanceof Transformation.Power
                      || transformation instanceof Transformation.BoxCox
                  ? "a power or Box-Cox transformation"
                  : recording;
      if (!setting.isEmpty()) {
        throw new InputException(
            "%s cannot be combined with %s: a direct estimate is normal about its area's value, on the identity, log or logit scale. Remove one of the two."
                .formatted(error.key(), setting));
      }
    }
    if (truncated && step > 0) {
      throw new InputException(
          "step cannot be combined with at_bounds = \"truncate\", which takes each value as exact."
              + " Remove at_bounds, so that the bounds censor.");
    }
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

  public ResponseSettings withPower(double lambda) {
    return with(ResponseSettings::transformation, power(lambda).transformation)
        .with(ResponseSettings::learnsLambda, false);
  }

  public ResponseSettings withShift(double value) {
    return with(ResponseSettings::shift, value);
  }

  /** Both bounds change at once, since the constructor compares them. */
  public ResponseSettings withBounds(double least, double greatest) {
    return new ResponseSettings(
        transformation,
        learnsLambda,
        shift,
        least,
        greatest,
        truncated,
        step,
        familyOptions,
        error);
  }

  public ResponseSettings withTruncation(boolean value) {
    return with(ResponseSettings::truncated, value);
  }

  public ResponseSettings withStep(double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InputException(
          "step is "
              + value
              + ". Make it the positive distance between recorded values, such as 1000.");
    }
    return with(ResponseSettings::step, value);
  }

  public ResponseSettings withFamily(Family family) {
    return with(ResponseSettings::familyOptions, FamilyOptions.of(family));
  }

  public ResponseSettings withTrials(String column) {
    return withTrials(new Trials(new Expression.Name(Labels.tidy(column))));
  }

  public ResponseSettings withTrials(Trials trials) {
    FamilyOptions own = familyOptions("trials");
    return with(
        ResponseSettings::familyOptions,
        new FamilyOptions(own.family(), trials, own.success(), null));
  }

  public ResponseSettings withSuccess(String label) {
    FamilyOptions own = familyOptions("success");
    return with(
        ResponseSettings::familyOptions,
        new FamilyOptions(own.family(), own.trials(), label, null));
  }

  public ResponseSettings withError(SamplingError other) {
    if (error != null && error.isVariance() != other.isVariance()) {
      throw new InputException(
          "standard_error and variance give the same thing. Remove one of the two.");
    }
    return with(ResponseSettings::error, other);
  }

  /** The same settings, with any errors {@link SamplingError#asGiven taken as they are given}. */
  public ResponseSettings withErrorsAsGiven() {
    return error == null ? this : withError(Records.with(error, SamplingError::asGiven, true));
  }

  /** The same settings, with any errors {@link SamplingError#modelled modelled} or not. */
  public ResponseSettings withErrorsModelled(boolean modelled) {
    return error == null ? this : withError(Records.with(error, SamplingError::modelled, modelled));
  }

  /** Whether it is a direct estimate at an end of its range, which only a modelled error allows. */
  public boolean isModelledEnd(double estimate) {
    return error != null
        && error.modelled()
        && (transformation instanceof Transformation.Logit
            ? SamplingError.isZeroOrOne(estimate)
            : estimate == 0);
  }

  private <V> ResponseSettings with(Records.Accessor<ResponseSettings, V> component, V value) {
    return Records.with(this, component, value);
  }

  private FamilyOptions familyOptions(String key) {
    if (familyOptions == null) {
      throw new InputException(
          key + " applies to the binomial family alone. Set family = \"binomial\", or remove it.");
    }
    return familyOptions;
  }

  /** The scale for this column. Refuses a value outside the bounds or the domain. */
  public ResponseScale scaleFor(String name, Column column) {
    if (familyOptions != null) {
      return new ResponseScale(
          name,
          transformation,
          0,
          lower,
          upper,
          false,
          false,
          RoundingSteps.NONE,
          familyOptions.settled(column),
          null);
    }
    ResponseScale scale = scale(name, transformation, RoundingSteps.NONE);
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
    if (!column.isLogical()
        && !column.looksNumeric()
        && IntStream.range(0, column.rows())
                .filter(row -> !column.isMissing(row))
                .mapToObj(column::text)
                .distinct()
                .limit(3)
                .count()
            == 2) {
      column.refuse(
          row -> !column.isMissing(row),
          row ->
              "is not a number. For a response with two labels, set family = \"binomial\" under its"
                  + " table, and success to the label that counts as 1.");
    }
    double[] values = column.numbers();
    scale = step > 0 ? rounded(scale, column, values) : scale;
    // An area's estimate needs to be valid only if its error lets the model use it.
    if (error == null) {
      requireValid(scale, column, values);
    }
    return learnsLambda ? centred(scale, values) : scale;
  }

  /** The scale with a given transformation, bounded by that transformation's domain. */
  private ResponseScale scale(String name, Transformation g, RoundingSteps rounding) {
    double least = Math.max(lower, g.least() - shift);
    double greatest = Math.min(upper, g.greatest() - shift);
    FamilyOptions counts =
        error != null && error.modelled()
            ? FamilyOptions.of(
                g instanceof Transformation.Logit ? Family.binomial() : Family.poisson())
            : null;
    return new ResponseScale(
        name, g, shift, least, greatest, truncated, learnsLambda, rounding, counts, error);
  }

  /** Refuses a value that is neither on the steps nor on a bound. */
  private ResponseScale rounded(ResponseScale exact, Column column, double[] values) {
    DoublePredicate inside = y -> y > lower && y < upper;
    RoundingSteps steps =
        RoundingSteps.through(Arrays.stream(values).filter(inside).toArray(), step);
    column.refuse(
        row -> inside.test(values[row]) && !steps.has(values[row]),
        row ->
            "is not rounded to step = %s, which would make it %s. Correct the step, or round the whole column to it. A top code needs bounds."
                .formatted(Numbers.format(step), Numbers.format(steps.nearest(values[row]))));
    return scale(exact.name(), transformation, steps);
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
                || (!Double.isNaN(values[row])
                    && !Double.isFinite(scale.toLatent(scale.typical(values[row]))))
                || (step > 0 && scale.greatestBehind(values[row]) + shift <= transformation.least())
                || (step > 0
                    && scale.leastBehind(values[row]) + shift >= transformation.greatest()),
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
      ResponseScale candidate =
          scale(scale.name(), new Transformation.BoxCox(lambda, centre), scale.step());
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
        transformation,
        learnsLambda,
        0,
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        false,
        0,
        null,
        null);
  }
}
