package dev.canvass.design.benchmark;

import dev.canvass.model.sample.Sample;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.frame.Members;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities.Series;
import java.util.ArrayList;
import java.util.List;

/** What the sampled units settle of a statistic, in each cell of one breakdown. */
final class ObservedPart {
  private record Value(int cell, int sampleRow, double members) {}

  /** Each cell's members whose value is filled in. It is 0 in a fully observed cell. */
  final double[] unobserved;

  private final Population population;
  private final Series series;
  private final double[] y;

  /** The sums at a threshold that is the same in every draw. */
  private final double[] fixedSums;

  /** The observed values, if the threshold changes with the draw. */
  private final List<Value> values = new ArrayList<>();

  ObservedPart(Population population, Series series) {
    this.population = population;
    this.series = series;
    SamplingFrame frame = population.frame;
    Breakdown domains = frame.breakdowns().get(series.breakdown());
    Sample sample = population.sample.sample();
    this.y = sample.y()[series.response()];
    this.unobserved = population.listedSizes()[series.breakdown()];
    this.fixedSums = new double[domains.cells()];
    int column = frame.attributes().thresholdColumns().indexOf(series.indicator().relativeTo());
    Members listed = population.listing.members();
    for (int at = 0; at < listed.sampleRows().length; at++) {
      int sampled = listed.sampleRows()[at];
      if (sampled == Members.NONE || !sample.isObserved(series.response(), sampled)) {
        continue;
      }
      int row = listed.frameRows()[at];
      int cell = domains.cell(domains.domain(row), frame.occasion()[row]);
      double members = frame.attributes().members(row);
      unobserved[cell] -= members * listed.count(at / listed.waves());
      if (series.indicator() instanceof Indicator.Additive indicator) {
        fixedSums[cell] +=
            members
                * indicator.sum(y, sampled, sampled + 1, frame.attributes().threshold(column, row));
      } else {
        values.add(new Value(cell, sampled, members));
      }
    }
  }

  /** Whether the observed units' sums are the same in every draw. */
  boolean isFixed() {
    return values.isEmpty();
  }

  /** Each cell's sum over its observed members, where that {@link #isFixed}. */
  double[] fixedSums() {
    return fixedSums;
  }

  /** Each cell's sum over its observed members, at one draw's row of quantities. */
  double[] sums(double[] row) {
    if (!(series.indicator() instanceof Indicator.AtMedian relative)) {
      return fixedSums;
    }
    double[] medians = population.quantities.medians(row);
    int[] occasion = population.sample.sample().occasion();
    double[] sums = new double[fixedSums.length];
    for (Value value : values) {
      int at = value.sampleRow();
      int outcome = population.quantities.layout.outcome(occasion[at], series.response());
      sums[value.cell()] +=
          value.members()
              * relative.measure().sum(y, at, at + 1, relative.threshold(medians[outcome]));
    }
    return sums;
  }
}
