package dev.canvass.check;

import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.check.residual.Suspects;
import dev.canvass.family.FamilyRows;
import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.RadixSort;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.runtime.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * One outcome's posterior predictive checks: its moments, and each statistic that is to be
 * published from its values alone. A replicate has the sample's levels, covariates and missing
 * items, and one draw's parameters and effects. All units weigh alike, in both.
 */
final class PredictiveChecks {
  /** The replicates have about so many values in all, within the limits on their number. */
  private static final int VALUES = 1_000_000;

  private static final int MOST_REPLICATES = 1000;
  private static final int LEAST_REPLICATES = 200;

  /** A published statistic may be out by this much of a unit's variance: a fiftieth of its sd. */
  private static final double SLIGHT_BIAS = 0.0004;

  /**
   * A domain adds its t log likelihood with these degrees of freedom, so that none decides alone.
   */
  private static final double DEGREES = 10;

  private static final List<String> MOMENTS = List.of("mean", "sd", "skewness", "share on a bound");

  /** A statistic to publish, and the fitted rows' domains; a whole population has no column. */
  record Published(Indicator indicator, int response, Suspects.Domains domains) {}

  private final Posterior posterior;
  private final Sample sample;
  private final int outcome;
  private final ResponseScale scale;
  private final int[] rows;
  private final double[] trials;
  private final boolean aggregated;
  private final double[][] design;
  private final int[][] levels;
  private final List<Published> published;

  /** By their column: each domain's places among the rows. */
  private final Map<String, int[][]> members = new LinkedHashMap<>();

  private PredictiveChecks(Posterior posterior, int outcome, List<Published> all) {
    this.posterior = posterior;
    this.sample = posterior.sample();
    this.outcome = outcome;
    int response = sample.layout().responseOf(outcome);
    this.scale = sample.scales().get(response);
    this.rows = sample.rowsOf(outcome);
    this.design = Vectors.pick(sample.design(), rows);
    this.levels = sample.levelsOf(rows);
    this.trials = sample.trials(response, rows);
    this.aggregated = scale.trials().isPresent();
    this.published =
        all.stream()
            .filter(each -> each.response() == response)
            .filter(
                each ->
                    !(each.indicator() instanceof Indicator.Ratio
                        || each.indicator() instanceof Indicator.AtColumn))
            .filter(each -> !aggregated || each.indicator() instanceof Indicator.Sum)
            .toList();
    for (Published each : published) {
      int[] domain = Vectors.pick(each.domains().ofRow(), rows);
      members.computeIfAbsent(
          each.domains().column(),
          column ->
              Arrays.stream(Ordering.groups(domain, Arrays.stream(domain).max().orElseThrow() + 1))
                  .filter(some -> some.length > 0)
                  .toArray(int[][]::new));
    }
  }

  static List<PredictiveCheck> all(
      Posterior posterior,
      List<Published> published,
      int leastRespondents,
      long seed,
      int threads) {
    return IntStream.range(0, posterior.sample().layout().outcomes())
        .filter(outcome -> hasEnough(posterior.sample(), outcome, leastRespondents))
        .mapToObj(outcome -> new PredictiveChecks(posterior, outcome, published).run(seed, threads))
        .flatMap(List::stream)
        .toList();
  }

  /** The sample's statistics are shown, and the mean and sd of two values give both away. */
  private static boolean hasEnough(Sample sample, int outcome, int leastRespondents) {
    int[] rows = sample.rowsOf(outcome);
    double[] trials = sample.trials(sample.layout().responseOf(outcome), rows);
    return rows.length > 1 && Vectors.sum(trials, 0, rows.length) >= leastRespondents;
  }

  /** Only the mean among the moments is published. */
  static Evidence evidence(PredictiveCheck check, Remedy remedy) {
    return check.evidence(
        MOMENTS.indexOf(check.statistic()) > 0 || !check.by().isEmpty()
            ? Evidence.SLIGHT
            : SLIGHT_BIAS,
        remedy);
  }

  private List<PredictiveCheck> run(long seed, int threads) {
    int count =
        Math.max(
            LEAST_REPLICATES,
            Math.min(MOST_REPLICATES, VALUES / sample.rows() / sample.y().length));
    // [replicate][statistic][domain], and the sample's last.
    double[][][] values = new double[count + 1][][];
    Workers.forEachWithWorkspace(
        count,
        threads,
        () -> {
          RadixSort sorter = new RadixSort();
          return index ->
              values[index] =
                  statistics(
                      replicate(
                          (int) ((long) index * posterior.draws() / count),
                          new RandomStream(
                              seed,
                              RandomStream.Purpose.PREDICTION,
                              (long) outcome * count + index)),
                      sorter);
        });
    values[count] =
        statistics(
            Vectors.pick(sample.y()[sample.layout().responseOf(outcome)], rows), new RadixSort());
    List<PredictiveCheck> checks = new ArrayList<>();
    for (int i = 0; i < moments(); i++) {
      int moment = i;
      checks.add(
          check(
              MOMENTS.get(i),
              "",
              Arrays.stream(values).mapToDouble(each -> each[published.size()][moment]).toArray()));
    }
    for (int i = 0; i < published.size(); i++) {
      int which = i;
      double[][] own = Arrays.stream(values).map(each -> each[which]).toArray(double[][]::new);
      String by = published.get(i).domains().column();
      checks.add(
          check(
              published.get(i).indicator().label(),
              by,
              by.isEmpty()
                  ? Arrays.stream(own).mapToDouble(each -> each[0]).toArray()
                  : discrepancies(own)));
    }
    return checks;
  }

