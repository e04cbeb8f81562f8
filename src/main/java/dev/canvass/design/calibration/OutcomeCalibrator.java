package dev.canvass.design.calibration;

import dev.canvass.model.response.Calibrated;
import dev.canvass.model.response.ResponseScale;
import java.util.List;
import java.util.random.RandomGenerator;

/** Makes one outcome's unobserved values agree with its weighted sample. */
sealed interface OutcomeCalibrator
    permits OutcomeCalibrator.Unchanged, MeanShift, Retransformation {
  /** The calibration at one draw. */
  Calibrated at(SampleAtDraw sample, Respondents respondents, RandomGenerator random);

  /** That of a draw which is left to the model. */
  default Calibrated ofModel() {
    return Calibrated.NOT;
  }

  /**
   * How far a calibration moves the model, in some numbers that are about 0 if the model is right.
   */
  default double[] departures(SampleAtDraw sample, Calibrated calibrated) {
    return new double[] {calibrated.shift()};
  }

  /** The mean of some draws' calibrations, given the fitted scale at each. */
  default Calibrated mean(List<Calibrated> draws, List<ResponseScale> scales) {
    return ofModel().shifted(draws.stream().mapToDouble(Calibrated::shift).average().orElseThrow());
  }

  /** Whether the model cannot give the sample's values, so that every draw must be calibrated. */
  default boolean isNeeded() {
    return false;
  }

  /** For an outcome with too few rows. Its values are only kept possible. */
  record Unchanged(Calibrated ofModel) implements OutcomeCalibrator {
    @Override
    public Calibrated at(SampleAtDraw sample, Respondents respondents, RandomGenerator random) {
      return ofModel;
    }
  }
}
