package dev.canvass.multilevel.extrapolation;

import dev.canvass.multilevel.extrapolation.GaussianMixture.CovarianceShape;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Model-based clustering of covariates: the Gaussian mixture whose shape and number of components
 * have the best BIC. Starting points are tried on a systematic sample, and the best is finished and
 * judged on all rows. The result depends neither on the rows' order nor on the covariates' units.
 */
final class Clustering {
  private static final int MOST_CLUSTERS = 9;
  private static final int PATIENCE = 2;
  private static final int SAMPLE = 5000;
  private static final int TRIAL_STEPS = 8;
  private static final int FINAL_STEPS = 50;
  private static final double LEAST_RIDGE = 1e-8;

  private final double[][] data;
  private final double[][] sample;
  private final double[] ridge;

  private Clustering(double[][] data) {
    this.data = data;
    int n = data[0].length;
    int size = Math.min(n, SAMPLE);
    sample =
        Vectors.pick(
            data, IntStream.range(0, size).map(i -> (int) ((i + 0.5) * n / size)).toArray());
    ridge = Arrays.stream(data).mapToDouble(Clustering::ridge).toArray();
  }

  /** The rows of each cluster. Covariates with under three values take no part. */
  static List<int[]> of(double[][] covariates, int rows) {
    double[][] used =
        Arrays.stream(covariates)
            .filter(column -> Regrouping.distinct(column).length > 2)
            .toArray(double[][]::new);
    if (used.length == 0) {
      return List.of(IntStream.range(0, rows).toArray());
    }
    int[] order =
        IntStream.range(0, rows)
            .boxed()
            .sorted((a, b) -> compare(used, a, b))
            .mapToInt(row -> row)
            .toArray();
    int[] sorted = new Clustering(standardised(Vectors.pick(used, order))).labels();
    int[] labels = new int[rows];
    for (int i = 0; i < rows; i++) {
      labels[order[i]] = sorted[i];
    }
    return Arrays.stream(Ordering.groups(labels, MOST_CLUSTERS))
        .filter(cluster -> cluster.length > 0)
        .toList();
  }

  /** Columns with mean 0 and mean square 1, or 0 where they are constant. */
  static double[][] standardised(double[][] columns) {
    double[][] scaled = new double[columns.length][];
    for (int c = 0; c < columns.length; c++) {
      int n = columns[c].length;
      double mean = Vectors.sum(columns[c], 0, n) / n;
      double[] centred = Arrays.stream(columns[c]).map(value -> value - mean).toArray();
      double sd = Math.sqrt(Vectors.dot(centred, centred, n) / n);
      scaled[c] = Arrays.stream(centred).map(value -> sd > 0 ? value / sd : 0).toArray();
    }
    return scaled;
  }

  /** Adds components until BIC has twice running failed to improve. */
  private int[] labels() {
    int[] best = new int[data[0].length];
    double bestBic = Double.POSITIVE_INFINITY;
    int[] previous = new int[sample[0].length];
    for (int count = 1, failures = 0; count <= MOST_CLUSTERS && failures < PATIENCE; count++) {
      Optional<GaussianMixture> mixture =
          fit(StartingPartitions.starts(sample, previous, count), count);
      failures++;
      if (mixture.isPresent()) {
        previous = mixture.get().on(sample).labels();
        if (mixture.get().bic() < bestBic) {
          bestBic = mixture.get().bic();
          best = mixture.get().labels();
          failures = 0;
        }
      }
    }
    return best;
  }

  private Optional<GaussianMixture> fit(List<int[]> starts, int count) {
    Comparator<GaussianMixture> byBic = Comparator.comparingDouble(GaussianMixture::bic);
    List<GaussianMixture> finalists = new ArrayList<>();
    for (CovarianceShape shape : CovarianceShape.values()) {
      starts.stream()
          .flatMap(labels -> GaussianMixture.from(sample, labels, count, shape, ridge).stream())
          .flatMap(mixture -> mixture.improved(TRIAL_STEPS).stream())
          .min(byBic)
          .flatMap(mixture -> mixture.improved(FINAL_STEPS))
          .flatMap(mixture -> mixture.on(data).improved(1))
          .ifPresent(finalists::add);
    }
    return finalists.stream().min(byBic).flatMap(mixture -> mixture.improved(FINAL_STEPS));
  }

  /** At this variance a component on one value of a grid has the density of the grid's cell. */
  private static double ridge(double[] column) {
    double[] values = Regrouping.distinct(column);
    double gap =
        IntStream.range(1, values.length)
            .mapToDouble(i -> values[i] - values[i - 1])
            .min()
            .orElse(0);
    return Math.max(LEAST_RIDGE, gap * gap / (2 * Math.PI));
  }

  private static int compare(double[][] columns, int a, int b) {
    for (double[] column : columns) {
      if (column[a] != column[b]) {
        return Double.compare(column[a], column[b]);
      }
    }
    return 0;
  }
}
