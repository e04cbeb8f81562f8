package dev.canvass.design.benchmark;

import dev.canvass.input.InputException;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.Population;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.frame.SamplingFrame;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities.Series;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Makes one statistic's domains add up to targets, in one draw's row of quantities. Only the part
 * that was filled in is adjusted, so each draw remains a population that holds the sample.
 *
 * <p>The same statistic's other breakdowns follow. One whose domains are unions of the adjusted
 * ones is their sum. Any other is scaled in turn, to the smallest adjusted domains that hold its
 * own.
 */
public final class Benchmark {
  /** A target may differ from an observed figure by this share, since it may have been rounded. */
  private static final double ROUNDING = 1e-6;

  final Series adjusted;
  final Series aggregate;
  final Targets targets;

  /**
   * The series that this benchmark changes: its statistic in every breakdown, with both the mean
   * and the total if it is either.
   */
  final List<Series> series;

  private final Population population;
  private final Scaling scaling;
  private final double[][] sizes;

  private final boolean isDirect;

  /** The observed part of each breakdown that this benchmark changes. */
  private final Map<Integer, ObservedPart> observed = new HashMap<>();

  private final Nest own;
  private final List<Nest> summed = new ArrayList<>();
  private final List<Nest> scaled = new ArrayList<>();

  /**
   * Refuses domains that cannot add up to the targets.
   *
   * @param aggregate the same statistic in the targets' cells
   * @param isDirect whether the targets are the sample's direct estimates
   */
  public Benchmark(
      Population population, Series adjusted, Series aggregate, Targets targets, boolean isDirect) {
    this.isDirect = isDirect;
    this.population = population;
    this.adjusted = adjusted;
    this.aggregate = aggregate;
    this.targets = targets;
    this.sizes = population.listedSizes();
    this.series = population.quantities.series.stream().filter(this::isOfSameSum).toList();
    this.scaling =
        scaling(population.sample.sample().scales().get(adjusted.response()), adjusted.indicator());
    series.forEach(
        each ->
            observed.computeIfAbsent(each.breakdown(), g -> new ObservedPart(population, each)));
    int by = adjusted.breakdown();
    int within = aggregate.breakdown();
    this.own = nest(by, within).orElseThrow(this::notNested);
    for (int g : series.stream().mapToInt(Series::breakdown).distinct().toArray()) {
      if (g != by && g != within) {
        nest(within, g)
            .or(() -> nest(by, g))
            .ifPresentOrElse(
                summed::add,
                () ->
                    scaled.add(
                        nest(g, by).or(() -> nest(g, within)).or(() -> nest(g, 0)).orElseThrow()));
      }
    }
    TargetChecks checks = new TargetChecks(this, population, scaling, observed(within));
    IntStream.range(0, sizes[within].length)
        .filter(cell -> sizes[within][cell] > 0 && binds(cell))
        .forEach(cell -> checks.require(cell, sizes[within][cell]));
  }

  /** Whether it adjusts this series, or the mean or total that goes with it. */
  boolean isOfSameSum(Series other) {
    return other.response() == adjusted.response()
        && (other.indicator().equals(adjusted.indicator())
            || (other.indicator() instanceof Indicator.Sum
                && adjusted.indicator() instanceof Indicator.Sum));
  }

  /** Whether this benchmark already adjusts another's domains. Refuses one that contradicts it. */
  public boolean covers(Benchmark other) {
    if (!isOfSameSum(other.adjusted)) {
      return false;
    }
    if (!aggregate.equals(other.aggregate)
        || !Arrays.equals(targets.values(), other.targets.values())) {
      throw new InputException(
          "Two benchmarks give %s different targets, and the second would undo the first. Keep the one with the smaller domains: every other breakdown follows it."
              .formatted(quantity()));
    }
    return true;
  }

  /**
   * Whether a cell must meet its target. A direct estimate does not bind a cell whose units are all
   * observed.
   */
  boolean binds(int cell) {
    return !isDirect || observed(own.outer()).unobserved[cell] > 0;
  }

  /** The sum over a target's cell at which its statistic has some value. */
  double sumAt(double value, int cell) {
    return isTotal(aggregate) ? value : value * sizes[own.outer()][cell];
  }

  static boolean agree(double sum, double wanted) {
    return Math.abs(sum - wanted) <= ROUNDING * Math.abs(wanted);
  }

  /**
   * Adjusts one draw's row, and returns the cells that cannot meet their figures. Those come as
   * near as the observed values allow.
   */
  BitSet apply(double[] row, double[] figures) {
    double[][] sums = sums(row);
    double[] wanted = new double[figures.length];
    Arrays.setAll(wanted, cell -> sizes[own.outer()][cell] > 0 ? sumAt(figures[cell], cell) : 0);
    BitSet missed = scale(own, row, sums[own.inner()], wanted);
    double[] reached = own.sum(sums[own.inner()]);
    Arrays.setAll(sums[own.outer()], cell -> missed.get(cell) ? reached[cell] : wanted[cell]);
    summed.forEach(nest -> sums[nest.outer()] = nest.sum(sums[nest.inner()]));
    scaled.forEach(nest -> scale(nest, row, sums[nest.inner()], sums[nest.outer()]));
    for (Series each : series) {
      int g = each.breakdown();
      double[] unobserved = observed(g).unobserved;
      for (int cell = 0; cell < unobserved.length; cell++) {
        if (unobserved[cell] > 0) {
          row[each.start() + cell] =
              each.equals(aggregate) && !missed.get(cell)
                  ? figures[cell]
                  : sums[g][cell] / (isTotal(each) ? 1 : sizes[g][cell]);
        }
      }
    }
    IntStream.range(0, wanted.length)
        .filter(cell -> missed.get(cell) && (!binds(cell) || agree(reached[cell], wanted[cell])))
        .forEach(missed::clear);
    return missed;
  }

