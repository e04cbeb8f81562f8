package dev.canvass;

import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Request;
import java.util.function.ToDoubleFunction;

/** A quantity of the population to estimate, on each occasion and as a change. It is immutable. */
public final class Statistic {
  final Request request;

  private Statistic(Indicator indicator) {
    this(new Request(indicator, null, null));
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
    return new Statistic(new Indicator.ShareBelow(threshold));
  }

  /** The mean of max(1 - y / threshold, 0). */
  public static Statistic povertyGap(double threshold) {
    return new Statistic(new Indicator.PovertyGap(threshold));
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
    return new Statistic(new Request(request.indicator(), column, request.response()));
  }

  /** For one response, and not for each. */
  public Statistic of(String response) {
    return new Statistic(new Request(request.indicator(), request.by(), response));
  }
}
