package dev.canvass.population.statistic;

import dev.canvass.numerics.math.RadixSort;
import dev.canvass.numerics.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sorted values in a form that is small and merges: each block of neighbours is replaced by its
 * mean. A block has at most 1/{@value #BLOCKS} of its values, so the distribution function of any
 * merger is within that of the true one. Blocks shrink towards both ends, where single values
 * count.
 *
 * @param means ascending
 * @param counts each block's values
 */
public record BlockMeans(double[] means, int[] counts) implements Serializable {
  private static final int BLOCKS = 1024;

  /** A block has at most this fraction of the values between it and the nearer end. */
  private static final int TAPER = 16;

  /** About the largest number of blocks that {@link #of} makes. */
  public static final int TYPICAL_SIZE = 1300;

  /**
   * Condenses the first n of some sorted values.
   *
   * @param phase from 0 to 1. It shifts the blocks, so that the errors of slices and draws cancel.
   */
  public static BlockMeans of(double[] sorted, int n, double phase) {
    int longest = Math.max(1, n / BLOCKS);
    IntStream.Builder ends = IntStream.builder().add(0);
    boolean shifted = false;
    for (int at = 0; at < n; ) {
      int length = Math.max(1, Math.min(longest, Math.min(at / TAPER, (n - at) / (TAPER + 1))));
      if (length == longest && !shifted) {
        length = 1 + (int) (phase * longest);
        shifted = true;
      }
      at += length;
      ends.add(at);
    }
    int[] starts = ends.build().toArray();
    double[] means = new double[starts.length - 1];
    int[] counts = new int[means.length];
    for (int b = 0; b < means.length; b++) {
      counts[b] = starts[b + 1] - starts[b];
      double mean = Vectors.sum(sorted, starts[b], starts[b + 1]) / counts[b];
      // Rounding must not move a point mass.
      means[b] = Math.min(Math.max(mean, sorted[starts[b]]), sorted[starts[b + 1] - 1]);
    }
    return new BlockMeans(means, counts);
  }

  public static BlockMeans merge(List<BlockMeans> parts) {
    double[] means = parts.stream().flatMapToDouble(part -> Arrays.stream(part.means)).toArray();
    int[] counts = parts.stream().flatMapToInt(part -> Arrays.stream(part.counts)).toArray();
    int[] order = new int[means.length];
    new RadixSort().sort(means, means.length, means, order);
    return new BlockMeans(means, Vectors.pick(counts, order));
  }

  long size() {
    return Arrays.stream(counts).asLongStream().sum();
  }

  /** Returns the value at a rank, which counts from 0. */
  double at(long rank) {
    int block = 0;
    for (long passed = counts[0]; passed <= rank; passed += counts[block]) {
      block++;
    }
    return means[block];
  }

  /** The total of the values between two ranks, which may be fractions. */
  double total(double from, double to) {
    double total = 0;
    double start = 0;
    for (int b = 0; b < means.length; b++) {
      total += means[b] * Math.max(0, Math.min(to, start + counts[b]) - Math.max(from, start));
      start += counts[b];
    }
    return total;
  }

  /** The sum over all pairs of their distance. Each gap counts for the pairs that span it. */
  double distances() {
    double size = (double) size();
    double sum = 0;
    double below = 0;
    for (int b = 1; b < means.length; b++) {
      below += counts[b - 1];
      sum += (means[b] - means[b - 1]) * below * (size - below);
    }
    return sum;
  }
}
