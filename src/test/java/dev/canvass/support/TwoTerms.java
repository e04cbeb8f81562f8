package dev.canvass.support;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/** Normal data with an intercept for each level of two terms, a and b. */
public final class TwoTerms {
  private TwoTerms() {}

  /** Each level of a has so many of b, which restart from 0, and each of those so many units. */
  public static Columns nested(
      int outer, int inner, int units, double outerSd, double innerSd, double unitSd) {
    return of(
            outer * inner * units,
            row -> row / (inner * units),
            row -> row / units,
            outerSd,
            innerSd,
            unitSd)
        .with("b", row -> row / units % inner);
  }

  /** The levels of a take turns, and those of b are drawn at random. */
  public static Columns crossed(
      int first, int second, int rows, double firstSd, double secondSd, double unitSd) {
    int[] drawn = Simulation.random(2).ints(rows, 0, second).toArray();
    return of(
        rows,
        row -> row % first,
        row -> row < second ? row : drawn[row],
        firstSd,
        secondSd,
        unitSd);
  }

  private static Columns of(
      int rows, IntUnaryOperator a, IntUnaryOperator b, double aSd, double bSd, double unitSd) {
    RandomGenerator random = Simulation.random(1);
    double[] aEffects = DoubleStream.generate(random::nextGaussian).limit(rows).toArray();
    double[] bEffects = DoubleStream.generate(random::nextGaussian).limit(rows).toArray();
    List<List<Object>> values = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      double y =
          10
              + aSd * aEffects[a.applyAsInt(row)]
              + bSd * bEffects[b.applyAsInt(row)]
              + unitSd * random.nextGaussian();
      values.add(List.of(a.applyAsInt(row), b.applyAsInt(row), y));
    }
    return Columns.of(List.of("a", "b", "y"), values);
  }
}
