package dev.canvass.output.store;

import dev.canvass.model.posterior.DrawCalibration;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.spec.FittedModel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A fit as its files hold it.
 *
 * @param posterior the chains' draws
 * @param ofPopulation the weighted draws of a weighted fit, and else the same
 * @param calibration the mean of the draws', if the fill-in was calibrated
 */
public record StoredFit(
    Path file,
    FittedModel model,
    Posterior posterior,
    Posterior ofPopulation,
    @Nullable DrawCalibration calibration) {
  public SampleTable sample() {
    return model.sample();
  }
}
