package dev.canvass.multilevel;

import dev.canvass.multilevel.Criterion.Evaluation;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Newton's method on a {@link LocalCoordinates}, for what IGLS cannot do: optima on the boundary,
 * and penalties. The Hessian is a difference of exact gradients. It follows negative curvature, so
 * it does not stop at a zero variance that the likelihood would rather raise.
 */
final class Newton {
  private static final int MOST_STEPS = 200;
  private static final int MOST_HALVINGS = 30;
  private static final double DIFFERENCE = 1e-4;
  private static final double LONGEST_STEP = 2;
  private static final double LEAST_CURVATURE = 1e-7;
  private static final double ESCAPE = 0.5;

  private final Criterion criterion;

  /** The descent is Newton's step with all curvatures made positive. */
  private record NewtonMove(double[] descent, double decrement, Optional<double[]> escape) {}

  Newton(Criterion criterion) {
    this.criterion = criterion;
  }

  Search from(Evaluation start, int iglsCycles) {
    Evaluation point = start;
    for (int steps = 1; steps <= MOST_STEPS; steps++) {
      LocalCoordinates coordinates = new LocalCoordinates(criterion, point.parameters);
      Optional<NewtonMove> step = step(coordinates, point);
      if (step.isEmpty()) {
        return new Search(point, iglsCycles, steps, false);
      }
      boolean stationary = point.isNegligible(step.get().decrement());
      double value = point.value;
      double noise = point.noise();
      Optional<Evaluation> escaped =
          step.get().escape().flatMap(way -> along(coordinates, way, value - noise));
      Optional<Evaluation> next =
          escaped.or(() -> along(coordinates, step.get().descent(), value + noise));
      point = next.orElse(point);
      if (next.isEmpty() || (stationary && escaped.isEmpty())) {
        return new Search(point, iglsCycles, steps, stationary);
      }
    }
    return new Search(point, iglsCycles, MOST_STEPS, false);
  }

  private Optional<NewtonMove> step(LocalCoordinates coordinates, Evaluation point) {
    int size = coordinates.size();
    double[] gradient = coordinates.gradient(new double[size], point.gradient());
    double[][] differences = new double[size][];
    for (int k = 0; k < size; k++) {
      double[] position = new double[size];
      position[k] = DIFFERENCE;
      differences[k] =
          coordinates.gradient(position, criterion.at(coordinates.at(position)).gradient());
      Vectors.addScaled(differences[k], -1, gradient, size);
    }
    double[][] hessian =
        Matrices.scaled(
            0.5 / DIFFERENCE, Matrices.sum(differences, 1, Vectors.transpose(differences)));
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!Double.isFinite(Matrices.inner(hessian, hessian))
        || !eigen.decompose(new DMatrixRMaj(hessian))) {
      return Optional.empty();
    }
    double[] descent = new double[size];
    double[] escape = new double[size];
    boolean saddle = false;
    for (int k = 0; k < size; k++) {
      double[] axis = eigen.getEigenVector(k).data;
      double curvature = eigen.getEigenvalue(k).real;
      double slope = Vectors.dot(axis, gradient, size);
      double length = -slope / Math.max(Math.abs(curvature), LEAST_CURVATURE);
      Vectors.addScaled(descent, length, axis, size);
      if (curvature < -LEAST_CURVATURE && Math.abs(length) < ESCAPE) {
        saddle = true;
        length = Math.copySign(ESCAPE, length);
      }
      Vectors.addScaled(escape, length, axis, size);
    }
    return Optional.of(
        new NewtonMove(
            descent,
            -Vectors.dot(descent, gradient, size),
            saddle ? Optional.of(escape) : Optional.empty()));
  }

  /** The first point below a value, as the step is halved. */
  private Optional<Evaluation> along(LocalCoordinates coordinates, double[] step, double ceiling) {
    double longest = Arrays.stream(step).map(Math::abs).max().orElseThrow();
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      double share = Math.scalb(Math.min(1, LONGEST_STEP / longest), -halvings);
      Evaluation point =
          criterion.at(coordinates.at(Arrays.stream(step).map(x -> share * x).toArray()));
      if (point.value < ceiling) {
        return Optional.of(point);
      }
    }
    return Optional.empty();
  }
}
