package dev.canvass.design.calibration;

/**
 * How far a departure from the model is believed. It has no step, so that results move smoothly.
 */
final class Doubt {
  private static final double FIRST = 1.5;
  private static final double FULL = 2.5;

  private Doubt() {}

  /** It rises from 0 to 1 as the departure, in its sds under chance, goes from 1.5 to 2.5. */
  static double of(double departure) {
    return Math.min(1, Math.max(0, (departure - FIRST) / (FULL - FIRST)));
  }
}
