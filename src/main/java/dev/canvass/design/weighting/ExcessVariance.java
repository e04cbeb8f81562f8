package dev.canvass.design.weighting;

import dev.canvass.numerics.math.SymmetricEigen;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** The positive part of D - P, for two covariance matrices. */
final class ExcessVariance {
  /** An eigenvalue of a correlation matrix below this is rounding. */
  private static final double NEGLIGIBLE = 1e-12;

  private ExcessVariance() {}

  /**
   * Vectors whose sum with standard normal weights has that covariance. It is taken in coordinates
   * where D + P is the identity, so that the components' units do not matter.
   */
  static double[][] directions(double[][] d, double[][] p) {
    int n = d.length;
    double[] sds = sds(d, p);
    SymmetricEigen sum =
        SymmetricEigen.of(matrix(n, n, (a, b) -> (d[a][b] + p[a][b]) / (sds[a] * sds[b])));
    double[][] whitening =
        sum.scaledVectors(value -> value > NEGLIGIBLE ? 1 / Math.sqrt(value) : 0);
    double[][] colouring = sum.scaledVectors(value -> value > NEGLIGIBLE ? Math.sqrt(value) : 0);
    int rank = whitening.length;
    if (rank == 0) {
      return whitening;
    }
    double[][] difference = matrix(n, n, (a, b) -> (d[a][b] - p[a][b]) / (sds[a] * sds[b]));
    double[][] half = matrix(rank, n, (k, a) -> Vectors.dot(whitening[k], difference[a], n));
    double[][] parts =
        SymmetricEigen.of(matrix(rank, rank, (k, l) -> Vectors.dot(half[k], whitening[l], n)))
            .scaledVectors(value -> Math.sqrt(Math.max(value, 0)));
    return matrix(
        parts.length,
        n,
        (part, a) ->
            sds[a]
                * IntStream.range(0, rank)
                    .mapToDouble(k -> parts[part][k] * colouring[k][a])
                    .sum());
  }

  /**
   * Returns the rows of the symmetric root of the same covariance. That root is unique, whereas
   * rounding can flip the sign of one of the {@link #directions}, and so change every draw.
   */
  static double[][] symmetricDirections(double[][] d, double[][] p) {
    int n = d.length;
    double[] sds = sds(d, p);
    double[][] any = directions(d, p);
    double[][] halfRoot =
        SymmetricEigen.of(matrix(n, n, (a, b) -> sumOfProducts(any, a, b) / (sds[a] * sds[b])))
            .scaledVectors(value -> value > NEGLIGIBLE ? Math.pow(value, 0.25) : 0);
    return matrix(n, n, (b, a) -> sds[a] * sumOfProducts(halfRoot, a, b));
  }

  private static double[] sds(double[][] d, double[][] p) {
    return IntStream.range(0, d.length)
        .mapToDouble(c -> Math.sqrt(d[c][c] + p[c][c]))
        .map(sd -> sd > 0 ? sd : 1)
        .toArray();
  }

  private static double sumOfProducts(double[][] vectors, int a, int b) {
    return Arrays.stream(vectors).mapToDouble(vector -> vector[a] * vector[b]).sum();
  }

  private static double[][] matrix(
      int rows, int columns, ToDoubleBiFunction<Integer, Integer> element) {
    return IntStream.range(0, rows)
        .mapToObj(
            a ->
                IntStream.range(0, columns).mapToDouble(b -> element.applyAsDouble(a, b)).toArray())
        .toArray(double[][]::new);
  }
}
