package dev.canvass.survey;

import dev.canvass.math.Orthogonaliser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Makes a sweep's cost independent of the number of clusters.
 *
 * <p>Clusters with the same Z'Z have effects with the same conditional covariance, and a mean that
 * is linear in their Z'X and Z'Y. The sampler needs only sums of products of these over clusters,
 * and a rotation of the clusters changes no such sum. So a QR factorisation leaves a few clusters
 * with data and many with none, whose effects' cross-product is one Wishart draw. This is exact.
 */
final class ClusterPooling {
  private static final double ROUNDING = 1e-13;

  /**
   * A cluster or a stand-in.
   *
   * @param shape for each of its patterns, that pattern's number and then its Z'Z
   * @param data for each of its patterns, Z'X and then Z'Y
   * @param cluster the real cluster, or -1
   */
  private record Row(List<Double> shape, double[] data, int cluster) {}

  private final Pattern[] patterns;
  private final ClusterRows real;
  private final int effects;
  private final List<Row> informative = new ArrayList<>();
  private final List<Row> empty = new ArrayList<>();
  private final IntStream.Builder emptyClusters = IntStream.builder();

  private ClusterPooling(Pattern[] patterns, ClusterRows real, int effects) {
    this.patterns = patterns;
    this.real = real;
    this.effects = effects;
  }

  static ClusterRows pool(Pattern[] patterns, ClusterRows real, int effects) {
    return new ClusterPooling(patterns, real, effects).pooled();
  }

  private ClusterRows pooled() {
    boolean[] changes = new boolean[real.count()];
    for (Pattern pattern : patterns) {
      Arrays.stream(pattern.cluster).forEach(cluster -> changes[cluster] |= pattern.changes);
    }
    Map<List<Double>, List<Row>> groups = new LinkedHashMap<>();
    for (int cluster = 0; cluster < real.count(); cluster++) {
      Row row = read(cluster);
      if (changes[cluster]) {
        informative.add(row);
      } else {
        groups.computeIfAbsent(row.shape(), shape -> new ArrayList<>()).add(row);
      }
    }
    groups.values().forEach(this::add);
    if (empty.isEmpty()) {
      return real;
    }
    List<Row> rows = new ArrayList<>(informative);
    rows.addAll(empty);
    return new ClusterRows(
        rows.size(), informative.size(), emptyClusters.build().toArray(), write(rows));
  }

  private void add(List<Row> group) {
    int width = group.get(0).data().length;
    Orthogonaliser basis = new Orthogonaliser(ROUNDING);
    double[][] columns = new double[width][];
    for (int c = 0; c < width; c++) {
      int column = c;
      columns[c] = group.stream().mapToDouble(row -> row.data()[column]).toArray();
      basis.add(columns[c]);
      if (basis.rank() + effects >= group.size()) {
        informative.addAll(group);
        return;
      }
    }
    List<Double> shape = group.get(0).shape();
    List<double[]> rotated = Arrays.stream(columns).map(basis::coordinates).toList();
    for (int r = 0; r < basis.rank(); r++) {
      int index = r;
      informative.add(new Row(shape, rotated.stream().mapToDouble(c -> c[index]).toArray(), -1));
    }
    for (int i = 0; i < effects; i++) {
      empty.add(new Row(shape, new double[width], -1));
    }
    emptyClusters.add(group.size() - basis.rank());
  }

  private Row read(int cluster) {
    List<Double> shape = new ArrayList<>();
    DoubleStream.Builder data = DoubleStream.builder();
    for (int g = 0; g < patterns.length; g++) {
      ClusterSums sums = real.sums()[g];
      int entry = Arrays.binarySearch(sums.rows(), cluster);
      if (entry >= 0) {
        shape.add((double) g);
        flatten(sums.zz()).forEach(column -> shape.add(column[entry]));
        flatten(sums.zx(), sums.zy()).forEach(column -> data.add(column[entry]));
      }
    }
    return new Row(shape, data.build().toArray(), cluster);
  }

  private ClusterSums[] write(List<Row> rows) {
    int[] shapeAt = new int[rows.size()];
    int[] dataAt = new int[rows.size()];
    ClusterSums[] result = new ClusterSums[patterns.length];
    for (int g = 0; g < patterns.length; g++) {
      int number = g;
      int[] members =
          IntStream.range(0, rows.size())
              .filter(r -> shapeAt[r] < rows.get(r).shape().size())
              .filter(r -> rows.get(r).shape().get(shapeAt[r]).intValue() == number)
              .toArray();
      ClusterSums sums =
          ClusterSums.empty(patterns[g], members, entries(patterns[g], rows, members));
      for (int entry = 0; entry < members.length; entry++) {
        int r = members[entry];
        shapeAt[r]++;
        for (double[] column : flatten(sums.zz())) {
          column[entry] = rows.get(r).shape().get(shapeAt[r]++);
        }
        for (double[] column : flatten(sums.zx(), sums.zy())) {
          column[entry] = rows.get(r).data()[dataAt[r]++];
        }
      }
      result[g] = sums;
    }
    return result;
  }

  private int[] entries(Pattern pattern, List<Row> rows, int[] members) {
    if (!pattern.changes) {
      return new int[0];
    }
    int[] entryOfCluster = new int[real.count()];
    for (int entry = 0; entry < members.length; entry++) {
      entryOfCluster[rows.get(members[entry]).cluster()] = entry;
    }
    return Arrays.stream(pattern.cluster).map(cluster -> entryOfCluster[cluster]).toArray();
  }

  private static List<double[]> flatten(double[][][]... matrices) {
    return Arrays.stream(matrices).flatMap(Arrays::stream).flatMap(Arrays::stream).toList();
  }
}