  /** The cells of a breakdown whose targets together rest on too few respondents to be shown. */
  IntStream cellsWithFewRespondents(int breakdown, int leastRespondents) {
    if (IntStream.range(0, targets.values().length)
        .allMatch(cell -> targets.respondents(cell) >= leastRespondents)) {
      return IntStream.empty();
    }
    SamplingFrame frame = population.frame;
    Breakdown domains = frame.breakdowns().get(breakdown);
    Breakdown ofTargets = frame.breakdowns().get(aggregate.breakdown());
    double[] respondents = new double[domains.cells()];
    Set<List<Integer>> overlaps = new HashSet<>();
    for (int row = 0; row < frame.occasion().length; row++) {
      int cell = domains.cell(domains.domain(row), frame.occasion()[row]);
      int target = ofTargets.cell(ofTargets.domain(row), frame.occasion()[row]);
      if (frame.members(row) > 0 && overlaps.add(List.of(cell, target))) {
        respondents[cell] += targets.respondents(target);
      }
    }
    return IntStream.range(0, respondents.length)
        .filter(cell -> respondents[cell] > 0 && respondents[cell] < leastRespondents);
  }

  /** Names the quantity, as in "the mean of income". */
  String quantity() {
    return "the %s of %s"
        .formatted(
            adjusted.indicator().label(),
            population.quantities.layout.responses().get(adjusted.response()));
  }

  String by(Series each) {
    return population.frame.breakdowns().get(each.breakdown()).by();
  }

  /**
   * The statistic's sum in each {@code [breakdown][cell]}. A total goes by way of its mean, so that
   * the digits do not depend on which of the two were asked for.
   */
  private double[][] sums(double[] row) {
    double[][] sums = new double[sizes.length][];
    for (Series each : series) {
      double[] size = sizes[each.breakdown()];
      double[] own = new double[size.length];
      for (int cell = 0; cell < size.length; cell++) {
        double mean = row[each.start() + cell] / (isTotal(each) ? size[cell] : 1);
        own[cell] = size[cell] > 0 ? mean * size[cell] : 0;
      }
      sums[each.breakdown()] = own;
    }
    return sums;
  }

  /**
   * Moves the mean of each inner cell's unobserved members, until the cells' sums add up to the
   * wanted ones. Returns the outer cells in which no such means exist.
   */
  private BitSet scale(Nest nest, double[] row, double[] sums, double[] wanted) {
    double[] settled = observed(nest.inner()).sums(row);
    double[] unobserved = observed(nest.inner()).unobserved;
    double[] settledOuter = nest.sum(settled);
    BitSet missed = new BitSet();
    for (int outer = 0; outer < wanted.length; outer++) {
      int[] open = Arrays.stream(nest.cells()[outer]).filter(c -> unobserved[c] > 0).toArray();
      if (open.length == 0) {
        missed.set(outer, settledOuter[outer] != wanted[outer]);
        continue;
      }
      double[] members = Vectors.pick(unobserved, open);
      double[] means = new double[open.length];
      Arrays.setAll(means, i -> (sums[open[i]] - settled[open[i]]) / members[i]);
      double mean = (wanted[outer] - settledOuter[outer]) / Vectors.sum(members, 0, open.length);
      missed.set(outer, !scaling.admits(mean));
      scaling.apply(means, members, mean);
      for (int i = 0; i < open.length; i++) {
        sums[open[i]] = settled[open[i]] + members[i] * means[i];
      }
    }
    return missed;
  }

  private ObservedPart observed(int breakdown) {
    return Objects.requireNonNull(observed.get(breakdown));
  }

  private static boolean isTotal(Series each) {
    return each.indicator().equals(Indicator.Sum.TOTAL);
  }

  private Optional<Nest> nest(int inner, int outer) {
    return Nest.of(population.frame, inner, outer);
  }

  private InputException notNested() {
    return new InputException(
        "A benchmark's domains of %1$s do not each lie within one of %2$s. Correct the population, or cross them: by = [\"%2$s\", \"%1$s\"]."
            .formatted(by(adjusted), by(aggregate)));
  }

  /**
   * Returns the limits of a statistic's mean. A poverty gap can exceed 1 if values can be negative.
   */
  private static Scaling scaling(ResponseScale scale, Indicator indicator) {
    if (indicator instanceof Indicator.AtThreshold at) {
      return new Scaling(
          0, at.measure().isShare() || scale.least() >= 0 ? 1 : Double.POSITIVE_INFINITY);
    }
    return new Scaling(scale.least(), scale.greatest());
  }
}
