package dev.canvass.survey;

import dev.canvass.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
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

  /** This sample less some whole units, and less any cluster that they leave empty. */
  public Sample without(BitSet left) {
    int[] rows = IntStream.range(0, rows()).filter(row -> !left.get(row)).toArray();
    int[] kept = Arrays.stream(rows).map(row -> cluster[row]).distinct().sorted().toArray();
    UnaryOperator<double[][]> picked =
        columns ->
            Arrays.stream(columns).map(column -> pick(column, rows)).toArray(double[][]::new);
    return new Sample(
        layout,
        scales,
        Arrays.stream(kept).mapToObj(clusters::get).toList(),
        Arrays.stream(rows).map(row -> Arrays.binarySearch(kept, cluster[row])).toArray(),
        Arrays.stream(rows).map(row -> occasion[row]).toArray(),
        Arrays.stream(units)
            .filter(unit -> !left.get(unit[0]))
            .map(unit -> Arrays.stream(unit).map(row -> Arrays.binarySearch(rows, row)).toArray())
            .toArray(int[][]::new),
        picked.apply(x),
        picked.apply(z),
        picked.apply(y));
  }

  /** A column's values on some rows. */
  public static double[] pick(double[] column, int[] rows) {
    double[] picked = new double[rows.length];
    Vectors.gather(picked, column, rows);
    return picked;
  }
}
