package dev.canvass.population.statistic;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A population quantity, or its change from one occasion to the next. A label that does not apply
 * is empty, and a number NaN.
 *
 * @param baseline the occasion that a change starts from
 * @param sampleSize how many of the domain's units have the response observed on the occasion
 * @param populationSize the domain's units on the occasion, or their members; the posterior mean if
 *     unknown
 */
public record Target(
    String response,
    Indicator indicator,
    String by,
    String domain,
    String occasion,
    String baseline,
    double sampleSize,
    double populationSize) {

  public boolean isChange() {
    return !baseline.isEmpty();
  }

  /** Names the statistic, as in "share-below 600". */
  public String statistic() {
    return indicator.label();
  }

  public double threshold() {
    return indicator instanceof Indicator.AtThreshold ? indicator.setting() : Double.NaN;
  }

  public double probability() {
    return indicator instanceof Indicator.Quantile ? indicator.setting() : Double.NaN;
  }

  /** Names the occasion or the change, as in "1983" or "1978 to 1983". */
  public String period() {
    return isChange() ? baseline + " to " + occasion : occasion;
  }

  /** Names the target in full, as in "mean[workup,region=West,1978 to 1983]". */
  public String name() {
    return Stream.of(response, by.isEmpty() ? "" : by + "=" + domain, period())
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(",", statistic() + "[", "]"));
  }
}
