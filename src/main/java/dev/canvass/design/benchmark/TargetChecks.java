package dev.canvass.design.benchmark;

import dev.canvass.data.table.Numbers;
import dev.canvass.input.InputException;
import dev.canvass.model.sample.Sample;
import dev.canvass.population.Population;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities.Series;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** Refuses, before sampling, the targets that no values of the unobserved units could meet. */
final class TargetChecks {
  /**
   * A target whose mean is this many times beyond all sampled values is taken to be for another
   * quantity.
   */
  private static final double FAR = 10;

  private final Benchmark benchmark;
  private final Population population;
  private final Series aggregate;
  private final Scaling limits;
  private final ObservedPart observed;
  private final DoubleSummaryStatistics sampled;

  /**
   * Whether it is a mean or total of a continuous response that is never negative in the sample.
   */
  private final boolean isAmount;

  TargetChecks(Benchmark benchmark, Population population, Scaling limits, ObservedPart observed) {
    this.benchmark = benchmark;
    this.population = population;
    this.aggregate = benchmark.aggregate;
    this.limits = limits;
    this.observed = observed;
    Sample sample = population.sample.sample();
    this.sampled =
        Arrays.stream(sample.y()[aggregate.response()])
            .filter(y -> !Double.isNaN(y))
            .summaryStatistics();
    this.isAmount =
        aggregate.indicator() instanceof Indicator.Sum
            && !sample.scales().get(aggregate.response()).isCount()
            && sampled.getMin() >= 0;
  }

  /** Checks the target of a cell that has {@code size} members. */
  void require(int cell, double size) {
    double mean = benchmark.sumAt(benchmark.targets.values()[cell], cell) / size;
    if (!limits.admits(mean)) {
      throw refusal(
          cell,
          ", and its mean lies between %s and %s. Correct the target, or say with statistic whether it is a mean or a total. A share is not a percentage."
              .formatted(Numbers.format(limits.lower()), Numbers.format(limits.upper())));
    }
    if (isAmount && (mean < sampled.getMin() / FAR || mean > sampled.getMax() * FAR)) {
      throw refusal(
          cell,
          ", which is a mean of %s, and the sampled values run from %s to %s. Give the target in their units, or say with statistic whether it is a mean or a total."
              .formatted(
                  Numbers.significant(mean, 4),
                  Numbers.significant(sampled.getMin(), 4),
                  Numbers.significant(sampled.getMax(), 4)));
    }
    if (observed.isFixed()) {
      requireRoom(cell, size, mean);
    }
  }

  /**
   * Refuses a target that the cell's observed values rule out. The unobserved units' mean amount
   * must not be negative, even if no bound is stated.
   */
  private void requireRoom(int cell, double size, double mean) {
    double rest = observed.unobserved[cell];
    double settled = observed.fixedSums()[cell];
    double lower = isAmount ? Math.max(0, limits.lower()) : limits.lower();
    double least = settled + (rest > 0 ? rest * lower : 0);
    double most = settled + (rest > 0 ? rest * limits.upper() : 0);
    double nearest = Math.max(least, Math.min(most, mean * size));
    if (!Benchmark.agree(nearest, mean * size)) {
      String limit = Numbers.significant(nearest / benchmark.sumAt(1, cell), 10);
      throw refusal(
          cell,
          rest == 0
              ? ", where every unit is observed and it is %s. Correct the target.".formatted(limit)
              : ", and the values observed there make it at %s %s, whatever the other units' are. Correct the target, or benchmark within larger domains."
                  .formatted(nearest == least ? "least" : "most", limit));
    }
  }

  private InputException refusal(int cell, String cause) {
    return new InputException(
        "A benchmark asks %s to be %s in %s%s"
            .formatted(
                benchmark.quantity(),
                Numbers.significant(benchmark.targets.values()[cell], 10),
                population.cellName(aggregate.breakdown(), cell),
                cause));
  }
}
