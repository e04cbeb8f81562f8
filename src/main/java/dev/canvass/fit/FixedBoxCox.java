package dev.canvass.fit;

import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Table;
import dev.canvass.model.response.ResponseSettings;
import dev.canvass.model.response.Transformation;
import dev.canvass.runtime.value.Records;
import dev.canvass.spec.ModelSettings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Keeps a Box-Cox transformation with a given lambda precise in any units. Where y^lambda is tiny,
 * subtracting 1 from it loses its digits. The plain power is then fitted, which is the same model
 * as long as an intercept takes up the 1 and no offset fixes the scale.
 */
final class FixedBoxCox {
  /** Below this, y^lambda - 1 keeps fewer than ten digits of y^lambda. */
  private static final double LEAST_POWER = 1e-6;

  private FixedBoxCox() {}

  static ModelSettings settle(ModelSettings model, Table sample) {
    if (!model.formula().fixed().intercept() || !model.formula().offset().isEmpty()) {
      return model;
    }
    Map<String, ResponseSettings> responses = new LinkedHashMap<>(model.responses());
    for (String name : model.formula().responses()) {
      ResponseSettings response = model.response(name);
      if (response.transformation() instanceof Transformation.BoxCox boxCox
          && !response.learnsLambda()
          && Arrays.stream(sample.column(name).numbers())
                  .map(y -> Math.pow(y + response.shift(), boxCox.lambda()))
                  .filter(Double::isFinite)
                  .average()
                  .orElse(1)
              < LEAST_POWER) {
        responses.put(name, response.withPower(boxCox.lambda()));
      }
    }
    return Records.with(model, ModelSettings::responses, responses);
  }

  /** Gives a note for each response that is fitted as a power in the place of Box-Cox. */
  static void describe(ModelSettings given, ModelSettings fitted, Consumer<String> notes) {
    for (String name : fitted.formula().responses()) {
      if (given.response(name).transformation() instanceof Transformation.BoxCox
          && fitted.response(name).transformation() instanceof Transformation.Power power) {
        notes.accept(
            "In the units of %1$s, its Box-Cox transformation would lose digits. The same model is fitted to %1$s^%2$s, and the parameters are on that scale."
                .formatted(name, Numbers.format(power.lambda())));
      }
    }
  }
}
