package dev.canvass.multilevel;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The normal equations of IGLS's regression of vech(r r') on the derivatives V_k of V: A_kl =
 * tr(V^-1 V_k V^-1 V_l), twice the expected information. The restricted form has P for V^-1.
 *
 * <p>One walk of the tree gives it. On the way down a block gets S, the covariance of its outer
 * coefficients. On the way up it gets N_k = F' W V_k W F for each direction k below it. With {@link
 * Pivot}'s symbols, H = U M_zz, G = U M_zo, J_k = N_k,zo - N_k,zz B, and E_k the derivative of
 * Gamma, a block adds to A_kl:
 *
 * <pre>
 * k and l its own    tr(E_k H E_l (H - 2 G S G'))
 * k own, l below     tr(E_k U (N_l,zz U' - 2 J_l S G'))
 * k and l below      tr(K N_k,zz K N_l,zz) + 2 tr(K J_l S J_k')
 * </pre>
 */
final class Information {
  private final Elimination elimination;
  private final Directions directions;
  private final double[][] matrix;

  /** The leading columns that take no part: y, and X unless restricted. */
  private final int skipped;

  /** For each depth, the directions of deeper levels and of alpha. */
  private final int[][] below;

  /** For each direction of alpha, N_k before any block is eliminated. */
  private final double[] @Nullable [] rowProducts;

  private Information(Elimination elimination, boolean restricted) {
    this.elimination = elimination;
    BlockTree tree = elimination.tree;
    directions = new Directions(tree.design);
    matrix = Matrices.zeros(directions.count(), directions.count());
    skipped = restricted ? 1 : tree.root.width();
    rowProducts = new double[directions.count()][];
    below = new int[tree.levels.size()][];
    int[] deeper = IntStream.range(directions.ofAlpha(0), directions.count()).toArray();
    for (int depth = below.length - 1; depth >= 0; depth--) {
      below[depth] = deeper;
      IntStream own = Arrays.stream(tree.levels.get(depth).cells()).mapToInt(directions::of);
      deeper = IntStream.concat(own, Arrays.stream(deeper)).distinct().toArray();
    }
  }

  /** A, in the order of {@link Directions}. */
  static double[][] at(Elimination elimination, boolean restricted) {
    Information information = new Information(elimination, restricted);
    BlockTree tree = elimination.tree;
    if (elimination.weights != null) {
      information.addRows(elimination.weights, restricted);
    }
    double[][][] none = new double[information.directions.count()][0][];
    for (Block block : restricted ? List.of(tree.root) : tree.root.children) {
      information.visit(block, new double[0][], none);
    }
    double[][] matrix = information.matrix;
    matrix[Directions.SCALE][Directions.SCALE] =
        tree.design.rows() - (restricted ? tree.root.size() : 0);
    for (int k = 0; k < matrix.length; k++) {
      matrix[Directions.SCALE][k] = matrix[k][Directions.SCALE];
    }
    return matrix;
  }

  /** The residuals' part: with h a row's leverage, the sum of w_k w_l (1 - 2 h). */
  private void addRows(double[] weights, boolean restricted) {
    BlockProducts products = new BlockProducts(elimination.tree);
    double[] forms = products.quadraticForms(new SecondMoments(elimination, restricted, 0).flat());
    double[][] columns = elimination.tree.design.variance();
    int rows = weights.length;
    for (int k = 0; k < columns.length; k++) {
      int direction = directions.ofAlpha(k);
      double[] weighted = new double[rows];
      Vectors.multiply(weighted, columns[k], weights, rows);
      rowProducts[direction] = products.weighted(weighted);
      matrix[direction][Directions.SCALE] = -Vectors.dot(weighted, forms, rows);
      for (int row = 0; row < rows; row++) {
        weighted[row] = columns[k][row] - 2 * weighted[row] * forms[row];
      }
      for (int l = 0; l < columns.length; l++) {
        matrix[direction][directions.ofAlpha(l)] = Vectors.dot(weighted, columns[l], rows);
      }
    }
  }

  /** Adds the subtree's part of A, and of each N_k over the block's outer columns. */
  private void visit(Block block, double[][] covariance, double[][][] outerSums) {
    Pivot pivot = elimination.pivot(block).skipping(skipped, block.outer);
    int[] deeper = below[block.level.depth()];
    double[][][] rows = new double[deeper.length][][];
    for (int k = 0; k < deeper.length; k++) {
      double[] products = rowProducts[deeper[k]];
      rows[k] =
          products == null
              ? Matrices.zeros(block.size(), block.width() - skipped)
              : block.rows(products, skipped);
    }
    if (!block.children.isEmpty()) {
      visitChildren(
          block, Block.front(covariance, pivot.extend(covariance, true)), outerSums, rows);
    }
    Own own = new Own(pivot, covariance);
    own.add(block.level, outerSums);
    if (deeper.length > 0) {
      addBelow(block.level, own, covariance, rows, outerSums);
    }
  }

  private void visitChildren(
      Block block, double[][] covariance, double[][][] outerSums, double[][][] rows) {
    int[] deeper = below[block.level.depth()];
    double[][][] fronts = new double[deeper.length][][];
    Arrays.setAll(fronts, k -> Block.front(outerSums[deeper[k]], rows[k]));
    double[][][] sums = new double[directions.count()][][];
    for (Block child : block.children) {
      for (int k = 0; k < deeper.length; k++) {
        sums[deeper[k]] = child.accumulator(fronts[k], skipped);
      }
      visit(child, child.gather(covariance, skipped), sums);
      for (int k = 0; k < deeper.length; k++) {
        child.scatter(sums[deeper[k]], fronts[k], skipped);
      }
    }
  }

  /** A block's U, G and G S. */
  private final class Own {
    final Pivot pivot;
    final double[][] shrinkage;
    final double[][] cross;
    final double[][] spread;

    Own(Pivot pivot, double[][] covariance) {
      this.pivot = pivot;
      shrinkage = pivot.shrinkage();
      cross = Matrices.product(shrinkage, pivot.cross());
      spread = Matrices.timesSymmetric(cross, covariance);
    }

    /** The pairs of its own directions, their pairs with V, and N_k = G' E_k G. */
    void add(BlockLevel level, double[][][] outerSums) {
      double[][] precision = Matrices.product(shrinkage, pivot.own());
      double[][] explained = Matrices.outer(spread, cross);
      for (BlockLevel.CovarianceEntry first : level.cells()) {
        int a = first.row();
        int b = first.column();
        double[] sums = matrix[directions.of(first)];
        sums[Directions.SCALE] += precision[a][b] - explained[a][b];
        for (BlockLevel.CovarianceEntry second : level.cells()) {
          int d = second.column();
          sums[directions.of(second)] +=
              precision[b][second.row()] * (precision[a][d] - 2 * explained[a][d]);
        }
        Matrices.addLower(outerSums[directions.of(first)], 1, cross[a], cross[b]);
      }
    }
  }

  /** The pairs with a direction from below, and N_k = N_k,oo - B' J_k - N_k,oz B. */
  private void addBelow(
      BlockLevel level, Own own, double[][] covariance, double[][][] rows, double[][][] outerSums) {
    int[] deeper = below[level.depth()];
    int outer = covariance.length;
    Pivot pivot = own.pivot;
    double[][][] scaled = new double[deeper.length][][];
    double[][][] adjusted = new double[deeper.length][][];
    for (int l = 0; l < deeper.length; l++) {
      double[][] square = Matrices.symmetric(rows[l], outer);
      adjusted[l] =
          Matrices.addProduct(Matrices.columns(rows[l], 0, outer), -1, square, pivot.regression());
      for (int i = 0; i < square.length; i++) {
        double[][] sums = outerSums[deeper[l]];
        Matrices.addLower(sums, -1, pivot.regression()[i], adjusted[l][i]);
        Matrices.addLower(sums, -1, Arrays.copyOf(rows[l][i], outer), pivot.regression()[i]);
      }
      double[][] mixed =
          Matrices.addProduct(
              Matrices.scaled(-2, Matrices.outer(own.spread, adjusted[l])),
              1,
              own.shrinkage,
              square);
      for (BlockLevel.CovarianceEntry cell : level.cells()) {
        addBoth(
            directions.of(cell),
            deeper[l],
            Dense.dot(own.shrinkage[cell.row()], 0, mixed[cell.column()], 0, square.length));
      }
      scaled[l] = Matrices.product(pivot.covariance(), square);
      double[][] transposed = Vectors.transpose(scaled[l]);
      double[][] spread =
          Matrices.product(pivot.covariance(), Matrices.timesSymmetric(adjusted[l], covariance));
      for (int k = 0; k <= l; k++) {
        double sum =
            Matrices.inner(scaled[k], transposed) + 2 * Matrices.inner(spread, adjusted[k]);
        addBoth(deeper[k], deeper[l], k == l ? sum / 2 : sum);
      }
    }
  }

  private void addBoth(int k, int l, double value) {
    matrix[k][l] += value;
    matrix[l][k] += value;
  }
}
