package dev.canvass;

import dev.canvass.data.table.Labels;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.ThresholdMeasure;
import java.util.function.Function;

/** The line that a share, a poverty gap or its severity compares the units with. */
public final class Threshold {
  private final Function<ThresholdMeasure, Indicator> indicator;

  private Threshold(Function<ThresholdMeasure, Indicator> indicator) {
    this.indicator = indicator;
  }

  public static Threshold of(double value) {
    return new Threshold(measure -> new Indicator.AtValue(measure, value));
  }

  /** This multiple of the whole population's median, at each draw and on each occasion. */
  public static Threshold ofMedian(double multiple) {
    return new Threshold(measure -> new Indicator.AtMedian(measure, multiple));
  }

  /** Each unit's own, from a column of the frame. */
  public static Threshold column(String name) {
    return new Threshold(measure -> new Indicator.AtColumn(measure, Labels.tidy(name)));
  }

  Indicator of(ThresholdMeasure measure) {
    return indicator.apply(measure);
  }
}
