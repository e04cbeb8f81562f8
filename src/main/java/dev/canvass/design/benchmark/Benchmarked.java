package dev.canvass.design.benchmark;

import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.population.Estimates;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.population.statistic.Quantities;
import dev.canvass.population.statistic.Quantities.Series;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The estimates' draws before and after the benchmarks.
 *
 * @param exact the draws after each is adjusted to the targets
 * @param withTargetErrors the draws after each is adjusted to a draw from the targets' errors,
 *     which give the intervals
 * @param adjusted the series that the benchmarks change
 * @param withheld the levels that are adjusted to the direct estimate of too few respondents
 * @param notes a sentence or two on each benchmark
 */
public record Benchmarked(
    Estimates unadjusted,
    Estimates exact,
    Estimates withTargetErrors,
    Set<Series> adjusted,
    Set<Estimates.TargetSource> withheld,
    List<String> notes) {
  /** The chance that a right model is warned of for its distance from a benchmark's targets. */
  private static final double FALSE_ALARM = 0.01;

  /** An adjustment by more than this share is large, unless it is within one sd. */
  private static final double LARGE = 0.1;

  /** A target is refused if more than one draw in this many cannot meet it. */
  private static final int DRAWS_FOR_A_MISS = 20;

  public static Benchmarked of(
      Estimates estimates,
      List<Benchmark> benchmarks,
      int leastRespondents,
      long seed,
      int threads,
      Consumer<String> warnings) {
    if (benchmarks.isEmpty()) {
      return new Benchmarked(estimates, estimates, estimates, Set.of(), Set.of(), List.of());
    }
    Quantities quantities = estimates.population.quantities;
    List<AtomicIntegerArray> misses =
        benchmarks.stream()
            .map(benchmark -> new AtomicIntegerArray(benchmark.targets.values().length))
            .toList();
    Estimates exact =
        estimates.changed(
            threads,
            (row, draw) -> {
              for (int b = 0; b < benchmarks.size(); b++) {
                Benchmark benchmark = benchmarks.get(b);
                benchmark.apply(row, benchmark.targets.values()).stream()
                    .forEach(misses.get(b)::incrementAndGet);
              }
              quantities.divideTotals(row);
            });
    Estimates uncertain =
        benchmarks.stream().allMatch(benchmark -> benchmark.targets.areExact())
            ? exact
            : estimates.changed(
                threads,
                (row, draw) -> {
                  RandomStream random =
                      new RandomStream(seed, RandomStream.Purpose.BENCHMARK, draw);
                  benchmarks.forEach(
                      benchmark -> benchmark.apply(row, benchmark.targets.draw(random)));
                  quantities.divideTotals(row);
                });
    List<String> notes = new ArrayList<>();
    for (int b = 0; b < benchmarks.size(); b++) {
      boolean isMet = reviewMisses(estimates, benchmarks.get(b), misses.get(b), warnings);
      notes.add(review(estimates, benchmarks.get(b), isMet, leastRespondents, warnings));
    }
    Set<Series> adjusted = new HashSet<>();
    Set<Estimates.TargetSource> withheld = new HashSet<>();
    for (Series series : quantities.published()) {
      for (Benchmark benchmark : benchmarks) {
        if (sums(quantities, series).anyMatch(benchmark::isOfSameSum)) {
          adjusted.add(series);
          benchmark
              .cellsWithFewRespondents(series.breakdown(), leastRespondents)
              .forEach(cell -> withheld.add(new Estimates.TargetSource(series, cell, -1)));
        }
      }
    }
    return new Benchmarked(estimates, exact, uncertain, adjusted, withheld, notes);
  }

  /** The series itself, or the two totals of a ratio. */
  private static Stream<Series> sums(Quantities quantities, Series series) {
    return series.indicator() instanceof Indicator.Ratio
        ? Stream.of(series.response(), quantities.denominator(series))
            .map(
                response ->
                    quantities
                        .find(Indicator.Sum.TOTAL, response, series.breakdown())
                        .orElseThrow())
        : Stream.of(series);
  }

  /**
   * At a threshold from the median the observed part changes with the draw, so only the draws tell
   * whether a target is within reach. Returns whether every draw meets every target.
   */
  private static boolean reviewMisses(
      Estimates estimates,
      Benchmark benchmark,
      AtomicIntegerArray misses,
      Consumer<String> warnings) {
    IntFunction<List<String>> missingOver =
        draws ->
            IntStream.range(0, misses.length())
                .filter(cell -> misses.get(cell) > draws)
                .mapToObj(
                    cell -> estimates.population.cellName(benchmark.aggregate.breakdown(), cell))
                .toList();
    List<String> often = missingOver.apply(estimates.draws() / DRAWS_FOR_A_MISS);
    if (!often.isEmpty()) {
      throw new InputException(
          "A benchmark of %s cannot reach its target in %s: at the threshold that the median gives, the values observed there rule it out. Correct the target, or benchmark within larger domains."
              .formatted(benchmark.quantity(), Spelling.list(often)));
    }
    List<String> ever = missingOver.apply(0);
    if (!ever.isEmpty()) {
      warnings.accept(
          "In a few draws the observed values rule out the target of %s in %s. Those draws come as near to it as they can."
              .formatted(benchmark.quantity(), Spelling.list(ever)));
    }
    return ever.isEmpty();
  }

  /** Warns of large adjustments, and returns what the benchmark does. */
  private static String review(
      Estimates estimates,
      Benchmark benchmark,
      boolean isMet,
      int leastRespondents,
      Consumer<String> warnings) {
    Series aggregate = benchmark.aggregate;
    double[] sizes = estimates.sizes[aggregate.breakdown()];
    int[] cells = IntStream.range(0, sizes.length).filter(cell -> sizes[cell] > 0).toArray();
    double limit = Normal.quantile(1 - FALSE_ALARM / 2 / cells.length);
    List<String> large = new ArrayList<>();
    for (int cell : cells) {
      double[] draws = estimates.draws(new Estimates.TargetSource(aggregate, cell, -1));
      double mean = Moments.mean(draws);
      double target = benchmark.targets.values()[cell];
      // Two estimates from one sample differ by less than the larger of their errors.
      double sd = Math.max(Moments.sd(draws), benchmark.targets.standardError(cell));
      double gap = Math.abs(target - mean);
      if (benchmark.binds(cell)
          && Moments.sd(draws) > 0
          && gap > sd * (gap > LARGE * Math.abs(mean) ? 1 : limit)) {
        String name = estimates.population.cellName(aggregate.breakdown(), cell);
        large.add(
            benchmark.targets.respondents(cell) < leastRespondents
                ? name
                : "%s from %s to %s (%s sds)"
                    .formatted(
                        name,
                        Numbers.significant(mean, 4),
                        Numbers.significant(target, 4),
                        Numbers.significant(gap / sd, 2)));
      }
    }
    if (!large.isEmpty()) {
      warnings.accept(
          "The benchmark makes a large adjustment to %s: %s. Either the model is wrong, which scaling does not mend in the domains, or the target is imprecise or of another quantity. See the checks, and whether the target is a mean or a total."
              .formatted(
                  benchmark.quantity(),
                  String.join("; ", large.subList(0, Math.min(5, large.size())))
                      + (large.size() > 5 ? "; and %d more".formatted(large.size() - 5) : "")));
    }
    return "Benchmark: %s by %s %s %s%s, %s. Other statistics are not adjusted."
        .formatted(
            benchmark.quantity(),
            benchmark.by(benchmark.adjusted),
            isMet ? "adds up to" : "does not always reach",
            benchmark.targets.source(),
            aggregate.breakdown() == 0 ? "" : " in each " + benchmark.by(aggregate),
            benchmark.targets.areExact()
                ? "which the intervals take as exact"
                : "whose error the intervals include");
  }
}
