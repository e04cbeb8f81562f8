package dev.canvass.formula;

import dev.canvass.data.table.Table;
import dev.canvass.formula.variable.Constants;
import dev.canvass.formula.variable.Expression;
import dev.canvass.formula.variable.Variable;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How terms become the columns of a design matrix, with R's contrasts and names. The table that it
 * is learnt from fixes each factor's levels; other tables are matched by label.
 */
public final class Coding {
  static final int MOST_COLUMNS = 1000;

  /** One of a variable's columns. */
  private record VariableColumn(Variable variable, Variable.CodedColumns among, int column) {}

  private record DesignColumn(String name, List<VariableColumn> parts) {}

  private final String learntFrom;
  private final List<List<Integer>> ridges;
  private final Map<Expression, Variable> variables = new LinkedHashMap<>();
  private final List<DesignColumn> columns = new ArrayList<>();

  /** Learns the coding from a table in which none of the terms' columns has a missing cell. */
  public Coding(Terms terms, Table table, Constants constants) {
    this.learntFrom = table.source();
    terms.variables().forEach(each -> variables.put(each, new Variable(each, table, constants)));
    if (terms.intercept()) {
      columns.add(new DesignColumn("(Intercept)", List.of()));
    }
    boolean constantSpanned = terms.intercept();
    int[] firstColumn = new int[terms.terms().size() + 1];
    for (int t = 0; t < terms.terms().size(); t++) {
      firstColumn[t] = columns.size();
      List<DesignColumn> expanded = List.of(new DesignColumn("", List.of()));
      for (Expression expression : terms.terms().get(t)) {
        Variable variable = Objects.requireNonNull(variables.get(expression));
        boolean contrasts =
            variable.isFactor() && constantSpanned && hasMargin(terms.terms(), t, expression);
        constantSpanned |= variable.isFactor();
        expanded = cross(expanded, variable, contrasts);
      }
      columns.addAll(expanded);
    }
    firstColumn[terms.terms().size()] = columns.size();
    this.ridges =
        terms.ridges().stream()
            .map(
                ridge ->
                    ridge.stream()
                        .flatMap(t -> IntStream.range(firstColumn[t], firstColumn[t + 1]).boxed())
                        .toList())
            .toList();
    terms.only().ifPresent(kept -> columns.retainAll(List.of(columns.get(kept))));
  }

  public List<String> names() {
    return columns.stream().map(DesignColumn::name).toList();
  }

  /** The design columns of each of the {@link Terms#ridges}. */
  public List<List<Integer>> ridges() {
    return ridges;
  }

  /** The table columns that are read as labels. */
  public List<String> factorColumns() {
    return variables.values().stream().flatMap(Variable::labelColumns).sorted().toList();
  }

  /** The design columns whose mean over a cell is not their value at the covariates' means. */
  public List<String> nonlinearNames() {
    return columns.stream()
        .filter(column -> column.parts().stream().mapToInt(p -> p.variable().degree()).sum() > 1)
        .map(DesignColumn::name)
        .toList();
  }

  /**
   * The design columns that are each one number as it is written, such as x or log(x), and do not
   * read some column.
   */
  public int[] plainNumbers(@Nullable String without) {
    return IntStream.range(0, columns.size())
        .filter(c -> columns.get(c).parts().size() == 1)
        .filter(
            c -> {
              Variable variable = columns.get(c).parts().get(0).variable();
              return variable.suffixes().size() == 1 && !variable.reads(without);
            })
        .toArray();
  }

  /** Refuses a population that {@link #matrix} would refuse, without the memory for the matrix. */
  public void check(Table population) {
    variables.values().forEach(variable -> variable.check(population));
  }

  /** The design matrix as {@code [column][row]}. Refuses missing cells and unknown levels. */
  public double[][] matrix(Table table) {
    Map<Variable.CodedColumns, IntFunction<double[]>> values = new HashMap<>();
    double[][] matrix = new double[columns.size()][table.rows()];
    for (int c = 0; c < matrix.length; c++) {
      double[] column = matrix[c];
      Arrays.fill(column, 1);
      for (VariableColumn part : columns.get(c).parts()) {
        double[] factor =
            values
                .computeIfAbsent(part.among(), all -> all.values().apply(table))
                .apply(part.column());
        boolean indicator = part.variable().isFactor();
        // A product with an indicator could be -0, which differs from 0 where designs are compared.
        Arrays.setAll(column, row -> indicator && factor[row] == 0 ? 0 : column[row] * factor[row]);
      }
    }
    return matrix;
  }

  /** The sum of the columns, as of an offset's parts; an empty array if there is none. */
  public double[] sum(Table table) {
    double[] sum = new double[columns.isEmpty() ? 0 : table.rows()];
    for (double[] column : matrix(table)) {
      Vectors.addScaled(sum, 1, column, sum.length);
    }
    return sum;
  }

  /** R's rule: contrasts suffice where the term without the variable lies in an earlier term. */
  private static boolean hasMargin(List<List<Expression>> terms, int index, Expression variable) {
    List<Expression> margin = new ArrayList<>(terms.get(index));
    margin.remove(variable);
    return margin.isEmpty()
        || terms.subList(0, index).stream().anyMatch(earlier -> earlier.containsAll(margin));
  }

  private List<DesignColumn> cross(List<DesignColumn> left, Variable variable, boolean contrasts) {
    int width = variable.suffixes().size() - (contrasts ? 1 : 0);
    if (columns.size() + (long) left.size() * width > MOST_COLUMNS) {
      throw new InputException(
          ("With %s, the formula gives over %d columns on %s. Merge levels, cross fewer factors,"
                  + " or make it a grouping: (1 | group).")
              .formatted(variable.label(), MOST_COLUMNS, learntFrom));
    }
    Variable.CodedColumns own =
        contrasts
            ? variable.contrasts()
            : new Variable.CodedColumns(variable.suffixes(), variable::columns);
    List<DesignColumn> crossed = new ArrayList<>();
    for (int c = 0; c < own.suffixes().size(); c++) {
      String name = variable.label() + own.suffixes().get(c);
      for (DesignColumn column : left) {
        List<VariableColumn> parts = new ArrayList<>(column.parts());
        parts.add(new VariableColumn(variable, own, c));
        crossed.add(new DesignColumn(parts.size() == 1 ? name : column.name() + ":" + name, parts));
      }
    }
    return crossed;
  }
}
