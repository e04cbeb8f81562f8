package dev.canvass.multilevel;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;

/**
 * Afshartous and de Leeuw's multilevel predictive density (23): Student's t with N - p degrees of
 * freedom, centred on x' beta + z' u, with squared scale N / (N - p) times the variance of the
 * prediction error. That variance has the residual's once, and counts the errors of beta and u
 * jointly. With every group unseen it is their prior rule (18).
 */
final class MultilevelRule {
  private final MixedModel model;
  private final BlockTree tree;
  private final MixedDesign rows;
  private final double[][][] transposedFactors;

  MultilevelRule(MixedModel model, MixedDesign newRows) {
    this.model = model;
    tree = model.criterion.tree;
    rows = model.basis.convert(newRows);
    transposedFactors =
        Arrays.stream(model.point.parameters.factors())
            .map(Vectors::transpose)
            .toArray(double[][][]::new);
  }

  StudentT density(int row) {
    double[] x = row(rows.fixed(), row);
    double[] alpha = model.point.parameters.alpha();
    double variance = Math.exp(Vectors.dot(alpha, row(rows.variance(), row), alpha.length));
    // Blocks are numbered from the root down, so the last one has no descendant left.
    TreeMap<Block, double[]> fronts = new TreeMap<>(Comparator.comparingInt(block -> block.id));
    System.arraycopy(x, 0, front(fronts, tree.root), 1, x.length);
    for (int term = 0; term < rows.random().size(); term++) {
      double[] z = row(rows.random().get(term).columns(), row);
      int group = rows.random().get(term).groups()[row];
      if (group == RandomDesign.UNSEEN) {
        double[] spread = Matrices.times(transposedFactors[term], z);
        variance += Vectors.dot(spread, spread, z.length);
      } else {
        Block block = tree.holder(term, group);
        System.arraycopy(
            z, 0, front(fronts, block), block.outer + tree.firstEffect(term, group), z.length);
      }
    }
    double[] rootFront = front(fronts, tree.root);
    while (!fronts.isEmpty()) {
      Map.Entry<Block, double[]> last = fronts.pollLastEntry();
      variance += eliminate(last.getKey(), last.getValue(), fronts);
    }
    int n = tree.design.rows();
    return new StudentT(
        Vectors.dot(x, model.basis.leastSquares(), x.length) - rootFront[0],
        Math.sqrt(model.point.variance * variance * n / (n - x.length)),
        n - x.length);
  }

  /** Returns f_z' K f_z and passes f_o - B' f_z up. In the end y's element is minus the mean. */
  private double eliminate(Block block, double[] front, Map<Block, double[]> fronts) {
    Pivot pivot = model.point.elimination.pivot(block);
    double variance = 0;
    for (int i = 0; i < block.size(); i++) {
      double value = front[block.outer + i];
      if (value != 0) {
        variance += value * Dense.dot(pivot.covariance()[i], 0, front, block.outer, block.size());
        Vectors.addScaled(front, -value, pivot.regression()[i], block.outer);
      }
    }
    if (block.parent != null) {
      double[] above = front(fronts, block.parent);
      for (int j = 0; j < block.outer; j++) {
        above[block.places == null ? j : block.places[j]] += front[j];
      }
    }
    return variance;
  }

  private static double[] front(Map<Block, double[]> fronts, Block block) {
    return fronts.computeIfAbsent(block, absent -> new double[absent.width()]);
  }

  private static double[] row(double[][] columns, int row) {
    return Arrays.stream(columns).mapToDouble(column -> column[row]).toArray();
  }
}
