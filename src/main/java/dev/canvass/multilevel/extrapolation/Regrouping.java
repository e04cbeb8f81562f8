package dev.canvass.multilevel.extrapolation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Average-linkage clustering on a line. Clusters are intervals, and the mean distance between two
 * is the difference of their means, so the closest pair is always adjacent. It takes n log n time
 * and no distance matrix. Of equally close pairs the lowest is merged first.
 */
final class Regrouping {
  /** The intervals [left, right) and [right, end) of the sorted distinct values. */
  private record AdjacentIntervals(double distance, int left, int right, int end) {}

  private static final int MERGED = -1;

  private final double[] distinct;
  private final double[] means;
  private final int[] sizes;

  /** For the first value of each interval, the first of the next and of the one before. */
  private final int[] next;

  private final int[] previous;
  private final PriorityQueue<AdjacentIntervals> pairs =
      new PriorityQueue<>(
          Comparator.comparingDouble(AdjacentIntervals::distance)
              .thenComparingInt(AdjacentIntervals::left));

  private Regrouping(double[] values) {
    distinct = distinct(values);
    means = distinct.clone();
    sizes = new int[distinct.length];
    for (double value : values) {
      sizes[place(value)]++;
    }
    next = IntStream.rangeClosed(1, distinct.length).toArray();
    previous = IntStream.range(-1, distinct.length).toArray();
  }

  /**
   * Each value's group, numbered from the lowest. There must be at least as many distinct values.
   */
  static int[] of(double[] values, int groups) {
    Regrouping line = new Regrouping(values);
    line.mergeDownTo(groups);
    int[] labels = new int[line.distinct.length];
    for (int first = 0, group = 0; first < labels.length; first = line.next[first]) {
      Arrays.fill(labels, first, line.next[first], group++);
    }
    return Arrays.stream(values).mapToInt(value -> labels[line.place(value)]).toArray();
  }

  /** The distinct values in increasing order, with -0 counted as 0. */
  static double[] distinct(double[] values) {
    double[] sorted = Arrays.stream(values).map(value -> value + 0.0).sorted().toArray();
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] > sorted[i - 1])
        .mapToDouble(i -> sorted[i])
        .toArray();
  }

  private int place(double value) {
    return Arrays.binarySearch(distinct, value + 0.0);
  }

  private void mergeDownTo(int groups) {
    IntStream.range(0, distinct.length).forEach(this::offer);
    int count = distinct.length;
    while (count > groups) {
      AdjacentIntervals pair = pairs.remove();
      int left = pair.left();
      int right = pair.right();
      if (next[left] == right && next[right] == pair.end()) {
        sizes[left] += sizes[right];
        means[left] += pair.distance() * sizes[right] / sizes[left];
        next[left] = pair.end();
        next[right] = MERGED;
        previous[pair.end()] = left;
        offer(previous[left]);
        offer(left);
        count--;
      }
    }
  }

  private void offer(int left) {
    if (left >= 0 && next[left] < distinct.length) {
      int right = next[left];
      pairs.add(new AdjacentIntervals(means[right] - means[left], left, right, next[right]));
    }
  }
}
