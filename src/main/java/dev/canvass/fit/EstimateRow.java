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
 * @param dominated whether one draw in 400 makes most of the variance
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
    Direct direct,
    boolean unreliable,
    Unadjusted unadjusted,
    Withheld withheld) {
  private static final int DRAWS_PER_EXTREME = 400;

  /** The posterior mean, sd and 95% interval that the model alone gives. */
  public record Unadjusted(double estimate, double sd, double lower, double upper) {
    public static final Unadjusted NONE =
        new Unadjusted(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    static Unadjusted of(double[] draws) {
      double[] sorted = Moments.sorted(draws);
      return new Unadjusted(
          Moments.mean(draws),
          Moments.sd(draws),
          Moments.quantile(sorted, 0.025),
          Moments.quantile(sorted, 0.975));
    }
  }

  static List<EstimateRow> all(
      Benchmarked benchmarked,
      Posterior posterior,
      SampleDesign design,
      Specification specification) {
    Estimates estimates = benchmarked.withTargetErrors();
    Function<Estimates.TargetSource, Direct> direct = Direct.of(estimates, design);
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
          rows[index] =
              new EstimateRow(
                  index,
                  target,
                  adjusted
                      ? summary.withMean(Moments.mean(benchmarked.exact().draws(index)))
                      : summary,
                  Moments.quantile(sorted, 0.025),
                  Moments.quantile(sorted, 0.975),
                  target.isChange()
                      ? (double) Arrays.stream(draws).filter(draw -> draw > 0).count()
                          / draws.length
                      : Double.NaN,
                  isDominated(sorted, summary),
                  direct.apply(source),
                  false,
                  adjusted ? Unadjusted.of(benchmarked.unadjusted().draws(index)) : Unadjusted.NONE,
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
    return summary.mean();
  }

  public double sd() {
    return summary.sd();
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

  private static boolean isDominated(double[] sorted, Summary summary) {
    double extreme = 0;
    for (int low = 0, high = sorted.length - 1, taken = 0;
        taken < sorted.length / DRAWS_PER_EXTREME;
        taken++) {
      double value =
          sorted[high] - summary.mean() > summary.mean() - sorted[low]
              ? sorted[high--]
              : sorted[low++];
      extreme += Math.pow(value - summary.mean(), 2);
    }
    return extreme > 0.5 * (sorted.length - 1) * summary.sd() * summary.sd();
  }
}
