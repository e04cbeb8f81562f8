package dev.canvass.data.table.time;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * The time from each occasion to the next, under one reading of their labels.
 *
 * @param unit what the labels are read as, such as "months"
 */
record Gaps(String unit, long[] lengths) {
  static Gaps between(String unit, long[] times) {
    return new Gaps(
        unit, IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]).toArray());
  }

  /** A series is the same backwards, so either direction will do. */
  boolean runOneWay() {
    return Arrays.stream(lengths).allMatch(gap -> gap > 0)
        || Arrays.stream(lengths).allMatch(gap -> gap < 0);
  }

  /** The gaps in the longest step that divides them all. They must {@link #runOneWay}. */
  long[] steps() {
    long step = Arrays.stream(lengths).reduce(0, ArithmeticUtils::gcd);
    return Arrays.stream(lengths).map(gap -> Math.abs(gap) / step).toArray();
  }

  /** Whether the shortest gap has more than so many steps. */
  boolean areFinerThan(int steps) {
    return runOneWay() && Arrays.stream(steps()).min().orElseThrow() > steps;
  }

  /** The gaps rounded to whole multiples of a length. */
  Gaps roundedTo(double step) {
    return new Gaps(unit, Arrays.stream(lengths).map(gap -> Math.round(gap / step)).toArray());
  }

  long shortest() {
    return Arrays.stream(lengths).map(Math::abs).min().orElseThrow();
  }
}
