package dev.canvass.data.geo;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Chooses the vertices that matter most, by Douglas and Peucker's rule between the junctions of
 * borders. A vertex is kept or dropped in all its rings at once, so no sliver opens between them.
 * JTS's CoverageSimplifier would need borders that match exactly, which real files' do not.
 */
final class Simplifier {
  private static final float ALWAYS = Float.POSITIVE_INFINITY;

  /**
   * A closed line of vertices, the first of which is not repeated.
   *
   * @param weight what an error of one grid step counts for
   * @param isMain whether it is its area's largest, which must not vanish
   */
  record Ring(int[] vertices, double weight, boolean isMain) {}

  /** Places in a ring, which go on past its end, and the importance of the split that made it. */
  private record Arc(int from, int to, float ceiling) {}

  private final VertexGrid grid;
  private final float[] importance;

  Simplifier(VertexGrid grid, List<Ring> rings) {
    this.grid = grid;
    this.importance = new float[grid.size()];
    long[] owners = owners(rings);
    for (Ring ring : rings) {
      keepJunctions(ring.vertices(), owners);
      if (ring.isMain()) {
        keepExtremes(ring.vertices());
      }
    }
    rings.forEach(this::rank);
  }

  /** How many of the rings' points no simplification can drop. */
  long indispensable(List<Ring> rings) {
    return points(rings).filter(vertex -> importance[vertex] == ALWAYS).count();
  }

  /** The vertices to keep so that the rings have at most so many points, or the indispensable. */
  IntPredicate keeping(List<Ring> rings, int mostPoints) {
    double[] sorted = points(rings).mapToDouble(vertex -> importance[vertex]).sorted().toArray();
    double limit = sorted.length > mostPoints ? sorted[sorted.length - mostPoints - 1] : 0;
    return vertex -> importance[vertex] > limit || importance[vertex] == ALWAYS;
  }

  private static IntStream points(List<Ring> rings) {
    return rings.stream().flatMapToInt(ring -> Arrays.stream(ring.vertices()));
  }

  /** For each vertex, a fingerprint of the set of rings that pass through it. */
  private long[] owners(List<Ring> rings) {
    long[] owners = new long[grid.size()];
    long[] latest = new long[grid.size()];
    SplittableRandom marks = new SplittableRandom(0);
    for (Ring ring : rings) {
      long mark = marks.nextLong();
      for (int vertex : ring.vertices()) {
        if (latest[vertex] != mark) {
          latest[vertex] = mark;
          owners[vertex] += mark;
        }
      }
    }
    return owners;
  }

  /** Keeps both ends of every edge along which the neighbours change. */
  private void keepJunctions(int[] ring, long[] owners) {
    for (int i = 0; i < ring.length; i++) {
      int next = ring[(i + 1) % ring.length];
      if (owners[ring[i]] != owners[next]) {
        importance[ring[i]] = ALWAYS;
        importance[next] = ALWAYS;
      }
    }
  }

  private void keepExtremes(int[] ring) {
    for (Comparator<Integer> order :
        List.of(Comparator.comparingInt(grid::x), Comparator.comparingInt(grid::y))) {
      importance[Arrays.stream(ring).boxed().min(order).orElseThrow()] = ALWAYS;
      importance[Arrays.stream(ring).boxed().max(order).orElseThrow()] = ALWAYS;
    }
  }

  private void rank(Ring ring) {
    int[] vertices = ring.vertices();
    int[] anchors =
        IntStream.range(0, vertices.length)
            .filter(i -> importance[vertices[i]] == ALWAYS)
            .toArray();
    if (anchors.length == 0) {
      // An islet or a lake: it stays for as long as its far end does.
      raise(vertices[0], split(ring, 0, vertices.length));
    }
    for (int i = 0; i < anchors.length; i++) {
      split(
          ring, anchors[i], i + 1 < anchors.length ? anchors[i + 1] : anchors[0] + vertices.length);
    }
  }

  /** Ranks the vertices between two places, and returns the highest importance among them. */
  private float split(Ring ring, int from, int to) {
    int[] vertices = ring.vertices();
    float highest = 0;
    Deque<Arc> waiting = new ArrayDeque<>(List.of(new Arc(from, to, Float.MAX_VALUE)));
    while (!waiting.isEmpty()) {
      Arc stretch = waiting.pop();
      int start = vertices[stretch.from() % vertices.length];
      int end = vertices[stretch.to() % vertices.length];
      int farthest = stretch.from();
      double greatest = 0;
      for (int i = stretch.from() + 1; i < stretch.to(); i++) {
        double distance = squaredDistance(vertices[i % vertices.length], start, end);
        if (distance > greatest) {
          greatest = distance;
          farthest = i;
        }
      }
      if (greatest > 0) {
        float value = Math.min(stretch.ceiling(), (float) (ring.weight() * Math.sqrt(greatest)));
        raise(vertices[farthest % vertices.length], value);
        highest = Math.max(highest, value);
        waiting.push(new Arc(stretch.from(), farthest, value));
        waiting.push(new Arc(farthest, stretch.to(), value));
      }
    }
    return highest;
  }

  private void raise(int vertex, float value) {
    importance[vertex] = Math.max(importance[vertex], value);
  }

  /** The squared distance from a vertex to the segment between two others. */
  private double squaredDistance(int vertex, int start, int end) {
    double x = grid.x(vertex) - grid.x(start);
    double y = grid.y(vertex) - grid.y(start);
    double dx = grid.x(end) - grid.x(start);
    double dy = grid.y(end) - grid.y(start);
    double along =
        start == end ? 0 : Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy)));
    double offX = x - along * dx;
    double offY = y - along * dy;
    return offX * offX + offY * offY;
  }
}
