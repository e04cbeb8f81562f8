package dev.canvass.multilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * What the blocks at one depth of the tree share: which random terms their effects belong to. The
 * level of the fixed effects has none.
 *
 * @param cells the elements of the effects' covariance matrix that are not always 0
 */
record BlockLevel(int depth, int size, CovarianceEntry[] cells) {
  /** Element (row, column) of the block's covariance is element (i, j) of a term's. */
  record CovarianceEntry(int row, int column, int term, int i, int j) {}

  /** A level that holds so many effects of each of some terms, one term after another. */
  static BlockLevel of(
      int depth, MixedDesign design, List<Integer> terms, ToIntFunction<RandomDesign> count) {
    List<CovarianceEntry> cells = new ArrayList<>();
    int size = 0;
    for (int term : terms) {
      RandomDesign random = design.random().get(term);
      int d = random.dimension();
      for (int end = size + count.applyAsInt(random); size < end; size += d) {
        for (int cell = 0; cell < d * d; cell++) {
          cells.add(
              new CovarianceEntry(size + cell / d, size + cell % d, term, cell / d, cell % d));
        }
      }
    }
    return new BlockLevel(depth, size, cells.toArray(CovarianceEntry[]::new));
  }

  boolean isFixed() {
    return depth == 0;
  }

  /** L', where L L' is the covariance of a block's effects. */
  double[][] transposedFactor(VarianceParameters parameters) {
    double[][] transposed = Matrices.zeros(size, size);
    for (CovarianceEntry cell : cells) {
      transposed[cell.column()][cell.row()] = parameters.factors()[cell.term()][cell.i()][cell.j()];
    }
    return transposed;
  }
}
