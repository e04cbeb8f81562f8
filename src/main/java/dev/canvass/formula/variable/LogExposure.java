package dev.canvass.formula.variable;

import dev.canvass.data.table.Table;
import java.util.BitSet;
import java.util.stream.IntStream;

/** What an offset's expression says of the exposure of a count. */
public final class LogExposure {
  private LogExposure() {}

  /** The rows on which the offset is the logarithm of 0. */
  public static BitSet rowsWithNone(Expression offset, Table table, Constants constants) {
    double[] values = new Arithmetic(constants).rows(offset).apply(table);
    BitSet rows = new BitSet();
    IntStream.range(0, values.length)
        .filter(row -> values[row] == Double.NEGATIVE_INFINITY)
        .forEach(rows::set);
    return rows;
  }

  /** Whether the formula takes a logarithm anywhere in an expression. */
  public static boolean takesLogarithm(Expression expression) {
    return (expression instanceof Expression.Call call && call.function().startsWith("log"))
        || expression.operands().anyMatch(LogExposure::takesLogarithm);
  }
}
