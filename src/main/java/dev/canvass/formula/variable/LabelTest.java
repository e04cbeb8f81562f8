package dev.canvass.formula.variable;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Factor;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.Truth;
import dev.canvass.formula.variable.Expression.Call;
import dev.canvass.formula.variable.Expression.Name;
import dev.canvass.formula.variable.Expression.Operation;
import dev.canvass.formula.variable.Expression.Text;
import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Whether a column has one of some labels: {@code f == "a"}, {@code !=} and {@code %in%}. */
record LabelTest(Operation written, String column, List<String> labels, Table sample) {
  /** Empty unless one side is in quotation marks. */
  static Optional<LabelTest> of(Operation operation, Table sample) {
    boolean reversed = operation.left() instanceof Text;
    List<String> labels = texts(reversed ? operation.left() : operation.right());
    if (labels.isEmpty()) {
      return Optional.empty();
    }
    Expression tested = reversed ? operation.right() : operation.left();
    Set<String> operators =
        labels.size() == 1 && !reversed
            ? Set.of("==", "!=", "%in%")
            : reversed ? Set.of("==", "!=") : Set.of("%in%");
    if (!(tested instanceof Name name) || !operators.contains(operation.operator())) {
      throw Arithmetic.problem(
          operation,
          "cannot be read. Compare a column with labels as in f == \"a\", f != \"a\" or f %in%"
              + " c(\"a\", \"b\").");
    }
    return Optional.of(new LabelTest(operation, name.column(), labels, sample));
  }

  /** A label, or a list that has only labels; else nothing. */
  static List<String> texts(Expression expression) {
    if (expression instanceof Text text) {
      return List.of(Labels.canonical(text.text()));
    }
    return expression instanceof Call call
            && call.function().equals("c")
            && call.operands().allMatch(Text.class::isInstance)
        ? call.operands().map(LabelTest::texts).flatMap(List::stream).toList()
        : List.of();
  }

  /** Refuses a cell that misses a label only by its spelling, and so would count as another. */
  double[] on(Table table) {
    int[] present = present(table);
    Column cells = table.select(present).column(column);
    Factor factor = cells.factor();
    int[] codes = factor.codesAmong(labels);
    List<Optional<String>> near =
        factor.levels().stream().map(level -> Labels.lookalike(level, labels)).toList();
    cells.refuse(
        row -> codes[row] < 0 && near.get(factor.code(row)).isPresent(),
        row ->
            "differs from \"%s\" in the formula only by zero padding, case or spaces. Spell both the same way."
                .formatted(near.get(factor.code(row)).orElseThrow()));
    double[] values = new double[table.rows()];
    Arrays.fill(values, Double.NaN);
    for (int i = 0; i < present.length; i++) {
      values[present[i]] = (codes[i] >= 0) == written.operator().equals("!=") ? 0 : 1;
    }
    return values;
  }

  /** A table that spells a tested label otherwise would fail the test on every row. */
  void requireSameCoding(Table other) {
    List<String> sampled = sampled();
    List<String> own = other.column(column).factor().levels();
    // A part of a file may lack a label that the rest has.
    List<String> listed =
        other.isWhole()
            ? own
            : other
                .column(column)
                .labelsInFile(Integer.MAX_VALUE)
                .map(Labels::sorted)
                .orElse(sampled);
    List<String> unknown = lacking(listed, sampled);
    List<String> absent = new ArrayList<>(lacking(labels, listed));
    absent.removeAll(lacking(labels, sampled));
    if (!unknown.isEmpty() && !absent.isEmpty()) {
      throw new InputException(
          "For %s, the column \"%s\" of %s has no %s, but has labels that the sample lacks: %s. Code it the same way in both: the sample has %s."
              .formatted(
                  written.label(),
                  column,
                  other.source(),
                  Spelling.list(absent),
                  Spelling.list(unknown),
                  Spelling.list(sampled)));
    }
  }

  void warnOfUnsampledLabels() {
    List<String> sampled = sampled();
    for (String label : lacking(labels, sampled)) {
      sample.warnOnce(
          "%s names the label \"%s\", which no row of %s has. %s"
              .formatted(
                  written.label(), label, sample.source(), Spelling.suggest(label, sampled)));
    }
  }

  private static List<String> lacking(List<String> labels, List<String> among) {
    Set<String> known = Set.copyOf(Truth.respelt(among, labels));
    return labels.stream().filter(label -> !known.contains(label)).toList();
  }

  private List<String> sampled() {
    return sample.select(present(sample)).column(column).factor().levels();
  }

  private int[] present(Table table) {
    Column cells = table.column(column);
    return IntStream.range(0, table.rows()).filter(row -> !cells.isMissing(row)).toArray();
  }
}
