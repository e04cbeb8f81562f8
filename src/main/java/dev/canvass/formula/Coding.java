package dev.canvass.formula;

import dev.canvass.input.InputException;
import dev.canvass.table.Column;
import dev.canvass.table.Factor;
import dev.canvass.table.Labels;
import dev.canvass.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * How terms become the columns of a design matrix, with R's treatment contrasts and names. The
 * table that it is learnt from fixes each factor's levels; other tables are matched by label.
 */
public final class Coding {
  static final int MOST_COLUMNS = 1000;
  private static final int NUMERIC = -1;

  /** A variable's value, or the indicator of one of its levels. */
  private record Part(Variable variable, int level) {}

  private record DesignColumn(String name, List<Part> parts) {}

  private final String learntFrom;
  private final Map<Variable, List<String>> levels = new HashMap<>();
  private final List<DesignColumn> columns = new ArrayList<>();

  /** Learns the coding from a table in which none of the terms' columns has a missing cell. */
  public Coding(Terms terms, Table table) {
    this.learntFrom = table.source();
    terms.variables().forEach(variable -> learnLevels(variable, table));
    if (terms.intercept()) {
      columns.add(new DesignColumn("(Intercept)", List.of()));
    }
    boolean constantSpanned = terms.intercept();
    for (int t = 0; t < terms.terms().size(); t++) {
      List<Variable> term = terms.terms().get(t);
      List<DesignColumn> expanded = List.of(new DesignColumn("", List.of()));
      for (Variable variable : term) {
        boolean contrasts = constantSpanned && hasMargin(terms.terms(), t, variable);
        constantSpanned |= levels.containsKey(variable);
        expanded = cross(expanded, variable, contrasts);
      }
      columns.addAll(expanded);
    }
  }

  public List<String> names() {
    return columns.stream().map(DesignColumn::name).toList();
  }

  /** The table columns that are read as labels. */
  public List<String> factorColumns() {
    return levels.keySet().stream().flatMap(v -> v.expression().columns()).sorted().toList();
  }

  /** The design columns whose mean over a cell is not their value at the covariates' means. */
  public List<String> nonlinearNames() {
    return columns.stream().filter(Coding::isNonlinear).map(DesignColumn::name).toList();
  }

  /** Refuses a table that {@link #matrix} would refuse, without the memory for the matrix. */
  public void check(Table table) {
    columns.stream()
        .flatMap(column -> column.parts().stream())
        .map(Part::variable)
        .distinct()
        .forEach(
            variable -> {
              if (levels.containsKey(variable)) {
                match(variable, table);
              } else {
                evaluate(variable, table);
              }
            });
  }

  /** The design matrix as {@code [column][row]}. Refuses missing cells and unknown levels. */
  public double[][] matrix(Table table) {
    Map<Variable, double[]> numbers = new HashMap<>();
    Map<Variable, int[]> codes = new HashMap<>();
    double[][] matrix = new double[columns.size()][table.rows()];
    for (int c = 0; c < matrix.length; c++) {
      double[] column = matrix[c];
      Arrays.fill(column, 1);
      for (Part part : columns.get(c).parts()) {
        if (part.level() == NUMERIC) {
          double[] values = numbers.computeIfAbsent(part.variable(), v -> evaluate(v, table));
          Arrays.setAll(column, row -> column[row] * values[row]);
        } else {
          int[] level = codes.computeIfAbsent(part.variable(), v -> match(v, table));
          Arrays.setAll(column, row -> level[row] == part.level() ? column[row] : 0);
        }
      }
    }
    return matrix;
  }

  private void learnLevels(Variable variable, Table table) {
    if (variable.expression() instanceof Expression.Name name) {
      Column column = table.column(name.column());
      if (variable.declaredFactor() || !column.looksNumeric()) {
        List<String> found = column.factor().levels();
        if (found.size() < 2) {
          throw column.problem(
              0, "is the only level, so it has no effect to estimate. Remove it from the formula.");
        }
        levels.put(variable, found);
      }
    }
  }

  /** R's rule: contrasts suffice where the term without the variable lies in an earlier term. */
  private static boolean hasMargin(List<List<Variable>> terms, int index, Variable variable) {
    List<Variable> margin = new ArrayList<>(terms.get(index));
    margin.remove(variable);
    return margin.isEmpty()
        || terms.subList(0, index).stream().anyMatch(earlier -> earlier.containsAll(margin));
  }

  private List<DesignColumn> cross(List<DesignColumn> left, Variable variable, boolean contrasts) {
    List<String> labels = levels.getOrDefault(variable, List.of());
    int first = labels.isEmpty() ? NUMERIC : contrasts ? 1 : 0;
    if (columns.size() + (long) left.size() * (labels.size() - first) > MOST_COLUMNS) {
      throw new InputException(
          ("With %s, the formula gives over %d columns on %s. Merge levels, cross fewer factors,"
                  + " or make it a grouping: (1 | group).")
              .formatted(variable.label(), MOST_COLUMNS, learntFrom));
    }
    List<DesignColumn> crossed = new ArrayList<>();
    for (int level = first; level < labels.size(); level++) {
      String name = variable.label() + (level == NUMERIC ? "" : labels.get(level));
      for (DesignColumn column : left) {
        List<Part> parts = new ArrayList<>(column.parts());
        parts.add(new Part(variable, level));
        crossed.add(new DesignColumn(parts.size() == 1 ? name : column.name() + ":" + name, parts));
      }
    }
    return crossed;
  }

  private static boolean isNonlinear(DesignColumn column) {
    List<Part> numeric = column.parts().stream().filter(part -> part.level() == NUMERIC).toList();
    return numeric.size() > 1
        || numeric.stream().anyMatch(p -> !(p.variable().expression() instanceof Expression.Name));
  }

  static double[] evaluate(Variable variable, Table table) {
    List<Column> inputs = variable.expression().columns().map(table::column).toList();
    inputs.forEach(Column::requireComplete);
    double[] values = variable.expression().evaluate(table);
    for (int row = 0; row < values.length; row++) {
      if (!Double.isFinite(values[row])) {
        String text =
            "gives no finite %s. Correct the value or change the term.".formatted(variable.label());
        throw inputs.isEmpty() ? table.problem(row, text) : inputs.get(0).problem(row, text);
      }
    }
    return values;
  }

  private int[] match(Variable variable, Table table) {
    Column column = table.column(variable.expression().columns().findFirst().orElseThrow());
    List<String> known = levels.getOrDefault(variable, List.of());
    Factor factor = column.factor();
    int[] codes = factor.codesAmong(known);
    Map<String, Integer> unknown = new TreeMap<>();
    int firstRow = -1;
    for (int row = codes.length - 1; row >= 0; row--) {
      if (codes[row] < 0) {
        unknown.merge(factor.label(row), 1, Integer::sum);
        firstRow = row;
      }
    }
    if (firstRow < 0) {
      return codes;
    }
    String counts =
        unknown.entrySet().stream()
            .limit(10)
            .map(level -> "\"%s\" in %d rows".formatted(level.getKey(), level.getValue()))
            .collect(Collectors.joining(", "));
    String remedy =
        Labels.lookalike(factor.label(firstRow), known)
            .map(label -> "Spell it \"" + label + "\" in both.")
            .orElse("Merge such a level with another in both, or remove the term.");
    throw column.problem(
        firstRow,
        "is a level that %s lacks, so it has no coefficient. Such levels: %s. %s"
            .formatted(learntFrom, counts, remedy));
  }
}
