package dev.canvass.family;

import dev.canvass.gibbs.Update;
import dev.canvass.numerics.math.Slice;
import dev.canvass.numerics.math.Unbounded;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/** A slice step for each of a family's parameters, on the scale that makes it unbounded. */
record ParameterSlices(List<Parameter> parameters) implements Update<FamilyState> {
  private static final double WINDOW = 2;

  @Override
  public void apply(FamilyState state, RandomGenerator random) {
    for (int i = 0; i < parameters.size(); i++) {
      int index = i;
      Parameter parameter = parameters.get(index);
      Unbounded map = parameter.unbounded();
      double from = map.fromInterval(state.parameter(index));
      DoubleUnaryOperator logDensity =
          change -> {
            double value = map.toInterval(from + change);
            return parameter.logPrior(value)
                + map.logJacobian(value)
                + state.logLikelihood(index, value);
          };
      state.setParameter(index, map.toInterval(from + Slice.move(logDensity, WINDOW, random)));
    }
  }
}
