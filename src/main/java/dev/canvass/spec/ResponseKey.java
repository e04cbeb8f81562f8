package dev.canvass.spec;

import dev.canvass.runtime.value.Records;
import java.util.List;

/** A new value for one key of a [response] table, as part of an {@link Edit}. */
public sealed interface ResponseKey {
  StoredResponse applyTo(StoredResponse before);

  /** Such as {@code step = 10}. */
  String words();

  /** A family, by its name. */
  record FamilyName(String name) implements ResponseKey {
    @Override
    public StoredResponse applyTo(StoredResponse before) {
      return Records.with(before, StoredResponse::family, name);
    }

    @Override
    public String words() {
      return "family = " + TomlText.quote(name);
    }
  }

  /** A transformation, by its name. */
  record Transform(String name) implements ResponseKey {
    @Override
    public StoredResponse applyTo(StoredResponse before) {
      return Records.with(before, StoredResponse::transform, name);
    }

    @Override
    public String words() {
      return "transform = " + TomlText.quote(name);
    }
  }

  /** A fixed power. */
  record Lambda(double value) implements ResponseKey {
    @Override
    public StoredResponse applyTo(StoredResponse before) {
      return Records.with(before, StoredResponse::lambda, value);
    }

    @Override
    public String words() {
      return "lambda = " + TomlText.number(value);
    }
  }

  /** Removes a fixed power. */
  record NoLambda() implements ResponseKey {
    @Override
    public StoredResponse applyTo(StoredResponse before) {
      return Records.with(before, StoredResponse::lambda, null);
    }

    @Override
    public String words() {
      return "no lambda";
    }
  }

  /** What is added to the values before they are transformed. */
  record Shift(double value) implements ResponseKey {
    @Override
    public StoredResponse applyTo(StoredResponse before) {
      return Records.with(before, StoredResponse::shift, value);
    }

    @Override
    public String words() {
      return "shift = " + TomlText.number(value);
    }
  }

  /** The least and the greatest value that can be recorded. */
  record Bounds(double lower, double upper) implements ResponseKey {
    @Override
    public StoredResponse applyTo(StoredResponse before) {
      return Records.with(before, StoredResponse::bounds, List.of(lower, upper));
    }

    @Override
    public String words() {
      return "bounds = [%s, %s]".formatted(TomlText.number(lower), TomlText.number(upper));
    }
  }

  /** Has the bounds censor, and not truncate. */
  record Censoring() implements ResponseKey {
    @Override
    public StoredResponse applyTo(StoredResponse before) {
      return Records.with(before, StoredResponse::atBounds, "censor");
    }

    @Override
    public String words() {
      return "at_bounds = \"censor\"";
    }
  }

  /** What the values are rounded to. */
  record RoundingStep(double step) implements ResponseKey {
    @Override
    public StoredResponse applyTo(StoredResponse before) {
      return Records.with(before, StoredResponse::step, step);
    }

    @Override
    public String words() {
      return "step = " + TomlText.number(step);
    }
  }
}
