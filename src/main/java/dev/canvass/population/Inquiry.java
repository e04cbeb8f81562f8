package dev.canvass.population;

import dev.canvass.population.frame.FrameRules;
import dev.canvass.population.frame.FrameSettings;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.population.statistic.Request;
import dev.canvass.sample.SampleTable;
import java.util.List;

/** What is asked of a list of the population, and the sample that is to answer. */
public record Inquiry(SampleTable sample, FrameSettings settings, List<Request> requests) {
  public Inquiry {
    settings = sample.sample().layout().areaLevel() ? settings.ofAreas() : settings;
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
