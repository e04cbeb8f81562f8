package dev.canvass.numerics.math;

import java.util.Arrays;

/**
 * Sorts doubles by the leading digits of their bits. Quantiles and Gini coefficients sort the
 * population at every draw, and a comparison sort would be most of their cost.
 *
 * <p>Two counting passes put the values in order of their places on a fine, nearly logarithmic grid
 * between the least and the greatest. The few values that share a place and are out of order are
 * then sorted in the same way. Each further round settles at least 8 of the 64 bits, so the time is
 * linear however skewed or tied the values are.
 */
public final class RadixSort {
  private static final int MOST_INSERTED = 24;
  private static final int MOST_DIGIT_BITS = 12;
  private static final int[] NO_ORIGINS = {};

  /**
   * Each value's place on the grid in the high half, and its index within the round in the low one.
   */
  private long[] entries = {};

  private long[] spare = {};

  /** Writes the first n values into {@code sorted}, in rising order and with any NaN last. */
  public void sort(double[] values, int n, double[] sorted) {
    sort(values, n, sorted, NO_ORIGINS);
  }

  /**
   * Sorts the first n values, and writes the index that each sorted value had. Equal values keep
   * their order.
   */
  public void sort(double[] values, int n, double[] sorted, int[] origins) {
    if (entries.length < n) {
      entries = new long[n];
      spare = new long[n];
    }
    order(values, 0, n, true);
    gather(values == sorted ? Arrays.copyOf(values, n) : values, sorted, 0, n);
    if (origins.length > 0) {
      writeIndices(origins, n);
    }
    sortSharedPlaces(sorted, origins, 0, n);
  }

  /** Completes the sort of values that are in order of their places. */
  private void sortSharedPlaces(double[] values, int[] origins, int from, int to) {
    int done = from;
    for (int at = descent(values, done, to); at < to; at = descent(values, done, to)) {
      int first = at;
      while (first > done && placeAt(first - 1) == placeAt(at)) {
        first--;
      }
      done = at;
      while (done < to && placeAt(done) == placeAt(at)) {
        done++;
      }
      sortAgain(values, origins, first, done);
    }
  }

  private void sortAgain(double[] values, int[] origins, int from, int to) {
    if (to - from <= MOST_INSERTED) {
      insert(values, origins, from, to);
      return;
    }
    order(values, from, to, false);
    gather(Arrays.copyOfRange(values, from, to), values, from, to);
    if (origins.length > 0) {
      int[] before = Arrays.copyOfRange(origins, from, to);
      for (int i = from; i < to; i++) {
        origins[i] = before[(int) entries[i]];
      }
    }
    sortSharedPlaces(values, origins, from, to);
  }

  /** Puts the entries in order of their places, which have two digits. */
  private void order(double[] values, int from, int to, boolean isFirstRound) {
    int bits = Math.min(MOST_DIGIT_BITS, 31 - Integer.numberOfLeadingZeros(Math.max(2, to - from)));
    int[] low = new int[1 << bits];
    int[] high = new int[1 << bits];
    place(values, from, to, isFirstRound, low, high);
    distribute(entries, spare, from, to, low, Integer.SIZE);
    distribute(spare, entries, from, to, high, Integer.SIZE + bits);
  }

  /** Makes the entries, and counts the low and the high digits of their places. */
  private void place(
      double[] values, int from, int to, boolean isFirstRound, int[] low, int[] high) {
    double least = Vectors.min(values, from, to);
    double greatest = Vectors.max(values, from, to);
    double offset = isFirstRound ? offsetFromZero(least, greatest) : 0;
    long start = key(least + offset);
    int width = Long.SIZE - Long.numberOfLeadingZeros(key(greatest + offset) - start);
    int bits = Integer.numberOfTrailingZeros(low.length);
    int shift = Math.max(0, width - 2 * bits);
    int last = (1 << (2 * bits)) - 1;
    for (int i = from; i < to; i++) {
      int place =
          Double.isNaN(values[i]) ? last : (int) ((key(values[i] + offset) - start) >>> shift);
      entries[i] = (long) place << Integer.SIZE | (i - from);
      low[place & (low.length - 1)]++;
      high[place >> bits]++;
    }
  }

  /**
   * What to add to the values before they are placed. Around 0 the grid would otherwise be spread
   * over thousands of powers of two that are all but empty.
   */
  private static double offsetFromZero(double least, double greatest) {
    double offset = (greatest - least) / 64 - least;
    return least <= 0 && greatest >= 0 && Double.isFinite(offset) ? offset : 0;
  }

  /** Maps doubles to longs of the same order. */
  private static long key(double value) {
    long bits = Double.doubleToRawLongBits(value);
    return bits ^ ((bits >> 63) >>> 1);
  }

  private long placeAt(int index) {
    return entries[index] >> Integer.SIZE;
  }

  /** A stable pass by one digit, given how many entries have each of its values. */
  private static void distribute(
      long[] source, long[] target, int from, int to, int[] counts, int shift) {
    for (int digit = 0, start = from; digit < counts.length; digit++) {
      int count = counts[digit];
      counts[digit] = start;
      start += count;
    }
    for (int i = from; i < to; i++) {
      target[counts[(int) (source[i] >> shift) & (counts.length - 1)]++] = source[i];
    }
  }

  private void gather(double[] source, double[] sorted, int from, int to) {
    for (int i = from; i < to; i++) {
      sorted[i] = source[(int) entries[i]];
    }
  }

  private void writeIndices(int[] indices, int n) {
    for (int i = 0; i < n; i++) {
      indices[i] = (int) entries[i];
    }
  }

  /** The first index after one whose value belongs before its neighbour's, or else the end. */
  private static int descent(double[] values, int from, int to) {
    int at = from + 1;
    while (at < to && !isAbove(values[at - 1], values[at])) {
      at++;
    }
    return at;
  }

  private static boolean isAbove(double value, double other) {
    return !(value <= other || Double.isNaN(other));
  }

  private static void insert(double[] values, int[] origins, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      for (int at = i; at > from && isAbove(values[at - 1], values[at]); at--) {
        double value = values[at];
        values[at] = values[at - 1];
        values[at - 1] = value;
        if (origins.length > 0) {
          int origin = origins[at];
          origins[at] = origins[at - 1];
          origins[at - 1] = origin;
        }
      }
    }
  }
}
