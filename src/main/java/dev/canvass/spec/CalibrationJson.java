package dev.canvass.spec;

import dev.canvass.model.posterior.DrawCalibration;

/** A calibration as JSON. The names of its records' components are a stored format. */
public final class CalibrationJson {
  private CalibrationJson() {}

  public static String write(DrawCalibration calibration) {
    return SpecificationJson.GSON.toJson(calibration);
  }

  public static DrawCalibration read(String text) {
    return SpecificationJson.GSON.fromJson(text, DrawCalibration.class);
  }
}
