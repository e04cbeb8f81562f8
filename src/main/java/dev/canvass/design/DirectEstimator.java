package dev.canvass.design;

import dev.canvass.model.sample.AllRows;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.population.Estimates;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities.Series;
import dev.canvass.population.statistic.Request;
import dev.canvass.population.statistic.ThresholdMeasure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Design-based estimates from a domain's own sample. */
public final class DirectEstimator {
  private final SampleDesign design;
  private final List<String> responses;
  private final int occasions;

  /** {@code [breakdown][cell]}: the sample's rows. */
  private final int[][][] rowsOfCell;

  /** For each breakdown, the variances of which its estimates take the largest. */
  private final List<List<SamplingVariance>> variances = new ArrayList<>();

  private record Key(SamplingVariance variance, int response, int breakdown, int cell) {}

  /** Kept, since sorting takes most of the time, and many statistics and changes share one. */
  private final Map<Key, WeightedDistribution> distributions = new ConcurrentHashMap<>();

  /** The whole population's. */
  private final Map<Key, Linearised> medians = new ConcurrentHashMap<>();

  /**
   * Without weights, each occasion's observed values weigh alike.
   *
   * @param breakdowns the whole population first
   * @param domains for each breakdown, each row's or {@link AllRows#UNKNOWN}; empty if none is
   *     known
   */
  public DirectEstimator(
      SampleDesign design, List<String> responses, List<Breakdown> breakdowns, int[][] domains) {
    this.design = design;
    this.responses = responses;
    this.occasions = breakdowns.get(0).occasions();
    int[] occasion = design.occasion();
    this.rowsOfCell = new int[domains.length][][];
    for (int g = 0; g < rowsOfCell.length; g++) {
      Breakdown breakdown = breakdowns.get(g);
      int nowhere = breakdown.cells();
      int[] cells = domains[g].clone();
      Arrays.setAll(
          cells,
          row ->
              cells[row] == AllRows.UNKNOWN || occasion[row] == AllRows.UNKNOWN
                  ? nowhere
                  : breakdown.cell(cells[row], occasion[row]));
      rowsOfCell[g] = Ordering.groups(cells, nowhere + 1);
      variances.add(Guesses.variancesFor(design, breakdown, domains[g]));
    }
  }

  public DirectEstimator(SampleDesign design, Population population) {
    this(
        design,
        population.quantities.layout.responses(),
        population.frame.breakdowns(),
        population.sampleDomains);
  }

  /** Where the sampling units are guessed, the standard error is the largest of any guess. */
  public Direct of(Estimates.TargetSource source) {
    double estimate = Double.NaN;
    double error = 0;
    for (SamplingVariance variance : variances.get(source.series().breakdown())) {
      Linearised found = of(variance, source.series(), source.cell());
      if (source.baselineCell() >= 0) {
        found = found.minus(of(variance, source.series(), source.baselineCell()));
      }
      estimate = found.estimate();
      error = Math.max(error, found.standardError());
    }
    double respondents = respondents(source.series(), source.cell());
    if (source.baselineCell() >= 0) {
      respondents = Math.min(respondents, respondents(source.series(), source.baselineCell()));
    }
    return Double.isFinite(estimate) ? new Direct(estimate, error, respondents) : Direct.NONE;
  }

  /** The units whose values enter a cell's estimate. */
  private double respondents(Series series, int cell) {
    return series.indicator() instanceof Indicator.Custom
        ? 0
        : Arrays.stream(observed(design.variance(), series, cell).rows())
            .mapToDouble(row -> units(series.response(), row))
            .sum();
  }

  /**
   * The errors of all of a series' cells, which covary as under the guess that accounts for most of
   * them. A cell has none unless it is given a positive standard error.
   */
  public JointErrors errors(Series series, double[] standardErrors) {
    record Guess(SamplingVariance variance, List<Linearised> cells) {}
    int[] uncertain =
        IntStream.range(0, standardErrors.length).filter(c -> standardErrors[c] > 0).toArray();
    Guess widest =
        variances.get(series.breakdown()).stream()
            .map(
                variance ->
                    new Guess(
                        variance,
                        IntStream.range(0, standardErrors.length)
                            .mapToObj(
                                c ->
                                    standardErrors[c] > 0
                                        ? of(variance, series, c)
                                        : Linearised.NONE)
                            .toList()))
            .max(
                Comparator.comparingDouble(
                    guess ->
                        Arrays.stream(uncertain)
                            .mapToDouble(
                                c -> guess.cells.get(c).standardError() / standardErrors[c])
                            .sum()))
            .orElseThrow();
    return new JointErrors(widest.variance, widest.cells, standardErrors);
  }

  /** The units of a cell that have a response. */
  public double sampleSize(Series series, int cell) {
    return Arrays.stream(rowsOfCell[series.breakdown()][cell])
        .filter(row -> !Double.isNaN(design.y()[series.response()][row]))
        .mapToDouble(row -> units(series.response(), row))
        .sum();
  }

  /** Whether the design shows that every unit of an estimate's cell is in the sample. */
  public boolean isEnumerated(Estimates.TargetSource source) {
    Series series = source.series();
    double[] y = design.y()[series.response()];
    DomainSample sample =
        observed(design.variance(), series.response(), series.breakdown(), source.cell(), y);
    return design.variance().areEnumerated(sample.rows(), sample.occasion());
  }

