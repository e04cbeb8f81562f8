package dev.canvass.sampler.marginal;

import dev.canvass.model.Layout;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sufficient statistics of a model with intercepts alone: the scatter within clusters, and the
 * clusters' means summed over each group, whose clusters have the same size on each occasion. The
 * groups are the last index of each array.
 */
public final class ClusterMeans {
  /** Each outcome's mean, from which all values are measured. */
  final double[] origin;

  /** Each occasion's scatter within clusters, and its degrees of freedom. */
  final double[][] within;

  final int[] degrees;

  /** How many each group has. */
  final double[] clusters;

  /** {@code [occasion][group]}: 1 / size, or 0 where the group is not sampled. */
  final double[][] shares;

  /** {@code [outcome][group]}: the sum of the clusters' means. */
  final double[][] sums;

  /** {@code [outcome][outcome][group]}: the sum of their products. */
  final double[][][] products;

  /** Whether these statistics are sufficient for a sample. */
  public static boolean suffice(Sample sample) {
    Layout layout = sample.layout();
    List<String> intercept = List.of(Layout.INTERCEPT);
    return sample.isGaussian()
        && !layout.areaLevel()
        && !layout.panel()
        && layout.perOccasion()
        && !sample.spread().varies()
        && layout.terms().size() == 1
        && !layout.isStructured()
        && layout.fixedColumns().equals(intercept)
        && layout.terms().get(0).columns().equals(intercept)
        && sample.scales().stream().noneMatch(ResponseScale::learnsLambda)
        && allExact(sample);
  }

  private static boolean allExact(Sample sample) {
    for (int r = 0; r < sample.y().length; r++) {
      for (int row = 0; row < sample.rows(); row++) {
        if (!sample.isObserved(r, row) || sample.isLatent(r, row)) {
          return false;
        }
      }
    }
    return true;
  }

  public ClusterMeans(Sample sample) {
    Layout layout = sample.layout();
    int p = sample.y().length;
    int q = layout.occasions().size();
    int d = layout.outcomes();
    int[] cluster = sample.cluster();
    int[][] sizes = new int[q][sample.clusters().size()];
    double[][] means = new double[sample.clusters().size()][d];
    origin = new double[d];
    within = new double[q][p * p];
    degrees = new int[q];
    int[] rows = new int[q];
    double[] gap = new double[p];
    for (int row = 0; row < sample.rows(); row++) {
      int j = sample.occasion()[row];
      double[] mean = means[cluster[row]];
      int n = ++sizes[j][cluster[row]];
      rows[j]++;
      // Welford's updates of the means and the scatter.
      for (int r = 0; r < p; r++) {
        double value = sample.netOfOffset(r, row);
        origin[j * p + r] += (value - origin[j * p + r]) / rows[j];
        gap[r] = value - mean[j * p + r];
        mean[j * p + r] += gap[r] / n;
      }
      for (int i = 0; i < p * p; i++) {
        within[j][i] += (n - 1.0) / n * gap[i / p] * gap[i % p];
      }
      degrees[j] += n > 1 ? 1 : 0;
    }
    int[] group = new int[means.length];
    int groups = number(sizes, group);
    clusters = new double[groups];
    shares = new double[q][groups];
    sums = new double[d][groups];
    products = symmetric(d, groups);
    for (int k = 0; k < means.length; k++) {
      clusters[group[k]]++;
      for (int a = 0; a < d; a++) {
        int size = sizes[a / p][k];
        shares[a / p][group[k]] = size == 0 ? 0 : 1.0 / size;
        means[k][a] -= size == 0 ? 0 : origin[a];
        sums[a][group[k]] += means[k][a];
        for (int b = 0; b <= a; b++) {
          products[a][b][group[k]] += means[k][a] * means[k][b];
        }
      }
    }
  }

  /** Whether each outcome varies within clusters, without which Sigma and Delta lie on a ridge. */
  public boolean varyWithin() {
    return IntStream.range(0, origin.length).allMatch(a -> varianceWithin(a) > 0);
  }

  double varianceWithin(int outcome) {
    int p = origin.length / degrees.length;
    return within[outcome / p][outcome % p * (p + 1)] / degrees[outcome / p];
  }

  /** How many clusters have an outcome. */
  double sampled(int outcome) {
    double[] share = sharesOf(outcome);
    double count = 0;
    for (int g = 0; g < share.length; g++) {
      count += share[g] > 0 ? clusters[g] : 0;
    }
    return count;
  }

  /** The variance that the units' residuals give to a cluster's mean, on average. */
  double noise(int outcome) {
    return varianceWithin(outcome)
        * Vectors.dot(clusters, sharesOf(outcome), clusters.length)
        / sampled(outcome);
  }

  /** About the origin, and no less than the noise. */
  double varianceOfMeans(int outcome) {
    return Math.max(
        noise(outcome),
        Vectors.sum(products[outcome][outcome], 0, clusters.length) / sampled(outcome));
  }

  private double[] sharesOf(int outcome) {
    return shares[outcome / (origin.length / shares.length)];
  }

  /** A symmetric matrix for each group, whose two triangles share their arrays. */
  static double[][][] symmetric(int order, int groups) {
    double[][][] matrices = new double[order][order][];
    for (int a = 0; a < order; a++) {
      for (int b = 0; b <= a; b++) {
        matrices[a][b] = new double[groups];
        matrices[b][a] = matrices[a][b];
      }
    }
    return matrices;
  }

  /** Writes each cluster's group, and returns how many there are. */
  private static int number(int[][] sizes, int[] group) {
    int[] order = Ordering.by(sizes);
    for (int i = 1; i < order.length; i++) {
      boolean differs = false;
      for (int[] size : sizes) {
        differs |= size[order[i]] != size[order[i - 1]];
      }
      group[order[i]] = group[order[i - 1]] + (differs ? 1 : 0);
    }
    return group[order[order.length - 1]] + 1;
  }
}
