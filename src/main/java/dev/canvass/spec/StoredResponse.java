package dev.canvass.spec;

import dev.canvass.family.Family;
import dev.canvass.input.InputException;
import dev.canvass.model.response.FamilyOptions;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.SamplingError;
import dev.canvass.model.response.Transformation;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A response's settings as they are stored, under the keys of its [response] table. */
public record StoredResponse(
    String family,
    @Nullable String trials,
    @Nullable String success,
    String transform,
    @Nullable Double lambda,
    double shift,
    List<Double> bounds,
    String atBounds,
    @Nullable Double step,
    @Nullable String standardError,
    @Nullable String variance,
    boolean errorsAsGiven,
    boolean errorsModelled) {
  static final String NORMAL = "normal";

  static StoredResponse of(ResponseSettings response) {
    Optional<FamilyOptions> familyOptions = Optional.ofNullable(response.familyOptions());
    Optional<SamplingError> error = Optional.ofNullable(response.error());
    Transformation g = response.transformation();
    Double lambda = null;
    String transform;
    if (g instanceof Transformation.Power power) {
      transform = "power";
      lambda = power.lambda();
    } else if (g instanceof Transformation.BoxCox boxCox) {
      transform = "box-cox";
      lambda = response.learnsLambda() ? null : boxCox.lambda();
    } else {
      transform = g.label();
    }
    return new StoredResponse(
        familyOptions.map(own -> own.family().name()).orElse(NORMAL),
        familyOptions.map(FamilyOptions::trials).map(trials -> trials.label()).orElse(null),
        familyOptions.map(FamilyOptions::success).orElse(null),
        transform,
        lambda,
        response.shift(),
        List.of(response.lower(), response.upper()),
        response.truncated() ? "truncate" : "censor",
        response.step() > 0 ? response.step() : null,
        error.filter(own -> !own.isVariance()).map(SamplingError::column).orElse(null),
        error.filter(SamplingError::isVariance).map(SamplingError::column).orElse(null),
        error.filter(SamplingError::asGiven).isPresent(),
        error.filter(SamplingError::modelled).isPresent());
  }

  ResponseSettings settings() {
    ResponseSettings read =
        ResponseSection.transformed(transform, Optional.ofNullable(lambda))
            .withShift(shift)
            .withBounds(bounds.get(0), bounds.get(1))
            .withTruncation(atBounds.equals("truncate"));
    read = step == null ? read : read.withStep(step);
    read = family.equals(NORMAL) ? read : read.withFamily(installed(family));
    read = trials == null ? read : read.withTrials(trials);
    read = success == null ? read : read.withSuccess(success);
    String errors = variance == null ? standardError : variance;
    return errors == null
        ? read
        : read.withError(
            new SamplingError(errors, variance != null, errorsAsGiven, errorsModelled));
  }

  private static Family installed(String name) {
    return Family.named(name)
        .orElseThrow(
            () ->
                new InputException(
                    "The fit has the family \"%s\", which is not installed. Name its jar in CANVASS_PLUGINS."
                        .formatted(name)));
  }
}
