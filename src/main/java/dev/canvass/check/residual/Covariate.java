package dev.canvass.check.residual;

import dev.canvass.data.table.Table;
import dev.canvass.formula.variable.Expression;
import dev.canvass.formula.variable.Variable;
import dev.canvass.model.sample.SampleTable;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A variable of the fixed terms, without any basis of curves around it.
 *
 * @param written the same with its basis
 * @param columns a factor's contrasts, or one column of numbers
 * @param straight whether it is a number, and the formula has no curve in it
 */
record Covariate(
    Expression expression,
    Expression written,
    double[][] columns,
    boolean isFactor,
    boolean straight) {
  /** A factor with more contrasts is better made a grouping. */
  private static final int MOST_CONTRASTS = 6;

  /** One for each set of the table's columns that the fixed terms read. */
  static List<Covariate> all(SampleTable sample) {
    Map<Set<String>, Covariate> found = new LinkedHashMap<>();
    Table table = sample.table();
    for (Expression written : sample.roles().formula().fixed().variables()) {
      Variable variable = new Variable(written, table, sample.constants());
      boolean basis = !variable.isFactor() && variable.suffixes().size() > 1;
      Expression expression = basis ? ((Expression.Call) written).first() : written;
      if (variable.isFactor() && variable.suffixes().size() > MOST_CONTRASTS + 1) {
        continue;
      }
      Variable plain = basis ? new Variable(expression, table, sample.constants()) : variable;
      double[][] columns =
          IntStream.range(plain.isFactor() ? 1 : 0, plain.suffixes().size())
              .mapToObj(plain.columns(table))
              .toArray(double[][]::new);
      found.merge(
          expression.columns().collect(Collectors.toSet()),
          new Covariate(
              expression instanceof Expression.Operation && basis
                  ? identity(expression)
                  : expression,
              written,
              columns,
              plain.isFactor(),
              !basis && !plain.isFactor()),
          (first, later) ->
              new Covariate(first.expression, first.written, first.columns, first.isFactor, false));
    }
    return List.copyOf(found.values());
  }

  /** Arithmetic can stand as a term only inside I(). */
  private static Expression identity(Expression arithmetic) {
    return new Expression.Call("", "I", List.of(new Expression.Argument("", "x", arithmetic)));
  }

  /** As it would be written in a formula. */
  String label() {
    return expression instanceof Expression.Operation
        ? "(" + expression.label() + ")"
        : expression.label();
  }

  /** Beside a factor it keeps its basis, or R's coding would repeat the straight line. */
  String labelBeside(Covariate other) {
    return other.isFactor && !written.equals(expression) ? written.label() : label();
  }

  boolean isAmong(List<String> tableColumns) {
    return expression.columns().allMatch(tableColumns::contains);
  }

  /** Columns less their means within groups of rows, without those of which nothing is left. */
  static double[][] within(double[][] columns, int[] group) {
    int groups = Codes.count(group);
    double[] sizes = new double[groups];
    Arrays.stream(group).forEach(each -> sizes[each]++);
    List<double[]> varying = new ArrayList<>();
    for (double[] column : columns) {
      double[] sums = new double[groups];
      Vectors.scatterScaled(sums, group, 1, column);
      double[] centred = new double[column.length];
      Arrays.setAll(centred, row -> column[row] - sums[group[row]] / sizes[group[row]]);
      if (Moments.sd(centred) > 1e-6 * Moments.sd(column)) {
        varying.add(centred);
      }
    }
    return varying.toArray(double[][]::new);
  }
}
