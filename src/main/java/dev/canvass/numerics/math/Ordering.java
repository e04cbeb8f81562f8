package dev.canvass.numerics.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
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
      int[] starts = starts(key, Arrays.stream(key).max().orElse(0) + 1);
      for (int row : order) {
        next[starts[key[row]]++] = row;
      }
      int[] previous = order;
      order = next;
      next = previous;
    }
    return order;
  }

  /** Returns where each code would start if the codes were sorted, and then their number. */
  static int[] starts(int[] codes, int count) {
    int[] starts = new int[count + 1];
    for (int code : codes) {
      starts[code + 1]++;
    }
    for (int code = 0; code < count; code++) {
      starts[code + 1] += starts[code];
    }
    return starts;
  }

  /** Cuts rows that are in order of some keys into the runs that agree in all of them. */
  public static int[][] runs(int[] order, int[]... keys) {
    List<int[]> runs = new ArrayList<>();
    for (int from = 0, to = 1; to <= order.length; to++) {
      if (to == order.length || !agree(keys, order[from], order[to])) {
        runs.add(Arrays.copyOfRange(order, from, to));
        from = to;
      }
    }
    return runs.toArray(int[][]::new);
  }

  /** Maps each row that has the keys of the row before it in the order to that row. */
  public static SortedMap<Integer, Integer> repeats(int[] order, int[]... keys) {
    SortedMap<Integer, Integer> repeats = new TreeMap<>();
    for (int i = 1; i < order.length; i++) {
      if (agree(keys, order[i - 1], order[i])) {
        repeats.put(order[i], order[i - 1]);
      }
    }
    return repeats;
  }

  private static boolean agree(int[][] keys, int row, int other) {
    for (int[] key : keys) {
      if (key[row] != key[other]) {
        return false;
      }
    }
    return true;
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
