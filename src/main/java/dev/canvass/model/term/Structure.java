package dev.canvass.model.term;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How a term's levels depend on each other: its effects have the precision K (x) Delta^-1. This
 * lists K's nonzero entries, on both sides of the diagonal.
 *
 * @param rank K's, which is what the effects add to Delta's degrees of freedom
 */
public record Structure(int[] row, int[] column, double[] value, int rank) {
  /** K = I. */
  public static Structure independent(int levels) {
    int[] diagonal = IntStream.range(0, levels).toArray();
    double[] ones = new double[levels];
    Arrays.fill(ones, 1);
    return new Structure(diagonal, diagonal, ones, levels);
  }

  public boolean isIndependent() {
    return Arrays.equals(row, column) && Arrays.stream(value).allMatch(entry -> entry == 1);
  }

  /** Writes K u. */
  public void multiply(double[] u, double[] product) {
    Arrays.fill(product, 0);
    for (int entry = 0; entry < value.length; entry++) {
      product[row[entry]] += value[entry] * u[column[entry]];
    }
  }
}
