package dev.canvass.prior;

import dev.canvass.input.InputException;

/** Checks on the built-in priors' settings. */
final class PriorSettings {
  private PriorSettings() {}

  static void requirePositive(String setting, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new InputException(
          "The prior's %s is %s. Make it a positive number.".formatted(setting, value));
    }
  }
}
