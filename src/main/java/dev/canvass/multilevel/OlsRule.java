package dev.canvass.multilevel;

import dev.canvass.data.table.Table;
import dev.canvass.formula.Levels;
import dev.canvass.numerics.math.ColumnBasis;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Afshartous and de Leeuw's OLS predictive density (10): the exact one of a regression on [X Z] in
 * the new row's group alone. Columns that are aliased there, as those of the group level are, count
 * once.
 */
final class OlsRule {
  private static final double EXACT_FIT = 1e-24;

  private record GroupRegression(ColumnBasis basis, double[] coefficients, double variance) {}

  private final double[] response;
  private final double[][] training;
  private final double[][] rows;
  private final int[][] members;
  private final int[] groups;
  private final Map<Integer, Optional<GroupRegression>> regressions = new HashMap<>();

  OlsRule(ModelFrame frame, Table table, MixedDesign newRows) {
    Levels cells = frame.cells();
    response = frame.design().response();
    training = columns(frame.design());
    rows = columns(newRows);
    members = Ordering.groups(cells.codes(), cells.count());
    groups = cells.match(table);
  }

  /** A row has no density if its group is new, is fitted exactly, or cannot estimate its mean. */
  Optional<StudentT> density(int row) {
    return groups[row] == RandomDesign.UNSEEN
        ? Optional.empty()
        : regressions
            .computeIfAbsent(groups[row], group -> regress(members[group]))
            .filter(regression -> regression.basis().spans(rows, row))
            .map(regression -> predict(regression, row));
  }

  private StudentT predict(GroupRegression regression, int row) {
    int n = members[groups[row]].length;
    double[][] x = regression.basis().apply(Vectors.pick(rows, new int[] {row}));
    double location = 0;
    for (int c = 0; c < x.length; c++) {
      location += x[c][0] * regression.coefficients()[c];
    }
    double leverage = Matrices.inner(x, x) / n;
    return new StudentT(location, Math.sqrt(regression.variance() * (1 + leverage)), n - x.length);
  }

  private Optional<GroupRegression> regress(int[] group) {
    int n = group.length;
    double[][] design = Vectors.pick(training, group);
    ColumnBasis basis = new ColumnBasis(design);
    double[] residual = Vectors.pick(response, group);
    double total = Vectors.dot(residual, residual, n);
    double[] coefficients = WorkingBasis.removeProjection(basis.apply(design), residual);
    double squares = Vectors.dot(residual, residual, n);
    return n > basis.rank() && squares > EXACT_FIT * total
        ? Optional.of(new GroupRegression(basis, coefficients, squares / (n - basis.rank())))
        : Optional.empty();
  }

  private static double[][] columns(MixedDesign design) {
    return design.random().stream().map(RandomDesign::columns).reduce(design.fixed(), Block::front);
  }
}
