package dev.canvass.check.prediction;

import dev.canvass.data.table.Table;
import dev.canvass.model.added.AddedColumns;
import dev.canvass.model.added.RowLabels;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The added means of the covariates, for units whose area is in no list. A unit's own covariates
 * tell something of them, so they are predicted by their regression on those in the sample. The
 * regression's error adds to the variance of the unit's predictor.
 */
final class UnknownAreas {
  private final Posterior posterior;
  private final BitSet unknown = new BitSet();

  /** The first of the means among the fixed columns, which is the number of the written ones. */
  private final int first;

  /** {@code [mean][written column]}. */
  private final double[][] slopes;

  /** The mean products of the regressions' residuals. */
  private final double[][] errors;

  UnknownAreas(Posterior posterior, SampleTable sample, Table table) {
    AddedColumns added = sample.additions().columns();
    int count = added.means().indices().size();
    this.posterior = posterior;
    this.first = sample.sample().layout().written().fixedColumns();
    unknown.set(0, count == 0 ? 0 : table.rows());
    RowLabels.forEach(
        added.areas(),
        table,
        (area, rows) ->
            Arrays.stream(rows)
                .filter(row -> added.means().byArea().containsKey(area))
                .forEach(unknown::clear));
    double[][] x = sample.sample().x();
    double[][] written = Arrays.copyOf(x, unknown.isEmpty() ? 0 : first);
    double[][] means = Arrays.copyOfRange(x, first, first + (unknown.isEmpty() ? 0 : count));
    Orthogonaliser basis = Orthogonaliser.of(written);
    this.slopes =
        Arrays.stream(means).map(mean -> solve(basis, written, mean)).toArray(double[][]::new);
    double[][] residuals = Arrays.stream(means).map(basis::residual).toArray(double[][]::new);
    this.errors =
        Arrays.stream(residuals)
            .map(
                one ->
                    Arrays.stream(residuals)
                        .mapToDouble(other -> Vectors.dot(one, other, one.length) / one.length)
                        .toArray())
            .toArray(double[][]::new);
  }

  /** Puts the predicted means into the table's fixed columns. */
  void complete(double[][] fixed) {
    for (int mean = 0; mean < slopes.length; mean++) {
      for (int row : unknown.stream().toArray()) {
        for (int column = 0; column < first; column++) {
          fixed[first + mean][row] += slopes[mean][column] * fixed[column][row];
        }
      }
    }
  }

  /** What their error adds to the variance of a row's predictor, at each draw. */
  double[] variances(int row, int equation) {
    double[] variances = new double[posterior.draws()];
    int start = posterior.sample().layout().coefficient(equation, 0) + first;
    for (int draw = 0; unknown.get(row) && draw < variances.length; draw++) {
      for (int a = 0; a < errors.length; a++) {
        for (int b = 0; b < errors.length; b++) {
          variances[draw] +=
              errors[a][b] * posterior.get(draw, start + a) * posterior.get(draw, start + b);
        }
      }
    }
    return variances;
  }

  /** The least-squares slopes on independent columns, from R b = Q'y. */
  private static double[] solve(Orthogonaliser basis, double[][] columns, double[] y) {
    double[] transposedR =
        Arrays.stream(columns).map(basis::coordinates).flatMapToDouble(Arrays::stream).toArray();
    double[] slopes = basis.coordinates(y);
    Dense.solveLowerTransposed(transposedR, slopes, slopes.length);
    return slopes;
  }
}
