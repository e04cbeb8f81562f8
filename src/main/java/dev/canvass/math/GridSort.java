package dev.canvass.math;

import java.util.Arrays;

/**
 * Sorts doubles by their places on a fine, even grid between the least and the greatest. Two
 * counting passes do that with no branch to mispredict, and few values share a place. Those that
 * do, and arrays that suit no grid, go to the {@link RadixSort}, which needs several more passes
 * where values lie near zero.
 */
public final class GridSort {
  private static final int FEWEST = 100;

  /** Beyond this the passes leave the processor's cache. */
  private static final int MOST = 1 << 17;

  private static final int MOST_DIGIT_BITS = 12;
  private static final int MOST_INSERTED = 24;
  private static final int[] NO_TAGS = {};

  private final RadixSort general = new RadixSort();

  /** Each value's place on the grid in the high half, and its index in the low one. */
  private long[] entries = {};

  private long[] spare = {};

  /** Writes the first n values into {@code sorted}, in rising order and with any NaN last. */
  public void sort(double[] values, int n, double[] sorted) {
    sort(values, n, sorted, NO_TAGS);
  }

  /** The same, and each value's tag moves with it. */
  public void sort(double[] values, int n, double[] sorted, int[] tags) {
    int bits = Math.min(MOST_DIGIT_BITS, 31 - Integer.numberOfLeadingZeros(n));
    if (n < FEWEST || n > MOST || !order(values, n, bits)) {
      general.sort(values, n, sorted, tags);
      return;
    }
    gather(values == sorted ? values.clone() : values, n, sorted);
    if (tags.length > 0) {
      gather(tags.clone(), n, tags);
    }
    for (int at = descent(sorted, 1, n); at < n; at = descent(sorted, at, n)) {
      at = sortSharedPlace(at, n, sorted, tags);
    }
  }

  /** Puts the entries in order of their places, which have two digits, or returns false. */
  private boolean order(double[] values, int n, int bits) {
    double least = Vectors.min(values, 0, n);
    double scale = ((1 << (2 * bits)) - 1) / (Vectors.max(values, 0, n) - least);
    if (!(scale > 0 && Double.isFinite(scale + Vectors.sum(values, 0, n)))) {
      return false;
    }
    if (entries.length < n) {
      entries = new long[n];
      spare = new long[n];
    }
    int[] low = new int[1 << bits];
    int[] high = new int[1 << bits];
    place(values, n, least, scale, low, high);
    distribute(entries, spare, n, low, Integer.SIZE);
    distribute(spare, entries, n, high, Integer.SIZE + bits);
    return true;
  }

  private void place(double[] values, int n, double least, double scale, int[] low, int[] high) {
    int bits = Integer.numberOfTrailingZeros(low.length);
    for (int i = 0; i < n; i++) {
      int place = (int) ((values[i] - least) * scale);
      entries[i] = (long) place << Integer.SIZE | i;
      low[place & (low.length - 1)]++;
      high[place >> bits]++;
    }
  }

  /** A stable pass by one digit, given how many entries have each of its values. */
  private static void distribute(long[] from, long[] to, int n, int[] counts, int shift) {
    for (int digit = 0, start = 0; digit < counts.length; digit++) {
      int count = counts[digit];
      counts[digit] = start;
      start += count;
    }
    for (int i = 0; i < n; i++) {
      to[counts[(int) (from[i] >> shift) & (counts.length - 1)]++] = from[i];
    }
  }

  private void gather(double[] from, int n, double[] to) {
    for (int i = 0; i < n; i++) {
      to[i] = from[(int) entries[i]];
    }
  }

  private void gather(int[] from, int n, int[] to) {
    for (int i = 0; i < n; i++) {
      to[i] = from[(int) entries[i]];
    }
  }

  /** The first index from here on whose value is below the one before, or n. */
  private static int descent(double[] values, int from, int n) {
    int at = from;
    while (at < n && values[at - 1] <= values[at]) {
      at++;
    }
    return at;
  }

  /** Sorts the values that share their place with the one at an index, and returns their end. */
  private int sortSharedPlace(int at, int n, double[] sorted, int[] tags) {
    long place = entries[at] >> Integer.SIZE;
    int from = at;
    int to = at;
    while (from > 0 && entries[from - 1] >> Integer.SIZE == place) {
      from--;
    }
    while (to < n && entries[to] >> Integer.SIZE == place) {
      to++;
    }
    if (to - from <= MOST_INSERTED) {
      insert(from, to, sorted, tags);
      return to;
    }
    double[] some = Arrays.copyOfRange(sorted, from, to);
    int[] theirTags = tags.length == 0 ? tags : Arrays.copyOfRange(tags, from, to);
    general.sort(some, some.length, some, theirTags);
    System.arraycopy(some, 0, sorted, from, some.length);
    if (tags.length > 0) {
      System.arraycopy(theirTags, 0, tags, from, some.length);
    }
    return to;
  }

  private static void insert(int from, int to, double[] values, int[] tags) {
    for (int i = from + 1; i < to; i++) {
      for (int at = i; at > from && values[at - 1] > values[at]; at--) {
        double value = values[at];
        values[at] = values[at - 1];
        values[at - 1] = value;
        if (tags.length > 0) {
          int tag = tags[at];
          tags[at] = tags[at - 1];
          tags[at - 1] = tag;
        }
      }
    }
  }
}
