package dev.canvass.multilevel;

import dev.canvass.numerics.hull.Hull;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The {@link Hull} of a fitted model. Its columns are those that all rows share: X, and any term
 * with a single group, which is a penalised spline.
 */
public final class ModelHull {
  private final WorkingBasis basis;
  private final List<Integer> smooths;
  private final Hull hull;

  ModelHull(MixedModel model) {
    basis = model.basis;
    BlockTree tree = model.criterion.tree;
    List<RandomDesign> terms = tree.design.random();
    smooths = tree.nesting.crossed().stream().filter(t -> terms.get(t).groupCount() == 1).toList();
    double[] flat = new SecondMoments(model.point.elimination, true, 0).flat();
    List<double[]> rows = new ArrayList<>(List.of(tree.root.rows(flat, 0)));
    List<Integer> places = new ArrayList<>(IntStream.range(1, tree.root.width()).boxed().toList());
    for (int term : smooths) {
      Block block = tree.holder(term, 0);
      double[][] own = block.rows(flat, 0);
      for (int c = 0; c < terms.get(term).columns().length; c++) {
        rows.add(own[tree.firstEffect(term, 0) + c]);
        places.add(block.outer + tree.firstEffect(term, 0) + c);
      }
    }
    double[][] lower = Matrices.zeros(rows.size(), rows.size());
    for (int i = 0; i < lower.length; i++) {
      for (int j = 0; j <= i; j++) {
        lower[i][j] = model.point.variance * rows.get(i)[places.get(j)];
      }
    }
    hull = Hull.ofCovariance(columns(tree.design, smooths), Matrices.symmetric(lower, 0));
  }

  /** The variance of each new row's fitted mean. */
  public double[] variances(MixedDesign rows) {
    return hull.variances(columns(basis.convert(rows), smooths));
  }

  public double limit() {
    return hull.limit();
  }

  public boolean contains(double variance) {
    return hull.contains(variance);
  }

  private static double[][] columns(MixedDesign working, List<Integer> smooths) {
    double[][] columns = working.fixed();
    for (int term : smooths) {
      columns = Block.front(columns, working.random().get(term).columns());
    }
    // Without coefficients every variance is 0, but the hull must still learn the number of rows.
    return columns.length == 0 ? new double[1][working.rows()] : columns;
  }
}
