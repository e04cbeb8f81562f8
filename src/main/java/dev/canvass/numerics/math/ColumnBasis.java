package dev.canvass.numerics.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A change of basis that makes a design's columns orthogonal, each with mean square 1. Arithmetic
 * on the new columns does not depend on the units or origins of the old. Designs are {@code
 * [column][row]}.
 */
public final class ColumnBasis {
  private static final double ALIASED = 1e-9;
  private static final double OFF_THE_SPAN = 1e-6;

  /** A column that is a combination of earlier ones: the weights give 0 on every row. */
  private record Alias(int column, double[] weights, double rootMeanSquare) {}

  private final int columns;
  private final List<double[]> weights = new ArrayList<>();
  private final List<Alias> aliases = new ArrayList<>();
  private double logDeterminant;

  public ColumnBasis(double[][] design) {
    columns = design.length;
    Orthogonaliser qr = new Orthogonaliser(ALIASED);
    for (int c = 0; c < columns; c++) {
      int rows = design[c].length;
      boolean independent = qr.add(design[c]);
      double[] coordinates = qr.coordinates(design[c]);
      double[] rest = new double[columns];
      rest[c] = 1;
      for (int j = 0; j < weights.size(); j++) {
        Vectors.addScaled(rest, -coordinates[j] / Math.sqrt(rows), weights.get(j), columns);
      }
      if (independent) {
        double size = coordinates[weights.size()] / Math.sqrt(rows);
        weights.add(Arrays.stream(rest).map(weight -> weight / size).toArray());
        logDeterminant += Math.log(size);
      } else {
        aliases.add(new Alias(c, rest, Math.sqrt(Vectors.dot(design[c], design[c], rows) / rows)));
      }
    }
  }

  public int rank() {
    return weights.size();
  }

  /** The columns that are combinations of earlier ones. */
  public List<Integer> aliased() {
    return aliases.stream().map(Alias::column).toList();
  }

  /** T, where new column j is the sum of T[j][k] times old column k. */
  public double[][] weights() {
    return weights.stream().map(double[]::clone).toArray(double[][]::new);
  }

  /** -log |T|, where no column is aliased. */
  public double logDeterminant() {
    return logDeterminant;
  }

  /** The new columns on any rows. */
  public double[][] apply(double[][] design) {
    return weights.stream().map(each -> combine(each, design)).toArray(double[][]::new);
  }

  /** Whether a row is a combination of the design's rows, so that a regression can predict it. */
  public boolean spans(double[][] design, int row) {
    for (Alias alias : aliases) {
      double rest = 0;
      for (int c = 0; c <= alias.column(); c++) {
        rest += alias.weights()[c] * design[c][row];
      }
      double size = alias.rootMeanSquare() + Math.abs(design[alias.column()][row]);
      if (Math.abs(rest) > OFF_THE_SPAN * size) {
        return false;
      }
    }
    return true;
  }

  /** The weighted sum of at least one column. */
  public static double[] combine(double[] weights, double[][] design) {
    double[] sum = new double[design[0].length];
    for (int c = 0; c < weights.length; c++) {
      if (weights[c] != 0) {
        Vectors.addScaled(sum, weights[c], design[c], sum.length);
      }
    }
    return sum;
  }
}