  private Linearised of(SamplingVariance variance, Series series, int cell) {
    Indicator indicator = series.indicator();
    if (indicator instanceof Indicator.Custom) {
      return Linearised.NONE;
    }
    int response = series.response();
    DomainSample sample = observed(variance, series, cell);
    if (sample.rows().length == 0
        || (indicator.needsValues() && design.trials()[response].length > 0)) {
      return Linearised.NONE;
    }
    if (indicator instanceof Indicator.Ratio) {
      return ratio(sample, denominator(series));
    }
    if (indicator instanceof Indicator.Additive additive) {
      return additive(sample, additive, response);
    }
    WeightedDistribution distribution =
        distribution(new Key(variance, response, series.breakdown(), cell));
    if (indicator instanceof Indicator.AtMedian relative) {
      return atMedian(sample, distribution, relative, response);
    }
    if (indicator instanceof Indicator.Quantile) {
      return distribution.quantile(indicator.setting());
    }
    return indicator instanceof Indicator.Gini
        ? distribution.gini()
        : distribution.quintileShareRatio();
  }

  private Linearised additive(DomainSample sample, Indicator.Additive indicator, int response) {
    int column = design.attributes().thresholdColumns().indexOf(indicator.relativeTo());
    if (indicator instanceof Indicator.AtColumn && column < 0) {
      return Linearised.NONE;
    }
    double[] y = design.y()[response];
    boolean aggregated = design.trials()[response].length > 0;
    IntToDoubleFunction threshold = row -> design.attributes().threshold(column, row);
    IntToDoubleFunction sum =
        row ->
            aggregated
                ? indicator.ofSuccesses(y[row], units(response, row), threshold.applyAsDouble(row))
                : indicator.sum(y, row, row + 1, threshold.applyAsDouble(row));
    IntToDoubleFunction spread =
        row ->
            aggregated
                ? spread(response, row)
                    * (indicator.ofSuccesses(1, 1, threshold.applyAsDouble(row))
                        - indicator.ofSuccesses(0, 1, threshold.applyAsDouble(row)))
                : 0;
    return indicator.averages()
        ? sample.ratio(sum, row -> units(response, row), spread)
        : sample.total(sum, spread);
  }

  /**
   * If both responses vary among a row's trials, nothing tells how they covary there. A design that
   * drew the trials then gives no standard error.
   */
  private Linearised ratio(DomainSample sample, int below) {
    int above = sample.response();
    double[][] y = design.y();
    double ratio = sample.sum(row -> y[above][row]) / sample.sum(row -> y[below][row]);
    return sample.ratio(
        row -> y[above][row],
        row -> y[below][row],
        row ->
            above != below && spread(above, row) > 0 && spread(below, row) > 0
                ? Double.NaN
                : spread(above, row) - ratio * spread(below, row));
  }

  /** The root of the sum of squares of a row's trials about their mean. */
  private double spread(int response, int row) {
    double[] trials = design.trials()[response];
    return trials.length == 0 ? 0 : Influence.Trials.spread(design.y()[response][row], trials[row]);
  }

  /** The threshold is an estimate too, and the mean moves with it. */
  private Linearised atMedian(
      DomainSample sample,
      WeightedDistribution distribution,
      Indicator.AtMedian indicator,
      int response) {
    double[] y = design.y()[response];
    Linearised median =
        medians.computeIfAbsent(
            new Key(sample.variance(), response, 0, sample.occasion()),
            key -> distribution(key).quantile(0.5).shared());
    ThresholdMeasure measure = indicator.measure();
    double threshold = indicator.threshold(median.estimate());
    Linearised fixed = sample.mean(row -> measure.sum(y, row, row + 1, threshold));
    return fixed.plus(
        fixed.estimate(), indicator.setting() * distribution.slope(measure, threshold), median);
  }

  private WeightedDistribution distribution(Key of) {
    double[] y = design.y()[of.response];
    return distributions.computeIfAbsent(
        of,
        key ->
            new WeightedDistribution(
                observed(key.variance, key.response, key.breakdown, key.cell, y), y));
  }

  /** The response that a ratio divides by, and for any other statistic its own. */
  private int denominator(Series series) {
    return series.indicator() instanceof Indicator.Ratio
        ? Request.place(series.indicator().relativeTo(), responses)
        : series.response();
  }

  private DomainSample observed(SamplingVariance variance, Series series, int cell) {
    return observed(
        variance, series.response(), series.breakdown(), cell, design.y()[denominator(series)]);
  }

  /** The rows of a cell that count, and that have both a response and some other values. */
  private DomainSample observed(
      SamplingVariance variance, int response, int breakdown, int cell, double[] other) {
    double[] y = design.y()[response];
    return new DomainSample(
        design,
        variance,
        response,
        Arrays.stream(rowsOfCell[breakdown][cell])
            .filter(
                row ->
                    !Double.isNaN(y[row])
                        && !Double.isNaN(other[row])
                        && design.attributes().members(row) > 0
                        && units(response, row) > 0)
            .toArray(),
        cell % occasions);
  }

  private double units(int response, int row) {
    double[] trials = design.trials()[response];
    return trials.length == 0 ? 1 : trials[row];
  }
}
