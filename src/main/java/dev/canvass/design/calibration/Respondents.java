package dev.canvass.design.calibration;

import org.jspecify.annotations.Nullable;

/**
 * How the units that have an outcome differ from the population, in ways that a calibration must
 * not undo.
 *
 * @param excess the part of their weighted mean residual that is not to be corrected
 * @param others absent if every sampled unit has the outcome
 */
record Respondents(double excess, @Nullable OtherAnswers others) {
  static final Respondents ALL = new Respondents(0, null);

  Respondents withLessExcess(double by) {
    return new Respondents(excess - by, others);
  }
}
