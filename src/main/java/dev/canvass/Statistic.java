package dev.canvass;

import dev.canvass.data.table.Labels;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import dev.canvass.population.statistic.ThresholdMeasure;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A quantity of the population to estimate, on each occasion and as a change. It is immutable. */
public final class Statistic {
  final Request request;

  private Statistic(Indicator indicator) {
    this(new Request(indicator, List.of(), null));
  }

  private Statistic(Request request) {
    this.request = request;
  }

  public static Statistic mean() {
    return new Statistic(Indicator.Sum.MEAN);
  }

  public static Statistic total() {
    return new Statistic(Indicator.Sum.TOTAL);
  }

  /** The share of units strictly below a threshold. */
  public static Statistic shareBelow(double threshold) {
    return shareBelow(Threshold.of(threshold));
  }

  public static Statistic shareBelow(Threshold threshold) {
    return new Statistic(threshold.of(ThresholdMeasure.SHARE_BELOW));
  }

  /** The share of units strictly above a threshold. */
  public static Statistic shareAbove(Threshold threshold) {
    return new Statistic(threshold.of(ThresholdMeasure.SHARE_ABOVE));
  }

  /** The mean of max(1 - y / threshold, 0). */
  public static Statistic povertyGap(double threshold) {
    return povertyGap(Threshold.of(threshold));
  }

  public static Statistic povertyGap(Threshold threshold) {
    return new Statistic(threshold.of(ThresholdMeasure.POVERTY_GAP));
  }

  /** The mean of max(1 - y / threshold, 0)^2. */
  public static Statistic povertySeverity(Threshold threshold) {
    return new Statistic(threshold.of(ThresholdMeasure.POVERTY_SEVERITY));
  }

  /** The total of the highest fifth of the units over that of the lowest. */
  public static Statistic quintileShareRatio() {
    return new Statistic(new Indicator.QuintileShareRatio());
  }

  /** The total of each other response over that of this one. */
  public static Statistic ratioTo(String denominator) {
    return new Statistic(new Indicator.Ratio(Labels.tidy(denominator)));
  }

  /** R's type 7 quantile. */
  public static Statistic quantile(double probability) {
    return new Statistic(new Indicator.Quantile(probability));
  }

  public static Statistic gini() {
    return new Statistic(new Indicator.Gini());
  }

  /**
   * Any function of the units. It is called from several threads, and its estimates name no
   * response.
   */
  public static Statistic custom(String name, ToDoubleFunction<Units> function) {
    return new Statistic(
        new Indicator.Custom(name, values -> function.applyAsDouble(new Units(values))));
  }

  /** For each domain in a column of the frame, as well as for the whole population. */
  public Statistic by(String column) {
    return by(List.of(column));
  }

  /** For each combination of several columns' labels. */
  public Statistic by(List<String> columns) {
    return new Statistic(new Request(request.indicator(), columns, request.response()));
  }

  /** For one response, and not for each. */
  public Statistic of(String response) {
    return new Statistic(new Request(request.indicator(), request.by(), response));
  }
}
