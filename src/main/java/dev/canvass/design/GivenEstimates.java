package dev.canvass.design;

import dev.canvass.model.sample.AllRows;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.population.Estimates;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Members;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The direct estimates of an area-level sample, added up by the population's counts. Their errors
 * are independent, as in the model. A domain has none unless all its areas have.
 */
final class GivenEstimates {
  private static final double RESPONDENTS = Double.POSITIVE_INFINITY;

  private final Estimates estimates;
  private final Population population;
  private final AllRows all;
  private final double[][] standardErrors;

  /** {@code [breakdown][cell]}: the frame's rows that have units. */
  private final int[][][] rowsOfCell;

  GivenEstimates(Estimates estimates) {
    this.estimates = estimates;
    this.population = estimates.population;
    this.all = population.sample.all();
    this.standardErrors =
        population.sample.sample().scales().stream()
            .map(scale -> scale.standardErrors(all.table()))
            .toArray(double[][]::new);
    SamplingFrame frame = population.frame;
    this.rowsOfCell =
        frame.breakdowns().stream()
            .map(
                breakdown ->
                    Ordering.groups(
                        IntStream.range(0, frame.occasion().length)
                            .map(
                                row ->
                                    frame.count(row) > 0
                                        ? breakdown.cell(
                                            breakdown.domain(row), frame.occasion()[row])
                                        : breakdown.cells())
                            .toArray(),
                        breakdown.cells() + 1))
            .toArray(int[][][]::new);
  }

  Direct of(Estimates.TargetSource source) {
    Direct level = of(source.series(), source.cell());
    if (source.baselineCell() < 0) {
      return level;
    }
    Direct baseline = of(source.series(), source.baselineCell());
    return new Direct(
        level.estimate() - baseline.estimate(),
        Math.hypot(level.standardError(), baseline.standardError()),
        RESPONDENTS);
  }

  private Direct of(Quantities.Series series, int cell) {
    if (series.indicator() instanceof Indicator.Ratio) {
      IntToDoubleFunction total =
          response ->
              of(new Quantities.Series(Indicator.Sum.TOTAL, response, series.breakdown(), 0), cell)
                  .estimate();
      // The sample does not say how the two responses' errors covary.
      return new Direct(
          total.applyAsDouble(series.response())
              / total.applyAsDouble(population.quantities.denominator(series)),
          Double.NaN,
          RESPONDENTS);
    }
    int[] rows = rowsOfCell[series.breakdown()][cell];
    int response = series.response();
    double size =
        series.indicator().equals(Indicator.Sum.MEAN)
            ? estimates.sizes[series.breakdown()][cell]
            : 1;
    double estimate = 0;
    double variance = 0;
    for (int row : rows) {
      int given = population.directEstimates[row];
      if (given == Members.NONE || Double.isNaN(all.y()[response][given])) {
        return Direct.NONE;
      }
      double share = population.frame.count(row) / size;
      estimate += share * all.y()[response][given];
      double error = standardErrors[response][given];
      // The design's variance of an estimate of 0 or 1 is 0, which is unbiased in a sum.
      variance += Double.isNaN(error) && isFitted(response, given) ? 0 : Math.pow(share * error, 2);
    }
    double error = variance > 0 || rows.length == 0 ? Math.sqrt(variance) : Double.NaN;
    return rows.length == 1 && isFitted(response, population.directEstimates[rows[0]])
        ? new Direct(
            estimate,
            error,
            RESPONDENTS,
            response,
            Arrays.binarySearch(all.fitted(), population.directEstimates[rows[0]]))
        : new Direct(estimate, error, RESPONDENTS);
  }

  /** Whether the model uses the estimate in one of all the sample's rows. */
  private boolean isFitted(int response, int given) {
    int row = Arrays.binarySearch(all.fitted(), given);
    return row >= 0 && population.sample.sample().isObserved(response, row);
  }
}
