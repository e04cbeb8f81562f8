package dev.canvass.multilevel;

import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.ColumnBasis;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The basis in which a model is fitted: X, W and each Z have orthogonal columns of mean square 1,
 * and y is its least-squares residual. The model is the same, but cross-products lose no digits to
 * the data's units or origins.
 */
final class WorkingBasis {
  private static final double EXACT_FIT = 1e-26;

  private final ColumnBasis fixed;
  private final ColumnBasis variance;
  private final List<double[][]> random = new ArrayList<>();
  private final double[] leastSquares;
  private final MixedDesign training;

  WorkingBasis(MixedDesign design) {
    int rows = design.rows();
    if (rows <= design.fixed().length) {
      throw new InputException(
          "%d rows are too few for %d fixed effects. Remove terms, or add data."
              .formatted(rows, design.fixed().length));
    }
    fixed = fullRank(design.fixed(), design.fixedNames()::get, "fixed effect");
    variance =
        fullRank(withIntercept(design), c -> design.varianceNames().get(c - 1), "variance term");
    for (RandomDesign term : design.random()) {
      random.add(
          term.columns().length > term.dimension()
              ? Matrices.diagonal(term.dimension(), 1)
              : fullRank(term.columns(), term::label, "random effect").weights());
    }
    MixedDesign converted = convert(design);
    double[] residual = converted.response();
    double total = Vectors.dot(residual, residual, rows);
    leastSquares = removeProjection(converted.fixed(), residual);
    if (!(total < 1e200) || (total > 0 && total < 1e-200)) {
      throw new InputException("The response is too large or too small to square. Rescale it.");
    }
    if (Vectors.dot(residual, residual, rows) <= EXACT_FIT * total) {
      throw new InputException(
          "The fixed effects fit the response exactly, so no variance is left to estimate. Check"
              + " that the response varies and that no covariate is a copy of it.");
    }
    training = converted;
  }

  /** Turns y into its residual on orthogonal columns of mean square 1; returns the coefficients. */
  static double[] removeProjection(double[][] columns, double[] y) {
    double[] coefficients = new double[columns.length];
    // The second pass removes what rounding left of a large mean.
    for (int pass = 0; pass < 2; pass++) {
      for (int c = 0; c < columns.length; c++) {
        double step = Vectors.dot(columns[c], y, y.length) / y.length;
        Vectors.addScaled(y, -step, columns[c], y.length);
        coefficients[c] += step;
      }
    }
    return coefficients;
  }

  MixedDesign training() {
    return training;
  }

  /** Any rows in this basis. Their response stays as it is. */
  MixedDesign convert(MixedDesign design) {
    List<RandomDesign> terms = new ArrayList<>();
    for (RandomDesign term : design.random()) {
      terms.add(
          term.columns().length > term.dimension()
              ? term
              : term.withColumns(Matrices.product(random.get(terms.size()), term.columns())));
    }
    double[][] weights = variance.weights();
    return new MixedDesign(
        design.response().clone(),
        design.fixedNames(),
        fixed.apply(design.fixed()),
        terms,
        design.varianceNames(),
        Matrices.product(Arrays.copyOfRange(weights, 1, weights.length), withIntercept(design)));
  }

  /** What was taken out of y, as coefficients of the working X. */
  double[] leastSquares() {
    return leastSquares;
  }

  /** T, where working coefficients b of X are T' b on the data's scale. */
  double[][] fixedWeights() {
    return fixed.weights();
  }

  /** The change of basis T for a term's Z. */
  double[][] randomWeights(int term) {
    return random.get(term);
  }

  /** The change of basis T for W with its intercept. */
  double[][] varianceWeights() {
    return variance.weights();
  }

  /** What log |X' V^-1 X| gains on the data's scale. */
  double fixedLogDeterminant() {
    return 2 * fixed.logDeterminant();
  }

  private static double[][] withIntercept(MixedDesign design) {
    return Stream.concat(Stream.of(Vectors.ones(design.rows())), Arrays.stream(design.variance()))
        .toArray(double[][]::new);
  }

  private static ColumnBasis fullRank(double[][] columns, IntFunction<String> names, String kind) {
    ColumnBasis basis = new ColumnBasis(columns);
    if (!basis.aliased().isEmpty()) {
      throw new InputException(
          ("The %s %s cannot be estimated: its column is zero, or a combination of the columns"
                  + " before it. Remove the term, or merge levels that never occur together.")
              .formatted(kind, Spelling.list(basis.aliased().stream().map(names::apply).toList())));
    }
    return basis;
  }
}
