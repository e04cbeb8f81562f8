package dev.canvass.multilevel;

import dev.canvass.numerics.math.Dense;

/**
 * The pass back down the tree. It gives S + w c c' where cross-products exist, with S the
 * coefficients' covariance given y and c = (1, -beta, -u), and from it the derivative of the
 * deviance with respect to each Gamma: the sum over groups of Z' P Z - w Z' P y y' P Z.
 *
 * <p>For the full likelihood beta counts as known, and the first P is V^-1.
 */
final class SecondMoments {
  private final Elimination elimination;
  private final boolean restricted;
  private final double[] flat;
  private final double[][][] derivatives;

  /** The weight w is 1 / sigma^2 for the deviance, and 0 for its log determinant alone. */
  SecondMoments(Elimination elimination, boolean restricted, double weight) {
    this.elimination = elimination;
    this.restricted = restricted;
    BlockTree tree = elimination.tree;
    flat = new double[tree.flatLength()];
    flat[0] = weight;
    derivatives =
        tree.design.random().stream()
            .map(term -> Matrices.zeros(term.dimension(), term.dimension()))
            .toArray(double[][][]::new);
    descend(tree.root, new double[][] {{weight}});
  }

  double[] flat() {
    return flat;
  }

  /** The element in a block's own row and a column of its front, up to the diagonal. */
  double element(Block block, int row, int column) {
    return flat[block.start(row) + column];
  }

  /** One symmetric matrix for each term. */
  double[][][] derivatives() {
    return derivatives;
  }

  private void descend(Block block, double[][] outerMoments) {
    Pivot pivot = elimination.pivot(block);
    double[][] rows = pivot.extend(outerMoments, restricted || !block.level.isFixed());
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(rows[i], 0, flat, block.start(i), rows[i].length);
    }
    if (!block.level.isFixed()) {
      addDerivatives(block.level, pivot, outerMoments);
    }
    if (!block.children.isEmpty()) {
      double[][] front = Block.front(outerMoments, rows);
      for (Block child : block.children) {
        descend(child, child.gather(front, 0));
      }
    }
  }

  /** Adds U M_zz - G S G', where G = U M_zo. */
  private void addDerivatives(BlockLevel level, Pivot pivot, double[][] outerMoments) {
    double[][] shrinkage = pivot.shrinkage();
    double[][] cross = Matrices.product(shrinkage, pivot.cross());
    double[][] spread = Matrices.timesSymmetric(cross, outerMoments);
    for (BlockLevel.CovarianceEntry cell : level.cells()) {
      derivatives[cell.term()][cell.i()][cell.j()] +=
          Dense.dot(shrinkage[cell.row()], 0, pivot.own()[cell.column()], 0, level.size())
              - Dense.dot(spread[cell.row()], 0, cross[cell.column()], 0, outerMoments.length);
    }
  }
}
