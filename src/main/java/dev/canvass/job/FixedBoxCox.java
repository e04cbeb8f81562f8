package dev.canvass.job;

import dev.canvass.model.family.ResponseSettings;
import dev.canvass.model.family.Transformation;
import dev.canvass.sample.SampleTable;
import dev.canvass.table.Numbers;
import dev.canvass.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps a Box-Cox transformation with a given lambda precise in any units. Where y^lambda is tiny,
 * subtracting 1 from it loses its digits. The plain power is then fitted, which is the same model
 * as long as an intercept takes up the 1 and no offset fixes the scale.
 */
final class FixedBoxCox {
  /** Below this, y^lambda - 1 keeps fewer than ten digits of y^lambda. */
  private static final double LEAST_POWER = 1e-6;

  private FixedBoxCox() {}

  /** Returns a note for each response that it changes. */
  static List<String> settle(Settings settings, Table sample) {
    List<String> notes = new ArrayList<>();
    if (!settings.formula.fixed().intercept() || !settings.formula.offset().isEmpty()) {
      return notes;
    }
    for (String name : settings.formula.responses()) {
      ResponseSettings response = settings.responses.getOrDefault(name, ResponseSettings.PLAIN);
      if (response.transformation() instanceof Transformation.BoxCox boxCox
          && !response.learnsLambda()
          && !isStoredAsBoxCox(settings, name)
          && Arrays.stream(sample.column(name).numbers())
                  .map(y -> Math.pow(y + response.shift(), boxCox.lambda()))
                  .filter(Double::isFinite)
                  .average()
                  .orElse(1)
              < LEAST_POWER) {
        settings.responses.put(name, response.withPower(boxCox.lambda()));
        notes.add(
            "In the units of %1$s, its Box-Cox transformation would lose digits. The same model is fitted to %1$s^%2$s, and the parameters are on that scale."
                .formatted(name, Numbers.format(boxCox.lambda())));
      }
    }
    return notes;
  }

  private static boolean isStoredAsBoxCox(Settings settings, String name) {
    SampleTable stored = settings.stored;
    return stored != null
        && stored.sample().scales().stream()
            .anyMatch(
                scale ->
                    scale.name().equals(name)
                        && scale.transformation() instanceof Transformation.BoxCox);
  }
}
