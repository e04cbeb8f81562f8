package dev.canvass.model.added;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/**
 * A standardised sum of some columns of the written design, which stays within the range that it
 * has in the sample.
 */
public record Index(
    String name, int[] columns, double[] weights, double centre, double least, double greatest) {
  /** A sum that varies by less than this share of its size is a constant. */
  private static final double ROUNDING = 1e-6;

  /**
   * The index of a weighted sum, with a mean of 0 and an sd of 1 in a design, and at most some sds.
   */
  public static Index of(String name, int[] columns, double[] weights, double[][] x, double reach) {
    double[] sum = sum(columns, weights, x);
    double size = Math.max(Vectors.max(sum, 0, sum.length), -Vectors.min(sum, 0, sum.length));
    double sd = Moments.sd(sum) > ROUNDING * size ? Moments.sd(sum) : Double.POSITIVE_INFINITY;
    double centre = Moments.mean(sum) / sd;
    return new Index(
        name,
        columns,
        Arrays.stream(weights).map(weight -> weight / sd).toArray(),
        centre,
        Math.max(-reach, Vectors.min(sum, 0, sum.length) / sd - centre),
        Math.min(reach, Vectors.max(sum, 0, sum.length) / sd - centre));
  }

  public static Index ofColumn(String name, int column, double[][] x, double reach) {
    return of(name, new int[] {column}, new double[] {1}, x, reach);
  }

  /**
   * The index that stops at two of its values. It is standardised and limited as {@link #of} does.
   */
  public Index between(String partName, double from, double to, double[][] x, double reach) {
    double[] part = new Index(name, columns, weights, centre, from, to).in(x);
    double mean = Moments.mean(part);
    double sd = Moments.sd(part);
    return new Index(
        partName,
        columns,
        Arrays.stream(weights).map(weight -> weight / sd).toArray(),
        (centre + mean) / sd,
        Math.max(-reach, (from - mean) / sd),
        Math.min(reach, (to - mean) / sd));
  }

  /** Whether the sum was more than a constant. */
  public boolean varies() {
    return least < greatest;
  }

  /** Its value in each row of a design. */
  public double[] in(double[][] x) {
    double[] sum = sum(columns, weights, x);
    Arrays.setAll(sum, row -> Math.min(Math.max(sum[row] - centre, least), greatest));
    return sum;
  }

  /**
   * The same, but beyond its range it goes on as the log of the distance, where {@link #in} stops.
   */
  public double[] continuedIn(double[][] x) {
    double[] sum = sum(columns, weights, x);
    double[] within = in(x);
    Arrays.setAll(sum, row -> sum[row] - centre - within[row]);
    Arrays.setAll(
        within, row -> within[row] + Math.copySign(Math.log1p(Math.abs(sum[row])), sum[row]));
    return within;
  }

  private static double[] sum(int[] columns, double[] weights, double[][] x) {
    double[] sum = new double[x[0].length];
    for (int c = 0; c < columns.length; c++) {
      Vectors.addScaled(sum, weights[c], x[columns[c]], sum.length);
    }
    return sum;
  }
}
