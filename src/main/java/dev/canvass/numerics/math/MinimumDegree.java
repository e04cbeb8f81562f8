package dev.canvass.numerics.math;

import java.util.Arrays;
import java.util.BitSet;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * An order of elimination that keeps a Cholesky factor sparse: always a node with the fewest
 * neighbours, which then become neighbours of each other. EJML has no such ordering.
 */
public final class MinimumDegree {
  private MinimumDegree() {}

  /**
   * Returns the nodes in the order of elimination. A link may be listed twice, or join a node to
   * itself.
   */
  public static int[] order(int nodes, int[] from, int[] to) {
    int[][] neighbours = neighbours(nodes, from, to);
    // A node that meets a large share of the others would be rewritten at nearly every step.
    IntPredicate isHub = node -> neighbours[node].length > 10 * Math.sqrt(nodes);
    int[] hubs = IntStream.range(0, nodes).filter(isHub).toArray();
    BitSet gone = new BitSet(nodes);
    Arrays.stream(hubs).forEach(gone::set);
    PriorityQueue<Long> byDegree = new PriorityQueue<>();
    for (int node = 0; node < nodes; node++) {
      neighbours[node] = Arrays.stream(neighbours[node]).filter(each -> !gone.get(each)).toArray();
      byDegree.add((long) neighbours[node].length * nodes + node);
    }
    IntStream.Builder order = IntStream.builder();
    int[] merged = new int[nodes];
    while (!byDegree.isEmpty()) {
      long key = byDegree.remove();
      int node = (int) (key % nodes);
      if (gone.get(node) || neighbours[node].length != key / nodes) {
        continue;
      }
      gone.set(node);
      order.add(node);
      for (int other : neighbours[node]) {
        neighbours[other] = union(neighbours[other], neighbours[node], node, other, merged);
        byDegree.add((long) neighbours[other].length * nodes + other);
      }
      neighbours[node] = new int[0];
    }
    return IntStream.concat(order.build(), Arrays.stream(hubs)).toArray();
  }

  /** Returns each node's neighbours in ascending order. */
  private static int[][] neighbours(int nodes, int[] from, int[] to) {
    int[] near = IntStream.concat(Arrays.stream(from), Arrays.stream(to)).toArray();
    int[] far = IntStream.concat(Arrays.stream(to), Arrays.stream(from)).toArray();
    int[][] found = Ordering.groups(near, nodes);
    Arrays.setAll(
        found,
        node ->
            Arrays.stream(Vectors.pick(far, found[node]))
                .filter(other -> other != node)
                .sorted()
                .distinct()
                .toArray());
    return found;
  }

  /** Returns the union of two ascending lists, without two given nodes. */
  private static int[] union(int[] a, int[] b, int without, int alsoWithout, int[] merged) {
    int count = 0;
    for (int i = 0, j = 0; i < a.length || j < b.length; ) {
      int left = i < a.length ? a[i] : Integer.MAX_VALUE;
      int right = j < b.length ? b[j] : Integer.MAX_VALUE;
      int next = Math.min(left, right);
      i += left == next ? 1 : 0;
      j += right == next ? 1 : 0;
      if (next != without && next != alsoWithout) {
        merged[count++] = next;
      }
    }
    return Arrays.copyOf(merged, count);
  }
}
