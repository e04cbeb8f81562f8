package dev.canvass.output.report;

import dev.canvass.spec.CvLimit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The classes of a map. A value at a break belongs to the class above it. The colours are Cynthia
 * Brewer's, and their order shows in lightness too, and so to colour-blind readers.
 *
 * @param colours one more than there are breaks
 * @param labels one for each colour
 */
record ColourScale(double[] breaks, List<String> colours, List<String> labels) {
  static final int NO_VALUE = -1;

  private static final List<String> YELLOW_TO_BLUE =
      List.of("#ffffcc", "#c7e9b4", "#7fcdbb", "#41b6c4", "#2c7fb8", "#253494");
  private static final List<String> PINK_TO_PURPLE =
      List.of("#feebe2", "#fbb4b9", "#f768a1", "#c51b8a", "#7a0177");
  private static final List<String> PURPLE_TO_ORANGE =
      List.of("#542788", "#998ec3", "#d8daeb", "#fee0b6", "#f1a340", "#b35806");
  private static final String NEUTRAL = "#f7f7f7";

  private static final double[] ROUND_CVS = {0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5};

  /** Its outer classes are those whose 95% interval excludes no change. */
  static final ColourScale OF_RISE =
      of(
          new double[] {0.025, 0.2, 0.8, 0.975},
          List.of(
              PURPLE_TO_ORANGE.get(0),
              PURPLE_TO_ORANGE.get(1),
              NEUTRAL,
              PURPLE_TO_ORANGE.get(4),
              PURPLE_TO_ORANGE.get(5)),
          Double::toString);

  /** The same on every map, so that they can be compared. The last class starts at the limit. */
  static ColourScale ofCv(CvLimit limit) {
    List<BigDecimal> all =
        DoubleStream.concat(
                Arrays.stream(ROUND_CVS).filter(cv -> cv < limit.value()),
                DoubleStream.of(limit.value()))
            .mapToObj(BigDecimal::valueOf)
            .toList();
    int classes = Math.min(PINK_TO_PURPLE.size(), all.size() + 1);
    return of(
        all.subList(all.size() + 1 - classes, all.size()),
        PINK_TO_PURPLE.subList(PINK_TO_PURPLE.size() - classes, PINK_TO_PURPLE.size()),
        DisplayUnit.PERCENT);
  }

  /** Up to six classes of about equally many values, so that no outlier takes all the contrast. */
  static ColourScale ofLevels(double[] values, DisplayUnit unit) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    if (sorted.length == 0 || sorted[0] == sorted[sorted.length - 1]) {
      String label = sorted.length == 0 ? "" : Rounding.of(sorted[0], 0).in(unit).text(sorted[0]);
      return new ColourScale(new double[0], List.of(YELLOW_TO_BLUE.get(2)), List.of(label));
    }
    int classes = YELLOW_TO_BLUE.size();
    double[] distinct = Arrays.stream(sorted).distinct().toArray();
    // The least value cannot start a second class, however many areas share it.
    double[] starts =
        IntStream.range(1, classes)
            .mapToDouble(k -> Math.max(distinct[1], sorted[k * sorted.length / classes]))
            .distinct()
            .toArray();
    List<BigDecimal> rounded = new ArrayList<>();
    for (int k = 0; k < starts.length; k++) {
      double below = k == 0 ? sorted[0] : starts[k - 1];
      double above = k + 1 < starts.length ? starts[k + 1] : Double.POSITIVE_INFINITY;
      double room = Math.min(starts[k] - below, above - starts[k]);
      rounded.add(
          BigDecimal.valueOf(starts[k]).setScale(-Rounding.exponent(room / 2), RoundingMode.FLOOR));
    }
    List<String> colours =
        IntStream.rangeClosed(0, starts.length)
            .mapToObj(k -> YELLOW_TO_BLUE.get(k * (classes - 1) / starts.length))
            .toList();
    return of(rounded, colours, unit);
  }

  /** Three equal classes each way from no change. The outer ones are open. */
  static ColourScale ofChanges(double[] values, DisplayUnit unit) {
    double[] sizes =
        Arrays.stream(values)
            .map(Math::abs)
            .filter(v -> v > 0 && Double.isFinite(v))
            .sorted()
            .toArray();
    if (sizes.length == 0) {
      return new ColourScale(new double[0], List.of(NEUTRAL), List.of("0"));
    }
    BigDecimal step =
        BigDecimal.valueOf(sizes[9 * sizes.length / 10] / 2.5).round(new MathContext(1));
    return of(
        IntStream.rangeClosed(-2, 2).mapToObj(k -> step.multiply(BigDecimal.valueOf(k))).toList(),
        PURPLE_TO_ORANGE,
        unit);
  }

  /** The place of a value's colour, or {@link #NO_VALUE}. */
  int classOf(double value) {
    return Double.isFinite(value)
        ? (int) DoubleStream.of(breaks).filter(start -> value >= start).count()
        : NO_VALUE;
  }

  /** The labels show every digit of the breaks, so that the legend is exact. */
  private static ColourScale of(List<BigDecimal> breaks, List<String> colours, DisplayUnit unit) {
    int decimals = breaks.stream().mapToInt(b -> b.stripTrailingZeros().scale()).max().orElse(0);
    return of(
        breaks.stream().mapToDouble(BigDecimal::doubleValue).toArray(),
        colours,
        new Rounding(Math.max(0, decimals)).in(unit)::text);
  }

  private static ColourScale of(
      double[] breaks, List<String> colours, DoubleFunction<String> text) {
    List<String> labels = new ArrayList<>(List.of("under " + text.apply(breaks[0])));
    for (int k = 1; k < breaks.length; k++) {
      labels.add(text.apply(breaks[k - 1]) + " to " + text.apply(breaks[k]));
    }
    labels.add(text.apply(breaks[breaks.length - 1]) + " or more");
    return new ColourScale(breaks, colours, labels);
  }
}
