package dev.canvass.model.sample;

import dev.canvass.input.InputException;
import dev.canvass.model.Layout;

/** Refuses a model whose dense matrices would be too large. */
public final class ModelLimits {
  public static final int MOST_EFFECTS = 100;
  public static final int MOST_COEFFICIENTS = 2000;

  private ModelLimits() {}

  static void require(Layout layout) {
    for (int term = 0; term < layout.terms().size(); term++) {
      if (layout.effects(term) > MOST_EFFECTS) {
        throw new InputException(
            "%d responses x %d occasions x %d columns make %d effects for each level of \"%s\", and the limit is %d. Check the occasion column, fit fewer of them at a time, or set per_occasion = false."
                .formatted(
                    layout.equationsPerPeriod(),
                    layout.periods(),
                    layout.width(term),
                    layout.effects(term),
                    layout.terms().get(term).name(),
                    MOST_EFFECTS));
      }
    }
    if (layout.blockSize() > MOST_EFFECTS) {
      throw new InputException(
          "This panel's Sigma would span %d responses x %d occasions, and the limit is %d. Fit fewer of them at a time, or replace panel by a random term for the units."
              .formatted(layout.responses().size(), layout.occasions().size(), MOST_EFFECTS));
    }
    if (layout.coefficients() > MOST_COEFFICIENTS) {
      throw new InputException(
          "The model has %d coefficients, and the limit is %d. Use fewer terms or factor levels."
              .formatted(layout.coefficients(), MOST_COEFFICIENTS));
    }
  }
}
