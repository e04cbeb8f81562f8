package dev.canvass.fit;

import dev.canvass.design.Direct;
import dev.canvass.design.SampleDesign;
import dev.canvass.design.benchmark.Benchmarked;
import dev.canvass.fit.disclosure.Withheld;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.Summary;
import dev.canvass.numerics.math.Normal;
import dev.canvass.population.Estimates;
import dev.canvass.population.fill.ClosedForm;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Target;
import dev.canvass.runtime.parallel.Workers;
import dev.canvass.spec.CvLimit;
import dev.canvass.spec.Specification;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/**
 * The posterior of one population quantity or change.
 *
 * @param index its place among the {@link Estimates}
 * @param lower the equal-tailed 95% interval's lower end
 * @param probabilityPositive the probability that a change is positive; NaN for a level
 * @param dominated whether the estimate is a mean, and one draw in 400 makes most of the variance
 * @param isMedian whether the estimate is the posterior median, because a few draws decide the mean
 * @param unreliable whether its CV passes the limit; for a change, whether either level's does
 * @param unadjusted its posterior before a benchmark, or {@link Unadjusted#NONE}
 * @param withheld which of its figures are NaN because they rest on too few respondents
 */
public record EstimateRow(
    int index,
    Target target,
    Summary summary,
    double lower,
    double upper,
    double probabilityPositive,
    boolean dominated,
    boolean isMedian,
    Direct direct,
    boolean unreliable,
    Unadjusted unadjusted,
    Withheld withheld) {
  private static final int DRAWS_PER_EXTREME = 400;

  /** Draws whose sd is under this share of their size differ by rounding alone. */
  private static final double ROUNDING = 1e-12;

  /** The estimate, sd and 95% interval that the model alone gives. */
  public record Unadjusted(double estimate, double sd, double lower, double upper) {
    public static final Unadjusted NONE =
        new Unadjusted(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    static Unadjusted of(double[] draws, boolean adaptive) {
      double[] sorted = Moments.sorted(draws);
      double mean = Moments.mean(draws);
      double sd = Moments.sd(draws);
      double lower = Moments.quantile(sorted, 0.025);
      double upper = Moments.quantile(sorted, 0.975);
      return adaptive && needsMedian(sorted, mean, sd)
          ? new Unadjusted(
              Moments.quantile(sorted, 0.5), sdOfInterval(lower, upper, sd), lower, upper)
          : new Unadjusted(mean, sd, lower, upper);
    }
  }

  static List<EstimateRow> all(
      Benchmarked benchmarked,
      Posterior posterior,
      SampleDesign design,
      Specification specification) {
    Estimates estimates = benchmarked.withTargetErrors();
    Function<Estimates.TargetSource, Direct> direct = Direct.of(estimates, design);
    boolean adaptive = specification.model().adaptive();
    EstimateRow[] rows = new EstimateRow[estimates.targets().size()];
    Workers.forEach(
        rows.length,
        specification.run().threads(),
        index -> {
          Target target = estimates.targets().get(index);
          Estimates.TargetSource source = estimates.sources.get(index);
          boolean adjusted = benchmarked.adjusted().contains(source.series());
          double[] draws = estimates.draws(index);
          double[] sorted = Moments.sorted(draws);
          Summary summary = Summary.of(target.name(), posterior.byChain(draws));
          double mean = adjusted ? Moments.mean(benchmarked.exact().draws(index)) : summary.mean();
          boolean isMedian = adaptive && !adjusted && needsMedian(sorted, mean, summary.sd());
          double lower = Moments.quantile(sorted, 0.025);
          double upper = Moments.quantile(sorted, 0.975);
          // Medians would not add up to a benchmark, so there the interval reaches to the mean.
          boolean widens = adaptive && !isMedian && Double.isFinite(mean);
          rows[index] =
              new EstimateRow(
                  index,
                  target,
                  summary.withMean(mean),
                  widens ? Math.min(lower, mean) : lower,
                  widens ? Math.max(upper, mean) : upper,
                  target.isChange()
                      ? (double) Arrays.stream(draws).filter(draw -> draw > 0).count()
                          / draws.length
                      : Double.NaN,
                  !isMedian && isDominated(sorted, summary.mean(), summary.sd()),
                  isMedian,
                  direct.apply(source),
                  false,
                  adjusted
                      ? Unadjusted.of(benchmarked.unadjusted().draws(index), adaptive)
                      : Unadjusted.NONE,
                  Withheld.NOTHING);
        });
    return marked(List.of(rows), estimates, specification.report().cvLimit());
  }

  static List<EstimateRow> all(ClosedForm closed, SampleDesign design, CvLimit limit) {
    Function<Estimates.TargetSource, Direct> direct = Direct.of(closed.estimates(), design);
    List<EstimateRow> rows = new ArrayList<>();
    for (Target target : closed.estimates().targets()) {
      ClosedForm.MeanAndSd moments = closed.of(rows.size());
      double mean = moments.mean();
      double sd = moments.sd();
      DoubleUnaryOperator quantile = probability -> mean + sd * Normal.quantile(probability);
      Summary summary =
          new Summary(
              target.name(),
              mean,
              mean,
              sd,
              sd,
              quantile.applyAsDouble(0.05),
              quantile.applyAsDouble(0.95),
              Double.NaN,
              Double.NaN,
              Double.NaN,
              0);
      rows.add(
          new EstimateRow(
              rows.size(),
              target,
              summary,
              quantile.applyAsDouble(0.025),
              quantile.applyAsDouble(0.975),
              target.isChange() ? Normal.cdf(mean / sd) : Double.NaN,
              false,
              false,
              direct.apply(closed.estimates().sources.get(rows.size())),
              false,
              Unadjusted.NONE,
              Withheld.NOTHING));
    }
    return marked(rows, closed.estimates(), limit);
  }

  /**
   * Groups the rows by statistic, response and breakdown, with the changes apart from the levels.
   */
  public static List<List<EstimateRow>> bySeries(List<EstimateRow> rows) {
    record SeriesKey(String response, Indicator indicator, String by, boolean isChange) {}
    Map<SeriesKey, List<EstimateRow>> series = new LinkedHashMap<>();
    for (EstimateRow row : rows) {
      Target of = row.target;
      series
          .computeIfAbsent(
              new SeriesKey(of.response(), of.indicator(), of.by(), of.isChange()),
              key -> new ArrayList<>())
          .add(row);
    }
    return List.copyOf(series.values());
  }

  private static List<EstimateRow> marked(
      List<EstimateRow> rows, Estimates estimates, CvLimit limit) {
    BitSet marks =
        limit.marks(estimates.sources, i -> rows.get(i).estimate(), i -> rows.get(i).sd());
    return rows.stream()
        .map(
            row ->
                new EstimateRow(
                    row.index,
                    row.target,
                    row.summary,
                    row.lower,
                    row.upper,
                    row.probabilityPositive,
                    row.dominated,
                    row.isMedian,
                    row.direct,
                    marks.get(row.index),
                    row.unadjusted,
                    row.withheld))
        .toList();
  }

  EstimateRow withoutDirect() {
    return new EstimateRow(
        index,
        target,
        summary,
        lower,
        upper,
        probabilityPositive,
        dominated,
        isMedian,
        Direct.NONE,
        unreliable,
        unadjusted,
        Withheld.DIRECT);
  }

  EstimateRow withoutFigures() {
    return new EstimateRow(
        index,
        target,
        Summary.undefined(summary.variable()),
        Double.NaN,
        Double.NaN,
        Double.NaN,
        false,
        false,
        Direct.NONE,
        false,
        Unadjusted.NONE,
        Withheld.ESTIMATE);
  }

  /** Whether the estimate itself is withheld, and not just the direct one. */
  public boolean isWithheld() {
    return withheld == Withheld.ESTIMATE;
  }

  public double estimate() {
    return isMedian ? summary.median() : summary.mean();
  }

  public double sd() {
    return isMedian ? sdOfInterval(lower, upper, summary.sd()) : summary.sd();
  }

  /** The estimate's Monte Carlo standard error. A median's is the one under a normal posterior. */
  public double mcse() {
    return isMedian ? sd() * Math.sqrt(Math.PI / 2 / summary.essBulk()) : summary.mcseMean();
  }

  /** The direct estimate's variance over the model's; NaN where either has none. */
  public double precisionGain() {
    return sd() > 0 ? Math.pow(direct.standardError() / sd(), 2) : Double.NaN;
  }

  /** sd / |estimate|; NaN where the estimate is 0. */
  public double coefficientOfVariation() {
    return CvLimit.coefficientOfVariation(estimate(), sd());
  }

  public boolean isBenchmarked() {
    return !Double.isNaN(unadjusted.estimate());
  }

  /** Whether the mean lies outside the 95% interval, or a few draws dominate it. */
  private static boolean needsMedian(double[] sorted, double mean, double sd) {
    boolean isUndefined = Double.isNaN(sorted[sorted.length - 1]);
    if (isUndefined || sd <= ROUNDING * Math.abs(Moments.quantile(sorted, 0.5))) {
      return false;
    }
    return !(mean >= Moments.quantile(sorted, 0.025) && mean <= Moments.quantile(sorted, 0.975))
        || isDominated(sorted, mean, sd);
  }

  /**
   * The sd of a normal distribution with this 95% interval. An interval without width leaves the
   * draws' own, since 0 would call the estimate exact.
   */
  private static double sdOfInterval(double lower, double upper, double ofDraws) {
    return upper > lower ? (upper - lower) / (2 * Normal.quantile(0.975)) : ofDraws;
  }

  private static boolean isDominated(double[] sorted, double mean, double sd) {
    double extreme = 0;
    for (int low = 0, high = sorted.length - 1, taken = 0;
        taken < sorted.length / DRAWS_PER_EXTREME;
        taken++) {
      double value = sorted[high] - mean > mean - sorted[low] ? sorted[high--] : sorted[low++];
      extreme += Math.pow(value - mean, 2);
    }
    return extreme > 0.5 * (sorted.length - 1) * sd * sd;
  }
}
