package dev.canvass.data.geo;

import java.util.Arrays;

/**
 * Numbers the vertices of a map on a grid. A point beside a vertex becomes that vertex, so that two
 * copies of a border that differ by a hairline become one even where rounding would part them.
 */
final class VertexGrid {
  private static final int ABSENT = -1;
  private static final long SCRAMBLER = 0x9E3779B97F4A7C15L;

  // A hash table with open addressing, since boxed keys for millions of points fill the heap.
  private long[] cells = new long[1 << 12];
  private int[] vertexOfCell = absent(cells.length);
  private int usedCells;

  private int[] xs = new int[1 << 10];
  private int[] ys = new int[1 << 10];
  private int size;

  int size() {
    return size;
  }

  int x(int vertex) {
    return xs[vertex];
  }

  int y(int vertex) {
    return ys[vertex];
  }

  /** The same point always gives the same vertex, at most one step away along each axis. */
  int vertexAt(int x, int y) {
    long cell = cell(x, y);
    int slot = slot(cell);
    if (vertexOfCell[slot] != ABSENT) {
      return vertexOfCell[slot];
    }
    int vertex = besideOrNew(x, y);
    cells[slot] = cell;
    vertexOfCell[slot] = vertex;
    if (++usedCells > cells.length / 3 * 2) {
      grow();
    }
    return vertex;
  }

  private int besideOrNew(int x, int y) {
    for (int i = x - 1; i <= x + 1; i++) {
      for (int j = y - 1; j <= y + 1; j++) {
        int vertex = vertexOfCell[slot(cell(i, j))];
        if (vertex != ABSENT && xs[vertex] == i && ys[vertex] == j) {
          return vertex;
        }
      }
    }
    if (size == xs.length) {
      xs = Arrays.copyOf(xs, 2 * size);
      ys = Arrays.copyOf(ys, 2 * size);
    }
    xs[size] = x;
    ys[size] = y;
    return size++;
  }

  private static long cell(int x, int y) {
    return ((long) x << Integer.SIZE) + y;
  }

  private int slot(long cell) {
    int slot = (int) ((cell * SCRAMBLER) >>> Long.numberOfLeadingZeros(cells.length - 1L));
    while (vertexOfCell[slot] != ABSENT && cells[slot] != cell) {
      slot = (slot + 1) & (cells.length - 1);
    }
    return slot;
  }

  private void grow() {
    long[] oldCells = cells;
    int[] oldVertices = vertexOfCell;
    cells = new long[2 * oldCells.length];
    vertexOfCell = absent(cells.length);
    for (int old = 0; old < oldCells.length; old++) {
      if (oldVertices[old] != ABSENT) {
        int slot = slot(oldCells[old]);
        cells[slot] = oldCells[old];
        vertexOfCell[slot] = oldVertices[old];
      }
    }
  }

  private static int[] absent(int length) {
    int[] vertices = new int[length];
    Arrays.fill(vertices, ABSENT);
    return vertices;
  }
}
