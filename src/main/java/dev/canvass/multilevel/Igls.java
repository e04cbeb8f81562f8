package dev.canvass.multilevel;

import dev.canvass.multilevel.Criterion.Evaluation;
import dev.canvass.multilevel.Criterion.Gradient;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * Goldstein's iterative generalised least squares. Each cycle estimates beta given V, then
 * regresses vech(r r') on the random parameters' design with weights from V. RIGLS adds X (X' V^-1
 * X)^-1 X' to r r', his equation (2).
 *
 * <p>V is a combination of that design's columns, so the regression's solution is the current value
 * less A^-1 g, with A from {@link Information} and g the gradient of the deviance. A log-linear
 * level-1 variance is linearised at the current value.
 */
final class Igls {
  private static final int MOST_CYCLES = 30;

  /** After a step this short, a tenth of a standard error, the regression keeps its weights. */
  private static final double SETTLED = 0.02;

  private final Criterion criterion;
  private final Directions directions;

  /** A cycle's result: no parameters if it is not a covariance matrix. */
  record Cycle(Optional<VarianceParameters> next, double decrement) {}

  Igls(Criterion criterion) {
    this.criterion = criterion;
    this.directions = new Directions(criterion.design);
  }

  /** Stops short if a cycle leaves the feasible set or loses likelihood, or progress is slow. */
  Search from(Evaluation start) {
    Evaluation point = start;
    Optional<double[][]> inverse = inverseInformation(point);
    for (int cycles = 0; cycles < MOST_CYCLES; cycles++) {
      if (inverse.isEmpty()) {
        return new Search(point, cycles, 0, false);
      }
      Cycle cycle = cycle(point, inverse.get());
      if (point.isNegligible(cycle.decrement())) {
        return new Search(point, cycles + 1, 0, true);
      }
      Optional<Evaluation> next = cycle.next().map(criterion::at);
      if (next.isEmpty() || next.get().value > point.value + point.noise()) {
        return new Search(point, cycles, 0, false);
      }
      point = next.get();
      inverse = cycle.decrement() < SETTLED ? inverse : inverseInformation(point);
    }
    return new Search(point, MOST_CYCLES, 0, false);
  }

  static Optional<double[][]> inverseInformation(Evaluation point) {
    return Matrices.inverse(Information.at(point.elimination, false));
  }

  Cycle cycle(Evaluation point, double[][] inverse) {
    double[] gradient = flatten(point.gradient());
    double[] excess = Matrices.times(inverse, gradient);
    return new Cycle(
        subtract(point.parameters, excess), Vectors.dot(excess, gradient, gradient.length));
  }

  private double[] flatten(Gradient gradient) {
    double[] flat = new double[directions.count()];
    for (int term = 0; term < gradient.gamma().length; term++) {
      double[][] matrix = gradient.gamma()[term];
      for (int i = 0; i < matrix.length; i++) {
        for (int j = 0; j < matrix.length; j++) {
          flat[directions.of(term, i, j)] += matrix[i][j];
        }
      }
    }
    System.arraycopy(gradient.alpha(), 0, flat, directions.ofAlpha(0), gradient.alpha().length);
    return flat;
  }

  private Optional<VarianceParameters> subtract(VarianceParameters current, double[] excess) {
    double scale = 1 - excess[Directions.SCALE];
    double[][][] factors = new double[current.factors().length][][];
    for (int term = 0; term < factors.length; term++) {
      double[][] gamma = current.gamma(term);
      for (int i = 0; i < gamma.length; i++) {
        for (int j = 0; j <= i; j++) {
          gamma[i][j] -= excess[directions.of(term, i, j)] / scale;
        }
      }
      if (scale <= 0 || Matrices.cholesky(gamma, 0) < gamma.length) {
        return Optional.empty();
      }
      factors[term] = gamma;
    }
    double[] alpha = current.alpha().clone();
    Arrays.setAll(alpha, k -> alpha[k] - excess[directions.ofAlpha(k)] / scale);
    return Optional.of(new VarianceParameters(factors, alpha));
  }
}
