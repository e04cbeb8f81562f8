package dev.canvass.design;

import org.jspecify.annotations.Nullable;

/**
 * How an estimate moves with the design weights of some rows of one occasion. Other weights v give
 * it the change sum (v - w) value / sum v size. That is exact for a ratio of totals, and else of
 * the first order.
 *
 * @param values the derivative in each row's weight
 * @param sizes each row's part of the denominator, with sum w size = 1; empty if there is none
 * @param trials null if all the trials of a row have an equal part in its value
 */
public record Influence(
    int occasion, int[] rows, double[] values, double[] sizes, @Nullable Trials trials) {
  /**
   * How each row's value is shared among the trials of one response.
   *
   * @param spreads the root of the sum of their squared deviations from their mean, with the sign
   *     of a success's deviation
   */
  public record Trials(int response, double[] spreads) {
    /** That of values of which so many are 1, and the rest 0. */
    public static double spread(double successes, double trials) {
      return trials > 0 ? Math.sqrt(successes * (trials - successes) / trials) : 0;
    }
  }

  public static Influence ofTotal(
      int occasion, int[] rows, double[] values, @Nullable Trials trials) {
    return new Influence(occasion, rows, values, new double[0], trials);
  }

  boolean isRatio() {
    return sizes.length > 0;
  }
}
