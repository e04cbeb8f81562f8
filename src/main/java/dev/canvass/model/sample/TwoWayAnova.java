package dev.canvass.model.sample;

import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/** The analysis of variance of two crossed factors, whose cells may be unequal or empty. */
final class TwoWayAnova {
  private static final int MOST_ROUNDS = 200;

  /** A sum of squares and its degrees of freedom. */
  private record SumOfSquares(double squares, int degrees) {
    SumOfSquares less(SumOfSquares other) {
      return new SumOfSquares(squares - other.squares, degrees - other.degrees);
    }

    /** Returns the p-value of the F test, or NaN if there is no such test. */
    double probabilityAgainst(SumOfSquares error) {
      return degrees < 1 || error.degrees < 1 || !(error.squares > 0)
          ? Double.NaN
          : RegularizedBeta.value(
              error.squares / (error.squares + Math.max(squares, 0)),
              error.degrees / 2.0,
              degrees / 2.0);
    }
  }

  private final double[] sizes;
  private final SumOfSquares within;
  private final SumOfSquares interaction;
  private final SumOfSquares second;

  /**
   * Fits by sweeping out each factor's means in turn.
   *
   * @param cell the cell of each value
   * @param first each cell's level of the first factor
   */
  TwoWayAnova(double[] values, int[] cell, int[] first, int[] second) {
    sizes = new double[first.length];
    double[] means = new double[first.length];
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      double gap = values[i] - means[cell[i]];
      means[cell[i]] += gap / ++sizes[cell[i]];
      squares += gap * (values[i] - means[cell[i]]);
    }
    int[] filled = IntStream.range(0, sizes.length).filter(c -> sizes[c] > 0).toArray();
    int firstLevels = distinct(first, filled);
    SumOfSquares afterFirst = new SumOfSquares(sweep(means, first), filled.length - firstLevels);
    double left = afterFirst.squares;
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_ROUNDS && left < before * (1 - 1e-5); round++) {
      before = left;
      sweep(means, second);
      left = sweep(means, first);
    }
    // Factors that fall into unconnected parts have more degrees left than this.
    this.interaction = new SumOfSquares(left, afterFirst.degrees - distinct(second, filled) + 1);
    this.second = afterFirst.less(interaction);
    this.within = new SumOfSquares(squares, values.length - filled.length);
  }

  /** The p-value of the interaction, against the variation within cells. */
  double interactionProbability() {
    return interaction.probabilityAgainst(within);
  }

  /** The p-value of the second factor after the first, against the interaction. */
  double secondFactorProbability() {
    return second.probabilityAgainst(interaction);
  }

  /**
   * Takes a factor's weighted means from the cells' values, and returns the squares that are left.
   */
  private double sweep(double[] values, int[] level) {
    double[] sums = new double[values.length];
    double[] weights = new double[values.length];
    for (int c = 0; c < values.length; c++) {
      sums[level[c]] += sizes[c] * values[c];
      weights[level[c]] += sizes[c];
    }
    double squares = 0;
    for (int c = 0; c < values.length; c++) {
      values[c] -= sizes[c] > 0 ? sums[level[c]] / weights[level[c]] : 0;
      squares += sizes[c] * values[c] * values[c];
    }
    return squares;
  }

  private static int distinct(int[] level, int[] cells) {
    return (int) Arrays.stream(Vectors.pick(level, cells)).distinct().count();
  }
}
