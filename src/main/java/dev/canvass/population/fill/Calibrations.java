package dev.canvass.population.fill;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.DrawCalibration;
import java.util.Collections;
import java.util.List;

/** Gives the calibration of any stretch of draws. */
@FunctionalInterface
public interface Calibrations {
  List<DrawCalibration> of(int firstDraw, int count);

  /** For a model that is filled in as it is written. */
  static Calibrations none(Layout layout) {
    DrawCalibration none = DrawCalibration.none(layout);
    return (firstDraw, count) -> Collections.nCopies(count, none);
  }
}
