package dev.canvass.spec;

import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.ThresholdMeasure;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A statistic as it is stored, under the keys of an [[estimate]] table.
 *
 * @param median the threshold as a multiple of the median
 * @param column the column of the units' own thresholds
 */
record StoredStatistic(
    String name,
    @Nullable Double threshold,
    @Nullable Double median,
    @Nullable String column,
    @Nullable Double probability,
    @Nullable String denominator,
    boolean fromJava) {

  static StoredStatistic of(Indicator statistic) {
    return new StoredStatistic(
        statistic.name(),
        statistic instanceof Indicator.AtValue ? statistic.setting() : null,
        statistic instanceof Indicator.AtMedian ? statistic.setting() : null,
        statistic instanceof Indicator.AtColumn ? statistic.relativeTo() : null,
        statistic instanceof Indicator.Quantile ? statistic.setting() : null,
        statistic instanceof Indicator.Ratio ? statistic.relativeTo() : null,
        statistic instanceof Indicator.Custom);
  }

  Indicator indicator() {
    if (fromJava) {
      return FromJava.statistic(name);
    }
    return switch (name) {
      case "mean" -> Indicator.Sum.MEAN;
      case "total" -> Indicator.Sum.TOTAL;
      case "gini" -> new Indicator.Gini();
      case "quintile-share-ratio" -> new Indicator.QuintileShareRatio();
      case "quantile" -> new Indicator.Quantile(Objects.requireNonNull(probability));
      case "ratio" -> new Indicator.Ratio(Objects.requireNonNull(denominator));
      default -> atThreshold(ThresholdMeasure.named(name).orElseThrow());
    };
  }

  private Indicator atThreshold(ThresholdMeasure measure) {
    if (column != null) {
      return new Indicator.AtColumn(measure, column);
    }
    return median != null
        ? new Indicator.AtMedian(measure, median)
        : new Indicator.AtValue(measure, Objects.requireNonNull(threshold));
  }
}
