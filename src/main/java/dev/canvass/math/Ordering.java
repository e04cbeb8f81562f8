package dev.canvass.math;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Sorts rows by small integer codes, in linear time and without boxing. */
public final class Ordering {
  private Ordering() {}

  /** The rows in order of the first key, then the second, and so on. Ties keep their order. */
  public static int[] by(int[]... keys) {
    int[] order = IntStream.range(0, keys[0].length).toArray();
    int[] next = new int[order.length];
    for (int k = keys.length - 1; k >= 0; k--) {
      int[] key = keys[k];
      int[] starts = new int[Arrays.stream(key).max().orElse(0) + 2];
      for (int code : key) {
        starts[code + 1]++;
      }
      for (int code = 1; code < starts.length; code++) {
        starts[code] += starts[code - 1];
      }
      for (int row : order) {
        next[starts[key[row]]++] = row;
      }
      int[] previous = order;
      order = next;
      next = previous;
    }
    return order;
  }

  /** The rows that have each code, in order. */
  public static int[][] groups(int[] codes, int count) {
    int[] sizes = new int[count];
    for (int code : codes) {
      sizes[code]++;
    }
    int[][] groups = new int[count][];
    Arrays.setAll(groups, code -> new int[sizes[code]]);
    for (int row = codes.length - 1; row >= 0; row--) {
      groups[codes[row]][--sizes[codes[row]]] = row;
    }
    return groups;
  }
}
