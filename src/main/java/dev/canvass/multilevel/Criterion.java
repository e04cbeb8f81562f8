package dev.canvass.multilevel;

import dev.canvass.numerics.math.ColumnBasis;
import java.util.Arrays;

/** What a fit minimises: the deviance or its restricted form, less twice any log prior. */
final class Criterion {
  /** Beyond this ratio of total to residual squares, cross-products keep under five digits. */
  static final double MOST_CANCELLATION = 1e11;

  private static final double ROUNDING = 1e-15;
  private static final double CONVERGED = 1e-10;

  final BlockTree tree;
  final MixedDesign design;
  final boolean restricted;
  final Penalty penalty;

  private final BlockProducts crossProducts;
  private final double[] unweighted;

  /** The derivatives with respect to each Gamma, as a symmetric matrix, and to alpha. */
  record Gradient(double[][][] gamma, double[] alpha) {}

  Criterion(BlockTree tree, boolean restricted, Penalty penalty) {
    this.tree = tree;
    this.design = tree.design;
    this.restricted = restricted;
    this.penalty = penalty;
    crossProducts = new BlockProducts(tree);
    unweighted = crossProducts.weighted(null);
  }

  int degreesOfFreedom() {
    return design.rows() - (restricted ? design.fixed().length : 0);
  }

  Elimination eliminate(VarianceParameters parameters) {
    if (parameters.alpha().length == 0) {
      return new Elimination(tree, parameters, null, unweighted);
    }
    double[] weights = ColumnBasis.combine(parameters.alpha(), design.variance());
    Arrays.setAll(weights, row -> Math.exp(-weights[row]));
    return new Elimination(tree, parameters, weights, crossProducts.weighted(weights));
  }

  Evaluation at(VarianceParameters parameters) {
    return new Evaluation(eliminate(parameters));
  }

  /** The criterion at given random parameters, with beta and sigma^2 at their best. */
  final class Evaluation {
    final Elimination elimination;
    final VarianceParameters parameters;
    final double variance;

    /** The deviance of the model in the working basis. */
    final double deviance;

    /** The value is infinite where the criterion cannot be computed. */
    final double value;

    private Evaluation(Elimination elimination) {
      this.elimination = elimination;
      parameters = elimination.parameters;
      double squares = elimination.residualSquares();
      variance = penalty.bestVariance(parameters, squares, degreesOfFreedom());
      deviance =
          elimination.logDeterminant(restricted)
              + degreesOfFreedom() * Math.log(2 * Math.PI * variance)
              + squares / variance;
      double sum = deviance + penalty.value(parameters, variance);
      value =
          Double.isFinite(sum) && elimination.cancellation() < 100 * MOST_CANCELLATION
              ? sum
              : Double.POSITIVE_INFINITY;
    }

    Gradient gradient() {
      SecondMoments moments = new SecondMoments(elimination, restricted, 1 / variance);
      double[][][] gamma = moments.derivatives();
      penalty.addDerivatives(parameters, variance, gamma);
      double[] weights = elimination.weights;
      if (weights == null) {
        return new Gradient(gamma, new double[0]);
      }
      double[] forms = crossProducts.quadraticForms(moments.flat());
      Arrays.setAll(forms, row -> 1 - weights[row] * forms[row]);
      return new Gradient(gamma, Matrices.times(design.variance(), forms));
    }

    /** About the most that rounding can have changed the value. */
    double noise() {
      double largest = elimination.cancellation();
      for (double[][] factor : parameters.factors()) {
        largest = Math.max(largest, Matrices.inner(factor, factor));
      }
      return ROUNDING * (Math.abs(value) + Math.sqrt(tree.blocks()) * design.rows() * largest);
    }

    /**
     * Whether a step from here is too short to matter: about 1e-5 standard errors.
     *
     * @param decrement the step times the gradient, in absolute value
     */
    boolean isNegligible(double decrement) {
      return decrement < CONVERGED + noise() * noise() / design.rows();
    }
  }
}
