package dev.canvass.check;

import dev.canvass.model.response.RoundingSteps;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the steps that a response's values seem to have been rounded to. */
final class Steps {
  private static final int LEAST_HEAPS = 3;

  /** Heaps count if they lie on steps this many times as wide as those of all the values. */
  private static final int COARSER = 5;

  private Steps() {}

  /** Those of all the values, or coarser ones that most lie on. The values are sorted. */
  static RoundingSteps apparent(double[] sorted) {
    double[] gaps = gaps(Arrays.stream(sorted).distinct().toArray());
    if (gaps.length == 0) {
      return RoundingSteps.NONE;
    }
    double least = Arrays.stream(gaps).min().orElseThrow();
    RoundingSteps all =
        candidates(sorted, least)
            .filter(step -> Arrays.stream(sorted).allMatch(step::has))
            .findFirst()
            .orElse(RoundingSteps.NONE);
    Map<Double, Long> counts = tally(Arrays.stream(sorted));
    double[] heaps =
        counts.entrySet().stream()
            .filter(each -> each.getValue() > 2)
            .mapToDouble(Map.Entry::getKey)
            .toArray();
    if (heaps.length < LEAST_HEAPS) {
      return all;
    }
    // One heap, as of zeros, lies on steps of any width.
    double mode = commonest(counts);
    double[] others = Arrays.stream(sorted).filter(y -> y != mode).toArray();
    return candidates(heaps, commonest(tally(Arrays.stream(gaps(heaps)))))
        .filter(
            step ->
                step.width() >= COARSER * all.width()
                    && 2 * Arrays.stream(others).filter(step::has).count() >= others.length)
        .findFirst()
        .orElse(all);
  }

  /** A gap is a short decimal, or else perhaps one over a whole number. */
  private static Stream<RoundingSteps> candidates(double[] values, double gap) {
    boolean isShort = BigDecimal.valueOf(gap).stripTrailingZeros().precision() <= 3;
    return (isShort ? DoubleStream.of(gap) : DoubleStream.of(1 / Math.rint(1 / gap), gap))
        .filter(width -> Math.abs(width / gap - 1) < 1e-3)
        .mapToObj(width -> RoundingSteps.through(values, width));
  }

  /** To six digits, which drops the error of the subtraction. */
  private static double[] gaps(double[] distinct) {
    MathContext digits = new MathContext(6);
    double[] gaps =
        IntStream.range(1, distinct.length)
            .mapToDouble(i -> distinct[i] - distinct[i - 1])
            .toArray();
    Map<Double, Double> rounded = new HashMap<>();
    return Arrays.stream(gaps)
        .filter(gap -> gap > 0)
        .map(
            gap ->
                rounded.computeIfAbsent(gap, exact -> new BigDecimal(exact, digits).doubleValue()))
        .toArray();
  }

  private static Map<Double, Long> tally(DoubleStream values) {
    return values
        .boxed()
        .collect(Collectors.groupingBy(value -> value, TreeMap::new, Collectors.counting()));
  }

  private static double commonest(Map<Double, Long> counts) {
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
