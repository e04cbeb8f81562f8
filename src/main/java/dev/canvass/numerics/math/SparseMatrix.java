package dev.canvass.numerics.math;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A symmetric matrix as its entries on both sides of the diagonal. Entries at one place add up. */
public record SparseMatrix(int size, int[] row, int[] column, double[] value) {
  public static SparseMatrix diagonal(double[] values) {
    int[] places = IntStream.range(0, values.length).toArray();
    return new SparseMatrix(values.length, places, places, values);
  }

  /** Makes a matrix from its entries on one side of the diagonal. */
  public static SparseMatrix offDiagonal(int size, int[] from, int[] to, double[] values) {
    return new SparseMatrix(size, from, to, values)
        .plus(1, new SparseMatrix(size, to, from, values));
  }

  public SparseMatrix plus(double factor, SparseMatrix other) {
    return new SparseMatrix(
        size,
        IntStream.concat(Arrays.stream(row), Arrays.stream(other.row)).toArray(),
        IntStream.concat(Arrays.stream(column), Arrays.stream(other.column)).toArray(),
        DoubleStream.concat(
                Arrays.stream(value), Arrays.stream(other.value).map(entry -> factor * entry))
            .toArray());
  }

  /** y += factor A x. */
  public void addProduct(double[] y, double factor, double[] x) {
    for (int entry = 0; entry < value.length; entry++) {
      y[row[entry]] += factor * value[entry] * x[column[entry]];
    }
  }
}
