package dev.canvass.sampler;

import dev.canvass.model.posterior.ParameterArray;
import dev.canvass.model.posterior.ParameterArray.Axis;
import dev.canvass.sampler.covariance.CovarianceMatrix;
import dev.canvass.sampler.covariance.CovarianceParameter;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/**
 * An array of covariance matrices. A draw has their lower triangles, and a checkpoint all their
 * elements.
 */
final class CovarianceUnknowns extends Unknowns {
  private final Function<ChainState, List<CovarianceParameter>> matrices;

  CovarianceUnknowns(
      String name,
      List<Axis> axes,
      List<String> names,
      Function<ChainState, List<CovarianceParameter>> matrices) {
    super(new ParameterArray(name, axes, true, names));
    this.matrices = matrices;
  }

  @Override
  void record(ChainState state, double[] draw, int start) {
    int at = start;
    for (CovarianceParameter matrix : matrices.apply(state)) {
      CovarianceMatrix current = matrix.current();
      for (int row = 0; row < matrix.dimension(); row++) {
        for (int column = 0; column <= row; column++) {
          draw[at++] = current.get(row, column);
        }
      }
    }
  }

  @Override
  void load(ChainState state, double[] draw, int start) {
    int at = start;
    for (CovarianceParameter matrix : matrices.apply(state)) {
      int n = matrix.dimension();
      double[] values = new double[n * n];
      for (int i = 0; i < values.length; i++) {
        values[i] = draw[at + ParameterArray.inTriangle(i / n, i % n)];
      }
      matrix.set(values);
      at += ParameterArray.inTriangle(n, 0);
    }
  }

  @Override
  void save(ChainState state, DoubleConsumer saved) {
    matrices
        .apply(state)
        .forEach(matrix -> Arrays.stream(matrix.current().values()).forEach(saved));
  }

  @Override
  void restore(ChainState state, DoubleBuffer saved) {
    for (CovarianceParameter matrix : matrices.apply(state)) {
      double[] values = new double[matrix.dimension() * matrix.dimension()];
      saved.get(values);
      matrix.set(values);
    }
  }
}
