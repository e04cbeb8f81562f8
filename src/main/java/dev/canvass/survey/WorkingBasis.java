package dev.canvass.survey;

import dev.canvass.math.Dense;
import dev.canvass.math.Orthogonaliser;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The coordinates in which the sampler works, so that no covariate's units or offset costs it
 * precision. On each occasion X'X = L L', the working covariates are L^-1 x, and the working
 * response is g(y) less a least-squares fit x' beta0. Then beta = beta0 + L'^-1 b.
 */
final class WorkingBasis {
  private final Layout layout;
  private final int terms;
  private final double[][] roots;
  private final double[] origin;

  WorkingBasis(Sample sample) {
    this.layout = sample.layout();
    this.terms = layout.fixedTerms().size();
    this.roots = new double[layout.occasions().size()][];
    this.origin = new double[layout.coefficients()];
    for (int occasion = 0; occasion < roots.length; occasion++) {
      int when = occasion;
      int[] rows =
          IntStream.range(0, sample.rows()).filter(row -> sample.occasion()[row] == when).toArray();
      roots[occasion] = factor(sample, rows, new Orthogonaliser(0));
    }
    for (int slot = 0; slot < layout.slots(); slot++) {
      int response = layout.responseOf(slot);
      int[] rows = sample.rowsOf(slot);
      Orthogonaliser basis = new Orthogonaliser(0);
      double[] root = factor(sample, rows, basis);
      double[] fit =
          basis.coordinates(
              Arrays.stream(rows).mapToDouble(row -> sample.transformed(response, row)).toArray());
      Dense.solveLowerTransposed(root, fit, terms);
      System.arraycopy(fit, 0, origin, slot * terms, terms);
    }
  }

  /** x becomes L^-1 x. */
  void toWorkingCovariates(int occasion, double[] x) {
    Dense.solveLower(roots[occasion], x, terms);
  }

  /** x' beta0. */
  double offset(int slot, double[] x) {
    return Dense.dot(origin, slot * terms, x, 0, terms);
  }

  /** Writes beta at the start of an array. */
  void toCoefficients(double[] working, double[] beta) {
    for (int slot = 0; slot < layout.slots(); slot++) {
      double[] root = roots[layout.occasionOf(slot)];
      int at = slot * terms;
      for (int c = terms - 1; c >= 0; c--) {
        double sum = working[at + c];
        for (int k = c + 1; k < terms; k++) {
          sum -= root[k * terms + c] * beta[at + k];
        }
        beta[at + c] = sum / root[c * terms + c];
      }
    }
    for (int i = 0; i < origin.length; i++) {
      beta[i] += origin[i];
    }
  }

  void toWorking(double[] beta, double[] working) {
    Arrays.fill(working, 0);
    for (int i = 0; i < working.length; i++) {
      shift(working, i, beta[i] - origin[i]);
    }
  }

  /** Changes b so that one element of beta grows by an amount. */
  void shift(double[] working, int coefficient, double amount) {
    int slot = coefficient / terms;
    int term = coefficient % terms;
    double[] root = roots[layout.occasionOf(slot)];
    for (int c = 0; c <= term; c++) {
      working[slot * terms + c] += root[term * terms + c] * amount;
    }
  }

  /** Adds the prior beta ~ N(0, I / tau) to b's precision and linear term. */
  void addPrior(double tau, double[] precision, double[] linear) {
    int n = origin.length;
    double[] column = new double[terms];
    for (int i = 0; i < n; i++) {
      // Row i of the map from b to beta - beta0.
      int at = i - i % terms;
      Arrays.fill(column, 0);
      column[i % terms] = 1;
      toWorkingCovariates(layout.occasionOf(i / terms), column);
      for (int a = 0; a < terms; a++) {
        linear[at + a] -= tau * column[a] * origin[i];
        for (int b = 0; b < terms; b++) {
          precision[(at + a) * n + at + b] += tau * column[a] * column[b];
        }
      }
    }
  }

  private double[] factor(Sample sample, int[] rows, Orthogonaliser basis) {
    double[] root = new double[terms * terms];
    for (int c = 0; c < terms; c++) {
      double[] column = Sample.pick(sample.x()[c], rows);
      if (!basis.add(column)) {
        throw new IllegalStateException("An aliased column passed the identifiability checks.");
      }
      System.arraycopy(basis.coordinates(column), 0, root, c * terms, c + 1);
    }
    return root;
  }
}
