package dev.canvass.check;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.RadixSort;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.statistic.BlockMeans;
import dev.canvass.population.statistic.Indicator;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The published statistics of one outcome in each sampled domain, from any values of its rows. */
final class DomainStatistics {
  /**
   * A domain adds its t log likelihood with these degrees of freedom, so that none decides alone.
   */
  private static final double DEGREES = 10;

  /** Unequal weights become whole numbers of units, of which the heaviest row has this many. */
  private static final double UNITS_OF_HEAVIEST = 10_000;

  /**
   * The rows of one domain.
   *
   * @param places among the outcome's rows
   * @param counts the units that each stands for; empty if they weigh alike
   * @param units the sum of the rows' trials, each taken so many times
   */
  private record Domain(int[] places, int[] counts, double units) {}

  /** Those that can be computed from the outcome's values alone. */
  final List<Published> published;

  private final double[] weights;
  private final double[] trials;
  private final Domain whole;
  private final Map<String, List<Domain>> domainsByColumn = new LinkedHashMap<>();

  /** Every row weighs alike, and those that lie in no domain form one more. */
  static DomainStatistics unweighted(OutcomeSimulator outcome, List<Published> all) {
    return new DomainStatistics(outcome, all, Vectors.ones(outcome.sample.rows()), 0);
  }

  /** The direct estimates, from all fitted rows' weights. */
  static DomainStatistics direct(OutcomeSimulator outcome, List<Published> all, double[] weights) {
    return new DomainStatistics(outcome, all, weights, 1);
  }

  private DomainStatistics(
      OutcomeSimulator outcome, List<Published> all, double[] ofRows, int firstDomain) {
    this.weights = Vectors.pick(ofRows, outcome.rows);
    this.trials = outcome.sample.trials(outcome.response, outcome.rows);
    this.whole = domain(IntStream.range(0, weights.length).toArray());
    this.published =
        all.stream()
            .filter(each -> each.response() == outcome.response)
            .filter(
                each ->
                    !(each.indicator() instanceof Indicator.Ratio
                        || each.indicator() instanceof Indicator.AtColumn))
            .filter(
                each ->
                    outcome.scale.trials().isEmpty() || each.indicator() instanceof Indicator.Sum)
            .toList();
    for (Published each : published) {
      int[] domain = Vectors.pick(each.domains().ofRow(), outcome.rows);
      domainsByColumn.computeIfAbsent(
          each.by(),
          column ->
              Arrays.stream(Ordering.groups(domain, Arrays.stream(domain).max().orElseThrow() + 1))
                  .skip(firstDomain)
                  .map(this::domain)
                  .filter(some -> some.places.length > 0)
                  .toList());
    }
  }

  private Domain domain(int[] all) {
    int[] places = Arrays.stream(all).filter(place -> weights[place] > 0).toArray();
    double[] own = Vectors.pick(weights, places);
    double heaviest = Arrays.stream(own).max().orElse(1);
    int[] counts =
        Arrays.stream(own).allMatch(weight -> weight == heaviest)
            ? new int[0]
            : Arrays.stream(own)
                .mapToInt(weight -> (int) Math.ceil(UNITS_OF_HEAVIEST * weight / heaviest))
                .toArray();
    return new Domain(
        places,
        counts,
        IntStream.range(0, places.length)
            .mapToDouble(i -> trials[places[i]] * (counts.length == 0 ? 1 : counts[i]))
            .sum());
  }

  /** Returns {@code [statistic][domain]}. A weighted total is out by a constant factor. */
  double[][] of(double[] values, RadixSort sorter) {
    double[][] statistics = new double[published.size()][];
    double median =
        published.stream().anyMatch(each -> each.indicator() instanceof Indicator.AtMedian)
            ? statistic(Indicator.Quantile.MEDIAN, gather(whole, values, true, sorter), whole, 0)
            : Double.NaN;
    domainsByColumn.forEach(
        (by, domains) -> {
          int[] own =
              IntStream.range(0, published.size())
                  .filter(i -> published.get(i).by().equals(by))
                  .toArray();
          boolean ordered =
              Arrays.stream(own)
                  .anyMatch(i -> published.get(i).indicator() instanceof Indicator.Ordered);
          Arrays.stream(own).forEach(i -> statistics[i] = new double[domains.size()]);
          for (int d = 0; d < domains.size(); d++) {
            BlockMeans some = gather(domains.get(d), values, ordered, sorter);
            for (int i : own) {
              statistics[i][d] =
                  statistic(published.get(i).indicator(), some, domains.get(d), median);
            }
          }
        });
    return statistics;
  }

