package dev.canvass.sampler.products;

import dev.canvass.model.Layout;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/**
 * The coordinates in which the sampler works, so that no covariate's units or offset costs it
 * precision. In each period X'X = L L', the working covariates are L^-1 x, and the working response
 * is g(y) less the offset and a least-squares fit x' beta0. Then beta = beta0 + L'^-1 b.
 */
public final class CoefficientBasis {
  private final Layout layout;
  private final int columns;
  private final double[][] roots;
  private final double[] origin;

  /** {@code [period][column]}: that column of L^-1, which is zero above the diagonal. */
  private final double[][][] inverses;

  public CoefficientBasis(Sample sample) {
    this.layout = sample.layout();
    this.columns = layout.fixedColumns().size();
    this.roots = new double[layout.periods()][];
    this.origin = new double[layout.coefficients()];
    Arrays.setAll(
        roots, period -> factor(sample, sample.rowsOfPeriod(period), new Orthogonaliser(0)));
    this.inverses = new double[roots.length][columns][columns];
    for (int period = 0; period < roots.length; period++) {
      for (int c = 0; c < columns; c++) {
        inverses[period][c][c] = 1;
        Dense.solveLower(roots[period], inverses[period][c], columns);
      }
    }
    for (int equation : layout.firstEquations()) {
      int response = layout.responseOfEquation(equation);
      int[] rows = sample.rowsOfEquation(equation);
      Orthogonaliser basis = new Orthogonaliser(0);
      double[] root = factor(sample, rows, basis);
      double[] fit =
          basis.coordinates(
              Arrays.stream(rows).mapToDouble(row -> sample.netOfOffset(response, row)).toArray());
      Dense.solveLowerTransposed(root, fit, columns);
      System.arraycopy(fit, 0, origin, equation * columns, columns);
    }
  }

  /** x becomes L^-1 x. */
  void toWorkingCovariates(int period, double[] x) {
    Dense.solveLower(roots[period], x, columns);
  }

  /** x' beta0. */
  double leastSquaresFit(int equation, double[] x) {
    return Dense.dot(origin, equation * columns, x, 0, columns);
  }

  /** Writes beta at the start of an array. */
  public void toCoefficients(double[] working, double[] beta) {
    for (int equation = 0; equation < layout.equations(); equation++) {
      double[] root = roots[layout.periodOfEquation(equation)];
      int at = equation * columns;
      for (int c = columns - 1; c >= 0; c--) {
        double sum = working[at + c];
        for (int k = c + 1; k < columns; k++) {
          sum -= root[k * columns + c] * beta[at + k];
        }
        beta[at + c] = sum / root[c * columns + c];
      }
    }
    for (int i = 0; i < origin.length; i++) {
      beta[i] += origin[i];
    }
  }

  public void toWorking(double[] beta, double[] working) {
    Arrays.fill(working, 0);
    for (int i = 0; i < working.length; i++) {
      shift(working, i, beta[i] - origin[i]);
    }
  }

  /** Changes b so that one element of beta grows by an amount. */
  public void shift(double[] working, int coefficient, double amount) {
    int equation = coefficient / columns;
    int moved = coefficient % columns;
    double[] root = roots[layout.periodOfEquation(equation)];
    for (int c = 0; c <= moved; c++) {
      working[equation * columns + c] += root[moved * columns + c] * amount;
    }
  }

  /** One element of beta0. */
  public double origin(int coefficient) {
    return origin[coefficient];
  }

  /** The vector whose product with b is one element of beta - beta0, as a new array. */
  public double[] map(int coefficient) {
    double[] map = new double[origin.length];
    System.arraycopy(
        mapInEquation(coefficient), 0, map, coefficient - coefficient % columns, columns);
    return map;
  }

  /**
   * Adds the prior beta_i ~ N(0, 1 / tau_i) to the lower triangle of b's precision, and to its
   * linear term.
   */
  public void addPrior(double[] tau, double[] precision, double[] linear) {
    int n = origin.length;
    for (int i = 0; i < n; i++) {
      double[] map = mapInEquation(i);
      int first = i % columns;
      int at = i - first;
      for (int a = first; tau[i] != 0 && a < columns; a++) {
        double weight = tau[i] * map[a];
        linear[at + a] -= weight * origin[i];
        int row = (at + a) * n + at;
        for (int b = first; b <= a; b++) {
          precision[row + b] += weight * map[b];
        }
      }
    }
  }

  private double[] mapInEquation(int coefficient) {
    return inverses[layout.periodOfEquation(coefficient / columns)][coefficient % columns];
  }

  private double[] factor(Sample sample, int[] rows, Orthogonaliser basis) {
    double[] root = new double[columns * columns];
    for (int c = 0; c < columns; c++) {
      double[] column = Vectors.pick(sample.x()[c], rows);
      if (!basis.add(column)) {
        throw new IllegalStateException("An aliased column passed the identifiability checks.");
      }
      System.arraycopy(basis.coordinates(column), 0, root, c * columns, c + 1);
    }
    return root;
  }
}
