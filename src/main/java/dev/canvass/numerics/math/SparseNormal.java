package dev.canvass.numerics.math;

import java.util.Arrays;

/**
 * A normal distribution about 0 with a sparse precision matrix. One thread at a time may use it.
 */
public final class SparseNormal {
  private final int[] order;
  private final int[] place;
  private final SparseCholesky cholesky;

  public SparseNormal(SparseMatrix precision) {
    int size = precision.size();
    this.order = MinimumDegree.order(size, precision.row(), precision.column());
    this.place = Ordering.by(order);
    long[] keys = new long[precision.value().length];
    Arrays.setAll(
        keys,
        i -> SparsePattern.key(size, place[precision.row()[i]], place[precision.column()[i]]));
    long[] distinct = Arrays.stream(keys).sorted().distinct().toArray();
    double[] entries = new double[distinct.length];
    for (int i = 0; i < keys.length; i++) {
      entries[Arrays.binarySearch(distinct, keys[i])] +=
          precision.row()[i] <= precision.column()[i] ? precision.value()[i] : 0;
    }
    this.cholesky = new SparseCholesky(new SparsePattern(size, distinct));
    if (!cholesky.factorise(entries)) {
      throw new IllegalArgumentException("A precision matrix must be positive definite.");
    }
  }

  public double[] variances() {
    return Vectors.pick(cholesky.inverseDiagonal(), place);
  }

  /** The covariance matrix times x. */
  public double[] covariances(double[] x) {
    double[] ordered = Vectors.pick(x, order);
    cholesky.solveLower(ordered);
    cholesky.solveLowerTransposed(ordered);
    return Vectors.pick(ordered, place);
  }

  /** The draw that standard normal noise makes. */
  public double[] draw(double[] noise) {
    double[] ordered = noise.clone();
    cholesky.solveLowerTransposed(ordered);
    return Vectors.pick(ordered, place);
  }
}
