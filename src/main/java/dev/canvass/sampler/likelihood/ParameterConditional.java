package dev.canvass.sampler.likelihood;

import dev.canvass.family.FamilyRows;
import dev.canvass.family.FamilyState;
import dev.canvass.family.Given;
import dev.canvass.model.sample.Sample;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a family's own update sees of one equation in one chain. */
public final class ParameterConditional implements FamilyState {
  /**
   * A value of the sample and its units. Their constants are the same for all rows that share them.
   */
  private record Observation(double y, double units) {}

  private final FamilyEquations equations;
  private final CellLikelihood cells;
  private final int equation;
  private final Observation[] distinct;
  private final double[] frequencies;

  /** Each one's units with the chain's parameters, since a constant reads no predictor. */
  private final Given[] given;

  public ParameterConditional(FamilyEquations equations, Sample sample, int equation) {
    this.equations = equations;
    this.equation = equation;
    this.cells = equations.of(equation);
    int response = sample.layout().responseOfEquation(equation);
    Map<Observation, Double> counted = new LinkedHashMap<>();
    for (int row : sample.rowsOfEquation(equation)) {
      counted.merge(
          new Observation(sample.y()[response][row], sample.trials(response, row)),
          1.0,
          Double::sum);
    }
    this.distinct = counted.keySet().toArray(Observation[]::new);
    this.frequencies = counted.values().stream().mapToDouble(Double::doubleValue).toArray();
    Given any = cells.current.rows.given(0);
    this.given =
        Arrays.stream(distinct).map(each -> any.withUnits(each.units)).toArray(Given[]::new);
  }

  @Override
  public FamilyRows rows() {
    return equations.rows(equation);
  }

  @Override
  public double parameter(int index) {
    return cells.parameters[index];
  }

  @Override
  public void setParameter(int index, double value) {
    equations.setParameter(equation, index, value);
  }

  /** The chain has the value only while this runs. */
  @Override
  public double logLikelihood(int index, double value) {
    equations.refresh();
    double now = cells.parameters[index];
    cells.parameters[index] = value;
    double log = value == now ? cells.current.logKernel : cells.logKernel(cells.current);
    for (int i = 0; i < distinct.length; i++) {
      log += frequencies[i] * cells.family.logConstant(distinct[i].y, given[i]);
    }
    cells.parameters[index] = now;
    return log;
  }
}
