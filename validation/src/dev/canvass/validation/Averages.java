package dev.canvass.validation;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** Named Monte Carlo means. */
final class Averages {
  private final Map<String, SummaryStatistics> values = new HashMap<>();

  void add(String name, double value) {
    values.computeIfAbsent(name, absent -> new SummaryStatistics()).addValue(value);
  }

  void add(String name, boolean happened) {
    add(name, happened ? 1 : 0);
  }

  double mean(String name) {
    return values.get(name).getMean();
  }

  double error(String name) {
    return values.get(name).getStandardDeviation() / Math.sqrt((double) values.get(name).getN());
  }

  /** The mean, and its standard error in parentheses. */
  String text(String name, int decimals) {
    String number = "%." + decimals + "f";
    return String.format(Locale.ROOT, number + " (" + number + ")", mean(name), error(name));
  }
}
