package dev.canvass.population;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.population.frame.FrameRules;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.population.statistic.Request;
import java.util.List;

/**
 * The requested estimates, with the sample and the settings for reading the population.
 *
 * @param calibrated whether the fill-in is held to the weighted sample, which areas' estimates
 *     cannot be
 */
public record Inquiry(
    SampleTable sample, FrameSettings settings, List<Request> requests, boolean calibrated) {
  public Inquiry {
    settings = sample.sample().layout().areaLevel() ? settings.ofAreas() : settings;
    calibrated &= !sample.sample().layout().areaLevel();
  }

  /**
   * Whether the calibration gives a response's values another transformation, and not just a shift.
   */
  public boolean retransforms(ResponseScale scale) {
    return calibrated && scale.hasResidual() && !scale.truncated() && !settings.means();
  }

  /** What the fill-in computes for a frame's domains. */
  public Quantities quantities(SamplingFrame frame) {
    return new Quantities(sample.sample().layout(), requests, frame);
  }

  public FrameRules rules() {
    return new FrameRules(
        sample,
        settings,
        requests.stream().map(Request::by).toList(),
        Request.thresholdColumns(requests));
  }
}
