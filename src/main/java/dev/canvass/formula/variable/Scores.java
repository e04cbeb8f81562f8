package dev.canvass.formula.variable;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.formula.variable.Arithmetic.RowValues;
import dev.canvass.formula.variable.Expression.Call;
import dev.canvass.formula.variable.Expression.Name;
import dev.canvass.formula.variable.Expression.Operation;
import dev.canvass.formula.variable.Expression.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Numbers made from the order of a factor's levels: {@code as.numeric(f)} and {@code f >= "b"}. As
 * in R, a level that no row has keeps its place.
 */
final class Scores {
  private static final Set<String> RANKINGS = Set.of("<", "<=", ">", ">=");

  private final Expression factor;
  private final Categories categories;
  private final List<String> order;

  private Scores(Expression factor, Arithmetic arithmetic) {
    Table sample = arithmetic.constants.sample;
    Table complete = sample.select(completeRows(factor, sample));
    this.factor = factor;
    this.categories = Categories.declared(factor, complete, arithmetic);
    this.order = arithmetic.constants.orderOf(factor, () -> levels(factor, complete, arithmetic));
    factor
        .columns()
        .filter(name -> !arithmetic.measurements.contains(name))
        .forEach(arithmetic.scored::add);
  }

  /**
   * A factor's places from 1, or with {@code as.character} around it its labels as numbers. Empty
   * for any other operand.
   */
  static Optional<RowValues> ofFactor(Expression operand, Arithmetic arithmetic) {
    if (isFactor(operand, arithmetic)) {
      return Optional.of(new Scores(operand, arithmetic).byLevel(place -> place + 1));
    }
    if (operand instanceof Call call && call.function().equals("as.character")) {
      return Optional.of(
          isFactor(call.first(), arithmetic)
              ? new Scores(call.first(), arithmetic).labelsAsNumbers()
              : arithmetic.rows(call.first()));
    }
    return Optional.empty();
  }

  /** Empty unless the operation asks whether a factor lies above or below one of its levels. */
  static Optional<RowValues> ofComparison(Operation operation, Arithmetic arithmetic) {
    boolean reversed = operation.left() instanceof Text;
    Expression ranked = reversed ? operation.right() : operation.left();
    Expression level = reversed ? operation.left() : operation.right();
    if (!RANKINGS.contains(operation.operator()) || !(level instanceof Text)) {
      return Optional.empty();
    }
    if (!isFactor(ranked, arithmetic)) {
      throw Arithmetic.problem(
          operation,
          "needs the order of the labels. List them under [levels], or in ordered(f, levels)."
              + " Write a number without quotation marks, and a date as year-month-day.");
    }
    Scores scores = new Scores(ranked, arithmetic);
    String label = LabelTest.texts(level).get(0);
    int limit = scores.order.indexOf(label);
    if (limit < 0) {
      throw Arithmetic.problem(
          operation, "names no level of the factor. " + Spelling.suggest(label, scores.order));
    }
    DoubleBinaryOperator holds = Operators.of(operation.operator());
    return Optional.of(
        scores.byLevel(
            place ->
                reversed ? holds.applyAsDouble(limit, place) : holds.applyAsDouble(place, limit)));
  }

  private static boolean isFactor(Expression expression, Arithmetic arithmetic) {
    return expression instanceof Name name
        ? !arithmetic.constants.sample.column(name.column()).statedLevels().isEmpty()
        : expression instanceof Call call && Functions.FACTORS.contains(call.function());
  }

  /** Only {@code factor} and {@code ordered} drop the stated levels that no row has. */
  private static List<String> levels(Expression factor, Table table, Arithmetic arithmetic) {
    if (factor instanceof Name name) {
      return table.column(name.column()).allLevels();
    }
    List<String> own = Categories.declared(factor, table, arithmetic).order();
    if (!(factor instanceof Call call)) {
      return own;
    }
    return switch (call.function()) {
      case "as.factor", "as.ordered", "C" -> levels(call.first(), table, arithmetic);
      case "relevel" ->
          Stream.concat(Stream.of(own.get(0)), levels(call.first(), table, arithmetic).stream())
              .distinct()
              .toList();
      default -> own;
    };
  }

  private static int[] completeRows(Expression factor, Table table) {
    List<Column> columns = factor.columns().map(table::column).toList();
    return IntStream.range(0, table.rows())
        .filter(row -> columns.stream().noneMatch(column -> column.isMissing(row)))
        .toArray();
  }

  private RowValues labelsAsNumbers() {
    return byLevel(place -> Numbers.parse(order.get(place)));
  }

  /** NaN where a cell is missing. Refuses a label that has no place. */
  private RowValues byLevel(IntToDoubleFunction ofPlace) {
    double[] scores = IntStream.range(0, order.size()).mapToDouble(ofPlace).toArray();
    return table -> {
      int[] rows = completeRows(factor, table);
      Table complete = table.select(rows);
      int[] places = categories.labelled().apply(complete).among().apply(order);
      Variable.refuse(
          factor,
          complete,
          row -> places[row] < 0,
          row ->
              "has no place among the levels of %s, which are %s. Correct it, or add it to them."
                  .formatted(factor.label(), Spelling.list(order)));
      double[] values = new double[table.rows()];
      Arrays.fill(values, Double.NaN);
      IntStream.range(0, rows.length).forEach(i -> values[rows[i]] = scores[places[i]]);
      return values;
    };
  }
}
