package dev.canvass.multilevel.extrapolation;

import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.ml.clustering.CentroidCluster;
import org.apache.commons.math3.ml.clustering.Clusterable;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer;
import org.apache.commons.math3.ml.clustering.KMeansPlusPlusClusterer.EmptyClusterStrategy;
import org.apache.commons.math3.ml.distance.EuclideanDistance;
import org.apache.commons.math3.random.Well512a;

/** Starting partitions for a mixture. Data are {@code [variable][row]}. */
final class StartingPartitions {
  private static final int RANDOM_STARTS = 3;
  private static final int K_MEANS_STEPS = 5;

  private record IndexedPoint(int index, double[] values) implements Clusterable {
    @Override
    public double[] getPoint() {
      return values;
    }
  }

  /** A threshold on a variable, and the share of its variance that lies between the two sides. */
  private record Bisection(double[] variable, double threshold, double share) {}

  private StartingPartitions() {}

  /**
   * The starts are the previous partition with one of its parts cut in two, and seeded runs of
   * k-means++.
   */
  static List<int[]> starts(double[][] data, int[] previous, int count) {
    if (count == 1) {
      return List.of(previous);
    }
    List<int[]> starts = new ArrayList<>();
    for (int[] part : Ordering.groups(previous, count - 1)) {
      Arrays.stream(data)
          .flatMap(variable -> bestCut(variable, part).stream())
          .max(Comparator.comparingDouble(Bisection::share))
          .ifPresent(cut -> starts.add(split(previous, part, cut, count - 1)));
    }
    List<IndexedPoint> rows =
        IntStream.range(0, previous.length)
            .mapToObj(
                i ->
                    new IndexedPoint(
                        i, Arrays.stream(data).mapToDouble(column -> column[i]).toArray()))
            .toList();
    for (int seed = 0; seed < RANDOM_STARTS && count <= rows.size(); seed++) {
      starts.add(kMeans(rows, count, seed));
    }
    return starts;
  }

  private static Optional<Bisection> bestCut(double[] variable, int[] part) {
    double[] values = Vectors.pick(variable, part);
    Arrays.sort(values);
    double[] scores = Clustering.standardised(new double[][] {values})[0];
    Optional<Bisection> best = Optional.empty();
    double sum = 0;
    for (int below = 1; below < values.length; below++) {
      sum += scores[below - 1];
      double share = sum * sum / below / (values.length - below);
      if (values[below] > values[below - 1] && share > best.map(Bisection::share).orElse(0.0)) {
        best = Optional.of(new Bisection(variable, values[below], share));
      }
    }
    return best;
  }

  private static int[] split(int[] labels, int[] part, Bisection cut, int newLabel) {
    int[] split = labels.clone();
    for (int row : part) {
      split[row] = cut.variable()[row] >= cut.threshold() ? newLabel : split[row];
    }
    return split;
  }

  private static int[] kMeans(List<IndexedPoint> rows, int count, int seed) {
    List<CentroidCluster<IndexedPoint>> clusters =
        new KMeansPlusPlusClusterer<IndexedPoint>(
                count,
                K_MEANS_STEPS,
                new EuclideanDistance(),
                new Well512a(seed),
                EmptyClusterStrategy.LARGEST_VARIANCE)
            .cluster(rows);
    int[] labels = new int[rows.size()];
    for (int k = 0; k < clusters.size(); k++) {
      for (IndexedPoint row : clusters.get(k).getPoints()) {
        labels[row.index()] = k;
      }
    }
    return labels;
  }
}
