package dev.canvass.survey;

import dev.canvass.math.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sample as numbers. A row is one unit on one occasion, with at least one response.
 *
 * @param cluster each row's place in {@code clusters}
 * @param occasion each row's occasion
 * @param units each unit's rows: one, or in a panel several in the order of their occasions
 * @param x the fixed terms, {@code [term][row]}
 * @param z the random terms, {@code [term][row]}
 * @param y the responses on their original scale, {@code [response][row]}; NaN where missing
 */
public record Sample(
    Layout layout,
    List<ResponseScale> scales,
    List<String> clusters,
    int[] cluster,
    int[] occasion,
    int[][] units,
    double[][] x,
    double[][] z,
    double[][] y) {
  public int rows() {
    return cluster.length;
  }

  public boolean isObserved(int response, int row) {
    return !Double.isNaN(y[response][row]);
  }

  /** See {@link ResponseScale#censoring}. It is 0 for a missing value. */
  public int censoring(int response, int row) {
    return scales.get(response).censoring(y[response][row]);
  }

  /** g(y), which for a censored value is the bound of its latent value. */
  public double transformed(int response, int row) {
    return scales.get(response).toLatent(y[response][row]);
  }

  /** The rows on which a slot is observed. */
  public int[] rowsOf(int slot) {
    int response = layout.responseOf(slot);
    int when = layout.occasionOf(slot);
    return IntStream.range(0, rows())
        .filter(row -> occasion[row] == when && isObserved(response, row))
        .toArray();
  }

  /** A column's values on some rows. */
  public static double[] pick(double[] column, int[] rows) {
    double[] picked = new double[rows.length];
    Vectors.gather(picked, column, rows);
    return picked;
  }
}
