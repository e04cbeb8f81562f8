package dev.canvass.model.term;

import dev.canvass.numerics.math.SparseMatrix;
import dev.canvass.numerics.math.SparseNormal;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * Besag's prior, exp(-s sum over links of (u_i - u_j)^2 / gap / 2). Each connected component sums
 * to zero, and has the s that makes the geometric mean of its variances 1 (Sørbye and Rue 2014). A
 * level without links is standard normal.
 */
final class IntrinsicAutoregression {
  /**
   * Added to K at one level of each component, so that it can be factorised where the component has
   * no data. It changes the variances by about this share.
   */
  private static final double RIDGE = 1e-7;

  /**
   * Conditioning on a sum costs a solve with the whole factor. So among more components than this,
   * the small ones are held by a term of K, which is dense within each.
   */
  private static final int FEW = 10;

  private static final int SMALL = 150;

  /** The precision of such a sum, over Delta's. */
  private static final double FIRMNESS = 1e6;

  private IntrinsicAutoregression() {}

  static Structure of(Structure.Dependence kind, Links links) {
    int[][] components = links.components();
    double[] weights = Arrays.stream(links.gap()).mapToDouble(gap -> 1.0 / gap).toArray();
    double[] scales = scales(links, weights, components);
    Arrays.setAll(weights, link -> weights[link] * scales[links.from()[link]]);
    int[][] zeroSums =
        Arrays.stream(components).filter(levels -> levels.length > 1).toArray(int[][]::new);
    Predicate<int[]> heldByK = levels -> zeroSums.length > FEW && levels.length <= SMALL;
    return new Structure(
        kind,
        List.of(
            new Structure.Part(
                pinnedLaplacian(links, weights, components, RIDGE), Structure.Part.Role.FIXED, 0),
            new Structure.Part(
                squaredSums(links.levels(), Arrays.stream(zeroSums).filter(heldByK).toList()),
                Structure.Part.Role.ZERO_SUM,
                0)),
        zeroSums,
        Arrays.stream(zeroSums).filter(heldByK.negate()).toArray(int[][]::new));
  }

  /**
   * Each level's s. With one level of its component pinned, v has a covariance S, and u = v - mean
   * v has the variances S_ii - 2 (S 1)_i / n + 1'S 1 / n^2.
   */
  private static double[] scales(Links links, double[] weights, int[][] components) {
    SparseNormal pinned = new SparseNormal(pinnedLaplacian(links, weights, components, 1));
    double[] variances = pinned.variances();
    double[] sums = pinned.covariances(Vectors.ones(links.levels()));
    double[] scales = new double[links.levels()];
    for (int[] levels : components) {
      double n = levels.length;
      double total = Vectors.sum(Vectors.pick(sums, levels), 0, levels.length);
      double scale =
          n == 1
              ? 1
              : Math.exp(
                  Arrays.stream(levels)
                          .mapToDouble(
                              i -> Math.log(variances[i] - 2 * sums[i] / n + total / (n * n)))
                          .sum()
                      / n);
      Arrays.stream(levels).forEach(level -> scales[level] = scale);
    }
    return scales;
  }

  /** The pin is added at the first level of each component, and 1 at a level without links. */
  private static SparseMatrix pinnedLaplacian(
      Links links, double[] weights, int[][] components, double pin) {
    double[] degrees = links.degrees(weights);
    for (int[] levels : components) {
      degrees[levels[0]] += levels.length == 1 ? 1 : pin;
    }
    return SparseMatrix.diagonal(degrees).plus(-1, links.adjacency(weights));
  }

  private static SparseMatrix squaredSums(int size, List<int[]> sets) {
    int[] rows =
        sets.stream()
            .flatMapToInt(
                set -> Arrays.stream(set).flatMap(row -> Arrays.stream(set).map(column -> row)))
            .toArray();
    int[] columns =
        sets.stream()
            .flatMapToInt(set -> Arrays.stream(set).flatMap(row -> Arrays.stream(set)))
            .toArray();
    return new SparseMatrix(
        size, rows, columns, Arrays.stream(rows).mapToDouble(row -> FIRMNESS).toArray());
  }
}
