package dev.canvass.multilevel;

import dev.canvass.numerics.math.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Generalised least squares at given random parameters: Henderson's equations, eliminated from the
 * innermost groups to the fixed effects. All is relative to sigma^2.
 */
final class Elimination {
  final BlockTree tree;
  final VarianceParameters parameters;

  /** The rows' inverse residual variances, where they differ. */
  final double @Nullable [] weights;

  private final double[] products;
  private final Pivot[] pivots;
  private final double[][][] transposedFactors;
  private final double residualSquares;
  private double logDeterminant;
  private double fixedLogDeterminant;

  Elimination(
      BlockTree tree,
      VarianceParameters parameters,
      double @Nullable [] weights,
      double[] products) {
    this.tree = tree;
    this.parameters = parameters;
    this.weights = weights;
    this.products = products;
    pivots = new Pivot[tree.blocks()];
    transposedFactors =
        tree.levels.stream()
            .map(level -> level.transposedFactor(parameters))
            .toArray(double[][][]::new);
    double[][] response = {{products[0]}};
    eliminate(tree.root, response);
    residualSquares = response[0][0];
  }

  Pivot pivot(Block block) {
    return pivots[block.id];
  }

  /** r' V^-1 r at the generalised least-squares coefficients. */
  double residualSquares() {
    return residualSquares;
  }

  /** How many times larger the sums were whose difference gave {@link #residualSquares}. */
  double cancellation() {
    return products[0] / residualSquares;
  }

  /**
   * log |V|, and for the restricted likelihood log |X' V^-1 X| as well. The residual variances add
   * nothing, because W is centred. NaN where rounding has destroyed a pivot.
   */
  double logDeterminant(boolean restricted) {
    return logDeterminant
        + (restricted || Double.isNaN(fixedLogDeterminant) ? fixedLogDeterminant : 0);
  }

  private void eliminate(Block block, double[][] outerRows) {
    double[][] rows = block.rows(products, 0);
    if (!block.children.isEmpty()) {
      double[][] front = Block.front(outerRows, rows);
      for (Block child : block.children) {
        double[][] sums = child.accumulator(front, 0);
        eliminate(child, sums);
        child.scatter(sums, front, 0);
      }
    }
    double[][] own = Matrices.symmetric(rows, block.outer);
    double[][] cross = Matrices.columns(rows, 0, block.outer);
    double[][] covariance = block.level.isFixed() ? invertFixed(own) : shrink(own, block.level);
    double[][] regression = Matrices.product(covariance, cross);
    for (int i = 0; i < rows.length; i++) {
      Matrices.addLower(outerRows, -1, cross[i], regression[i]);
    }
    pivots[block.id] = new Pivot(own, cross, covariance, regression);
  }

  private double[][] invertFixed(double[][] own) {
    double[][] factor = Matrices.columns(own, 0, own.length);
    fixedLogDeterminant = factorise(factor);
    return Matrices.inverseForm(factor, Matrices.diagonal(own.length, 1));
  }

  /** K = L (I + L' M L)^-1 L', which holds for a singular Gamma too. */
  private double[][] shrink(double[][] own, BlockLevel level) {
    double[][] transposed = transposedFactors[level.depth()];
    if (own.length == 1) {
      double gamma = transposed[0][0] * transposed[0][0];
      double pivot = 1 + gamma * own[0][0];
      logDeterminant += Math.log(pivot);
      return new double[][] {{gamma / pivot}};
    }
    double[][] factor =
        Matrices.addProduct(
            Matrices.diagonal(own.length, 1),
            1,
            transposed,
            Vectors.transpose(Matrices.product(transposed, own)));
    logDeterminant += factorise(factor);
    return Matrices.inverseForm(factor, transposed);
  }

  private static double factorise(double[][] matrix) {
    double log = Matrices.cholesky(matrix, 0) == matrix.length ? 0 : Double.NaN;
    for (int i = 0; i < matrix.length; i++) {
      log += 2 * Math.log(matrix[i][i]);
    }
    return log;
  }
}
