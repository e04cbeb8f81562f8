package dev.canvass.job;

import dev.canvass.model.family.ResponseSettings;
import dev.canvass.model.family.Transformation;
import dev.canvass.sample.SampleTable;
import dev.canvass.spec.ModelSettings;
import dev.canvass.spec.Specification;
import dev.canvass.table.Numbers;
import dev.canvass.table.Table;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a Box-Cox transformation with a given lambda precise in any units. Where y^lambda is tiny,
 * subtracting 1 from it loses its digits. The plain power is then fitted, which is the same model
 * as long as an intercept takes up the 1 and no offset fixes the scale.
 */
final class FixedBoxCox {
  /** Below this, y^lambda - 1 keeps fewer than ten digits of y^lambda. */
  private static final double LEAST_POWER = 1e-6;

  private FixedBoxCox() {}

  /** Gives a note for each response that it changes. */
  static Specification settle(
      Specification given, Table sample, @Nullable SampleTable stored, Consumer<String> notes) {
    Specification specification = given;
    if (!specification.model().formula().fixed().intercept()
        || !specification.model().formula().offset().isEmpty()) {
      return specification;
    }
    for (String name : specification.model().formula().responses()) {
      ResponseSettings response =
          specification.model().responses().getOrDefault(name, ResponseSettings.PLAIN);
      if (response.transformation() instanceof Transformation.BoxCox boxCox
          && !response.learnsLambda()
          && !isStoredAsBoxCox(stored, name)
          && Arrays.stream(sample.column(name).numbers())
                  .map(y -> Math.pow(y + response.shift(), boxCox.lambda()))
                  .filter(Double::isFinite)
                  .average()
                  .orElse(1)
              < LEAST_POWER) {
        specification =
            specification.withEntry(
                ModelSettings::responses, name, response.withPower(boxCox.lambda()));
        notes.accept(
            "In the units of %1$s, its Box-Cox transformation would lose digits. The same model is fitted to %1$s^%2$s, and the parameters are on that scale."
                .formatted(name, Numbers.format(boxCox.lambda())));
      }
    }
    return specification;
  }

  private static boolean isStoredAsBoxCox(@Nullable SampleTable stored, String name) {
    return stored != null
        && stored.sample().scales().stream()
            .anyMatch(
                scale ->
                    scale.name().equals(name)
                        && scale.transformation() instanceof Transformation.BoxCox);
  }
}
