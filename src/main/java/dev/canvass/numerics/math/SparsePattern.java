package dev.canvass.numerics.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where the nonzero entries lie in a symmetric matrix and in its Cholesky factor L, in the order
 * that is given. From the first column of L that is half full, L is taken to be dense.
 */
public final class SparsePattern {
  final int size;

  /** The matrix's lower triangle by columns: where each starts, and each entry's row. */
  final int[] matrixStart;

  final int[] matrixRow;

  /** How many columns of L are sparse. */
  final int sparse;

  /** L's sparse columns without their diagonal: where each starts, and each entry's row. */
  final int[] start;

  final int[] row;

  /** The same entries by rows: where each row starts, and each entry's place and column. */
  final int[] rowStart;

  final int[] placeInRow;
  final int[] columnInRow;

  /** The keys are those of the lower triangle's entries, ascending. */
  public SparsePattern(int size, long[] keys) {
    this.size = size;
    matrixRow = Arrays.stream(keys).mapToInt(key -> (int) (key % size)).toArray();
    matrixStart =
        Ordering.starts(Arrays.stream(keys).mapToInt(key -> (int) (key / size)).toArray(), size);
    List<int[]> columns = fillIn();
    sparse = columns.size();
    row = columns.stream().flatMapToInt(Arrays::stream).toArray();
    int[] column =
        IntStream.range(0, sparse)
            .flatMap(j -> Arrays.stream(columns.get(j)).map(each -> j))
            .toArray();
    start = Ordering.starts(column, sparse);
    rowStart = Ordering.starts(row, size);
    placeInRow = Ordering.by(row);
    columnInRow = Vectors.pick(column, placeInRow);
  }

  /** Returns the key of an entry, which is the same on both sides of the diagonal. */
  public static long key(int size, int row, int column) {
    return (long) Math.min(row, column) * size + Math.max(row, column);
  }

  public int size() {
    return size;
  }

  /** The number of entries in the matrix's lower triangle. */
  public int entries() {
    return matrixRow.length;
  }

  /**
   * A column of L has the matrix's rows, and those of each earlier column whose first row it is.
   */
  private List<int[]> fillIn() {
    List<int[]> columns = new ArrayList<>();
    int[] lastChild = new int[size];
    int[] earlierSibling = new int[size];
    int[] seenIn = new int[size];
    int[] found = new int[size];
    Arrays.fill(lastChild, -1);
    Arrays.fill(seenIn, -1);
    for (int j = 0; j < size; j++) {
      List<int[]> sources =
          new ArrayList<>(
              List.of(Arrays.copyOfRange(matrixRow, matrixStart[j], matrixStart[j + 1])));
      for (int child = lastChild[j]; child >= 0; child = earlierSibling[child]) {
        sources.add(columns.get(child));
      }
      int count = 0;
      for (int[] source : sources) {
        for (int i : source) {
          if (i > j && seenIn[i] != j) {
            seenIn[i] = j;
            found[count++] = i;
          }
        }
      }
      if (2 * count >= size - j) {
        break;
      }
      int[] rows = Arrays.stream(found, 0, count).sorted().toArray();
      columns.add(rows);
      if (count > 0) {
        earlierSibling[j] = lastChild[rows[0]];
        lastChild[rows[0]] = j;
      }
    }
    return columns;
  }
}
