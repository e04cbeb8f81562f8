package dev.canvass.formula;

import dev.canvass.math.Vectors;
import dev.canvass.table.Table;
import java.util.List;
import java.util.stream.Stream;

/** The sum of a formula's {@code offset()} terms: a part of the mean whose coefficient is 1. */
public record Offset(List<Variable> parts) {
  public boolean isEmpty() {
    return parts.isEmpty();
  }

  /**
   * Its value on each row, or an empty array if there is none. Refuses a value that is not finite.
   */
  public double[] evaluate(Table table) {
    double[] sum = new double[isEmpty() ? 0 : table.rows()];
    parts.forEach(part -> Vectors.addScaled(sum, 1, Coding.evaluate(part, table), sum.length));
    return sum;
  }

  /** The parts whose mean over a cell is not their value at the covariates' means. */
  public List<String> nonlinearNames() {
    return parts.stream()
        .filter(part -> !(part.expression() instanceof Expression.Name))
        .map(Variable::label)
        .toList();
  }

  Stream<String> columns() {
    return parts.stream().flatMap(part -> part.expression().columns());
  }
}
