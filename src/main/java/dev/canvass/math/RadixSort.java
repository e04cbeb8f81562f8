package dev.canvass.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Sorts doubles by distributing them over buckets of their bits. Quantiles and Gini coefficients
 * sort the population at every draw, and a comparison sort would be most of their cost.
 */
public final class RadixSort {
  private static final int SMALL = 24;
  private static final int MOST_BITS = 16;
  private static final int[] NO_TAGS = {};

  private final List<int[]> countsAtDepth = new ArrayList<>();
  private long[] keys = {};
  private long[] spare = {};
  private int[] spareTags = {};

  /** Writes the first n values, in the order of {@link Double#compare}, into {@code sorted}. */
  public void sort(double[] values, int n, double[] sorted) {
    sort(values, n, sorted, NO_TAGS);
  }

  /** The same, and each value's tag moves with it. */
  public void sort(double[] values, int n, double[] sorted, int[] tags) {
    boolean tagged = tags.length > 0;
    if (tagged && spareTags.length < n) {
      spareTags = new int[n];
    }
    if (keys.length < n) {
      keys = new long[n];
      spare = new long[n];
    }
    for (int i = 0; i < n; i++) {
      keys[i] = flip(Double.doubleToLongBits(values[i]));
    }
    distribute(0, n, 0, tags);
    for (int i = 1; i < n; i++) {
      long key = keys[i];
      int at = i;
      for (; at > 0 && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
      }
      keys[at] = key;
      if (tagged) {
        int tag = tags[i];
        for (int moved = i; moved > at; moved--) {
          tags[moved] = tags[moved - 1];
        }
        tags[at] = tag;
      }
    }
    for (int i = 0; i < n; i++) {
      sorted[i] = Double.longBitsToDouble(flip(keys[i]));
    }
  }

  /** Maps a double's bits to a long of the same order, and back. */
  private static long flip(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }

  /** Leaves each key within a few places of its own. */
  private void distribute(int from, int to, int depth, int[] tags) {
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      least = keys[i] < least ? keys[i] : least;
      greatest = keys[i] > greatest ? keys[i] : greatest;
    }
    if (to - from <= SMALL || least == greatest) {
      return;
    }
    int bits = Math.min(MOST_BITS, 33 - Integer.numberOfLeadingZeros(to - from));
    int shift = Math.max(0, 64 - Long.numberOfLeadingZeros(greatest - least) - bits);
    int buckets = (int) ((greatest - least) >>> shift) + 1;
    if (countsAtDepth.size() == depth) {
      countsAtDepth.add(new int[0]);
    }
    if (countsAtDepth.get(depth).length <= buckets) {
      countsAtDepth.set(depth, new int[(1 << bits) + 1]);
    }
    int[] ends = countsAtDepth.get(depth);
    Arrays.fill(ends, 0, buckets + 1, 0);
    for (int i = from; i < to; i++) {
      ends[(int) ((keys[i] - least) >>> shift) + 1]++;
    }
    ends[0] = from;
    for (int bucket = 0; bucket < buckets; bucket++) {
      ends[bucket + 1] += ends[bucket];
    }
    for (int i = from; i < to; i++) {
      int place = ends[(int) ((keys[i] - least) >>> shift)]++;
      spare[place] = keys[i];
      if (tags.length > 0) {
        spareTags[place] = tags[i];
      }
    }
    if (tags.length > 0) {
      System.arraycopy(spareTags, from, tags, from, to - from);
    }
    System.arraycopy(spare, from, keys, from, to - from);
    for (int bucket = 0, start = from; bucket < buckets; start = ends[bucket++]) {
      if (ends[bucket] - start > SMALL) {
        distribute(start, ends[bucket], depth + 1, tags);
      }
    }
  }
}