  /** A domain's values with their counts, which are in order only if that is asked for. */
  private static BlockMeans gather(
      Domain domain, double[] values, boolean ordered, RadixSort sorter) {
    double[] some = Vectors.pick(values, domain.places);
    if (ordered && domain.counts.length > 0) {
      int[] order = new int[some.length];
      sorter.sort(some.clone(), some.length, some, order);
      return new BlockMeans(some, Vectors.pick(domain.counts, order));
    }
    if (ordered) {
      sorter.sort(some.clone(), some.length, some);
    }
    return new BlockMeans(some, domain.counts);
  }

  private static double statistic(
      Indicator indicator, BlockMeans some, Domain domain, double median) {
    double[] values = some.means();
    int[] counts = some.counts();
    if (indicator instanceof Indicator.Ordered ordered) {
      return counts.length == 0 ? ordered.of(values, values.length) : ordered.of(some);
    }
    double sum = counts.length == 0 ? sum(indicator, values, 0, values.length, median) : 0;
    for (int i = 0; i < counts.length; i++) {
      sum += counts[i] * sum(indicator, values, i, i + 1, median);
    }
    return indicator.equals(Indicator.Sum.TOTAL) ? sum : sum / domain.units;
  }

  private static double sum(Indicator indicator, double[] values, int from, int to, double median) {
    return indicator instanceof Indicator.AtMedian relative
        ? relative.measure().sum(values, from, to, relative.setting() * median)
        : ((Indicator.Additive) indicator).sum(values, from, to, Double.NaN);
  }

  /**
   * For each statistic, the factor by which weights that depend on the values raise the variance of
   * its direct estimates over that of replicates, whose values ignore the weights. It is at least
   * 1.
   *
   * <p>Let r be a row's term of the statistic less its mean under the model, v the variance of
   * that, and w its weight relative to its domain's. The factor is the ratio sum(w^2 r^2) / sum(w^2
   * v) over sum(w r^2) / sum(w v), so that the model's own misfit cancels. A statistic that is no
   * plain sum takes the mean's.
   */
  double[] inflations(double[] observed, List<double[]> replicates) {
    return published.stream()
        .mapToDouble(
            each -> {
              if (domainsOf(each).stream().allMatch(domain -> domain.counts.length == 0)) {
                return 1;
              }
              double factor =
                  varianceRatio(each, observed, replicates, 2)
                      / varianceRatio(each, observed, replicates, 1);
              return factor > 1 && Double.isFinite(factor) ? factor : 1;
            })
        .toArray();
  }

  private double varianceRatio(
      Published statistic, double[] observed, List<double[]> replicates, int power) {
    Indicator.Additive summed =
        statistic.indicator() instanceof Indicator.Additive own ? own : Indicator.Sum.MEAN;
    double[] terms = new double[replicates.size()];
    double squares = 0;
    double variances = 0;
    for (Domain domain : domainsOf(statistic)) {
      double meanWeight = Moments.mean(Vectors.pick(weights, domain.places));
      for (int place : domain.places) {
        Arrays.setAll(terms, k -> summed.sum(replicates.get(k), place, place + 1, Double.NaN));
        double weight = Math.pow(weights[place] / meanWeight, power);
        double variance = Moments.variance(terms);
        double residual = summed.sum(observed, place, place + 1, Double.NaN) - Moments.mean(terms);
        // The replicates' mean has an error of its own.
        squares += weight * (residual * residual - variance / terms.length);
        variances += weight * variance;
      }
    }
    return squares / variances;
  }

  private List<Domain> domainsOf(Published statistic) {
    return domainsByColumn.getOrDefault(statistic.by(), List.of());
  }

  /**
   * How far each set of values lies from the mean of all sets, summed over the domains. The sample
   * counts among the replicates, so that they stay exchangeable.
   *
   * @param values one statistic, as {@code [set][domain]}
   */
  static double[] discrepancies(double[][] values) {
    double[] sums = new double[values.length];
    for (double[] ofDomain : Vectors.transpose(values)) {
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
}