  /** How many of them are checked. A share of successes fixes the others. */
  private int moments() {
    return scale.isYesOrNo() ? 1 : MOMENTS.size() - (scale.isBounded() ? 0 : 1);
  }

  private PredictiveCheck check(String statistic, String by, double[] values) {
    Layout layout = sample.layout();
    return new PredictiveCheck(
        scale.name(),
        layout.occasions().get(layout.occasionOf(outcome)),
        statistic,
        by,
        values[values.length - 1],
        Arrays.copyOf(values, values.length - 1),
        rows.length);
  }

  /** The sample counts among the replicates, so that they stay exchangeable. */
  private static double[] discrepancies(double[][] values) {
    double[] sums = new double[values.length];
    double[] ofDomain = new double[values.length];
    for (int d = 0; d < values[0].length; d++) {
      int domain = d;
      Arrays.setAll(ofDomain, i -> values[i][domain]);
      double mean = Moments.mean(ofDomain);
      double variance = Moments.variance(ofDomain);
      for (int i = 0; variance > 0 && Double.isFinite(variance) && i < sums.length; i++) {
        sums[i] +=
            (DEGREES + 1)
                * Math.log1p((ofDomain[i] - mean) * (ofDomain[i] - mean) / variance / DEGREES);
      }
    }
    return sums;
  }

  private double[] replicate(int draw, RandomGenerator random) {
    Layout layout = sample.layout();
    int[] equations = layout.equationsOf(outcome);
    double[][] eta = new double[equations.length][rows.length];
    for (int k = 0; k < equations.length; k++) {
      new LinearPredictor(layout)
          .add(
              equations[k],
              design,
              levels,
              posterior.beta(draw),
              posterior.effects(posterior.at(draw), equations[k]),
              eta[k]);
    }
    double[] values = eta[0];
    int response = layout.responseOf(outcome);
    if (scale.hasResidual()) {
      posterior.scale(draw, response).addResiduals(values, residualSds(draw), random);
    } else {
      FamilyRows given =
          new FamilyRows(
              values,
              sample.sizes(response, rows),
              eta,
              posterior.familyParameters(draw, equations[0]));
      Arrays.setAll(
          values,
          i ->
              scale.family().draw(given.given(i), random)
                  / sample.totalPerValue(response, rows[i]));
    }
    return values;
  }

  private double[] residualSds(int draw) {
    Layout layout = sample.layout();
    if (layout.areaLevel()) {
      return Vectors.pick(sample.errors()[layout.responseOf(outcome)], rows);
    }
    double[] sds = new double[rows.length];
    double sd = Math.sqrt(posterior.unitVariance(draw, outcome));
    if (sample.spread().varies()) {
      double[] h = posterior.spreads(draw);
      Arrays.setAll(sds, i -> sd * Math.sqrt(h[rows[i]]));
    } else {
      Arrays.fill(sds, sd);
    }
    return sds;
  }

  /** Each published statistic in each of its domains, and then the moments. */
  private double[][] statistics(double[] values, RadixSort sorter) {
    double[][] statistics = new double[published.size() + 1][];
    double median =
        published.stream().anyMatch(each -> each.indicator() instanceof Indicator.AtMedian)
            ? Moments.quantile(Moments.sorted(values), 0.5)
            : Double.NaN;
    members.forEach(
        (by, domains) -> {
          int[] own =
              IntStream.range(0, published.size())
                  .filter(i -> published.get(i).domains().column().equals(by))
                  .toArray();
          boolean ordered =
              Arrays.stream(own)
                  .anyMatch(i -> published.get(i).indicator() instanceof Indicator.Ordered);
          Arrays.stream(own).forEach(i -> statistics[i] = new double[domains.length]);
          for (int domain = 0; domain < domains.length; domain++) {
            double[] some = Vectors.pick(values, domains[domain]);
            if (ordered) {
              sorter.sort(some.clone(), some.length, some);
            }
            for (int i : own) {
              statistics[i][domain] =
                  statistic(published.get(i).indicator(), some, domains[domain], median);
            }
          }
        });
    statistics[published.size()] = moments(values);
    return statistics;
  }

  private double statistic(Indicator indicator, double[] values, int[] places, double median) {
    if (indicator instanceof Indicator.AtMedian relative) {
      return relative.measure().sum(values, 0, values.length, relative.setting() * median)
          / values.length;
    }
    return indicator instanceof Indicator.Additive sum
        ? sum.sum(values, 0, values.length, Double.NaN) / (sum.averages() ? units(places) : 1)
        : ((Indicator.Ordered) indicator).of(values, values.length);
  }

  private double units(int[] places) {
    return aggregated ? Vectors.sum(Vectors.pick(trials, places), 0, places.length) : places.length;
  }

  private double[] moments(double[] values) {
    double mean =
        aggregated
            ? Vectors.sum(values, 0, rows.length) / Vectors.sum(trials, 0, rows.length)
            : Moments.mean(values);
    double second = 0;
    double third = 0;
    double onBound = 0;
    for (double value : values) {
      second += (value - mean) * (value - mean);
      third += (value - mean) * (value - mean) * (value - mean);
      onBound += value == scale.lower() || value == scale.upper() ? 1 : 0;
    }
    int n = values.length;
    return new double[] {
      mean,
      Math.sqrt(second / (n - 1)),
      second == 0 ? 0 : third / n / Math.pow(second / n, 1.5),
      onBound / n
    };
  }
}
