package dev.canvass.formula.variable;

import dev.canvass.data.table.Factor;
import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.Truth;
import dev.canvass.data.table.time.DateUnit;
import dev.canvass.formula.variable.Expression.Call;
import dev.canvass.formula.variable.Expression.Name;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A variable that gives each row a label.
 *
 * @param order all its labels, in the order of R's levels
 */
record Categories(List<String> order, Function<Table, Labelled> labelled) {
  /**
   * One table's labels.
   *
   * @param among gives each row's place among some labels, or -1
   */
  record Labelled(IntFunction<String> label, Function<List<String>, int[]> among) {
    static Labelled of(List<String> labels, int[] codes) {
      return new Labelled(
          row -> labels.get(codes[row]),
          others -> {
            int[] places = labels.stream().mapToInt(others::indexOf).toArray();
            return Arrays.stream(codes).map(code -> places[code]).toArray();
          });
    }
  }

  /** Empty if the expression gives numbers. The table has no missing cell in its columns. */
  static Optional<Categories> of(Expression expression, Table table, Arithmetic arithmetic) {
    if (expression instanceof Name name) {
      return table.column(name.column()).looksNumeric() || arithmetic.dates.unitOf(name).isPresent()
          ? Optional.empty()
          : Optional.of(ofColumn(name, table));
    }
    if (expression.isLogical()) {
      Function<Table, double[]> truth = Variable.finite(expression, arithmetic.rows(expression));
      List<String> labels = List.of("FALSE", "TRUE");
      return Optional.of(
          new Categories(
              labels,
              rows ->
                  Labelled.of(
                      labels, Arrays.stream(truth.apply(rows)).mapToInt(x -> (int) x).toArray())));
    }
    if (!(expression instanceof Call call)) {
      return Optional.empty();
    }
    return switch (call.function()) {
      case "cut" -> Optional.of(new Cut(call, arithmetic).categories());
      case "C" -> Optional.of(declared(call.first(), table, arithmetic));
      case "factor", "as.factor", "ordered", "as.ordered" ->
          Optional.of(declared(call.first(), table, arithmetic).listed(call, table, arithmetic));
      case "relevel" ->
          Optional.of(
              declared(call.first(), table, arithmetic).relevelled(call, table, arithmetic));
      default -> Optional.empty();
    };
  }

  /** The labels that a table has. */
  List<String> present(Table table) {
    return Arrays.stream(labelled.apply(table).among().apply(order))
        .filter(code -> code >= 0)
        .distinct()
        .sorted()
        .mapToObj(order::get)
        .toList();
  }

  /** The labels in an argument, which may be written as numbers. */
  static List<String> labels(Expression argument, Arithmetic arithmetic) {
    List<String> texts = LabelTest.texts(argument);
    if (argument.isLogical()
        || (argument instanceof Call list
            && list.function().equals("c")
            && list.operands().allMatch(Expression::isLogical))) {
      return Arrays.stream(arithmetic.constants(argument))
          .mapToObj(truth -> truth == 0 ? "FALSE" : "TRUE")
          .toList();
    }
    return texts.isEmpty()
        ? Arrays.stream(arithmetic.constants(argument)).mapToObj(Categories::label).toList()
        : texts;
  }

  /** With other names for its labels. Those that get the same name are merged. */
  Categories renamed(Call call, List<String> names) {
    if (names.size() != order.size()) {
      throw Arithmetic.problem(
          call,
          "has %d labels for %d levels. Give one for each.".formatted(names.size(), order.size()));
    }
    return new Categories(
        names.stream().distinct().toList(), table -> Labelled.of(names, codesInOrder(call, table)));
  }

  private int[] codesInOrder(Call call, Table table) {
    int[] codes = labelled.apply(table).among().apply(order);
    Variable.refuse(
        call,
        table,
        row -> codes[row] < 0,
        row ->
            "is not among the levels of %s. Correct the value, or add it to them."
                .formatted(call.label()));
    return codes;
  }

  /** The operand as a factor, even if it gives numbers. */
  static Categories declared(Expression operand, Table table, Arithmetic arithmetic) {
    return operand instanceof Name name
        ? ofColumn(name, table)
        : of(operand, table, arithmetic).orElseGet(() -> ofNumbers(operand, table, arithmetic));
  }

  private static Categories ofColumn(Name name, Table table) {
    return new Categories(
        table.column(name.column()).factor().levels(),
        rows -> {
          Factor factor = rows.column(name.column()).factor();
          return new Labelled(factor::label, factor::codesAmong);
        });
  }

  private static Categories ofNumbers(Expression operand, Table table, Arithmetic arithmetic) {
    Function<Table, double[]> numbers = Variable.finite(operand, arithmetic.rows(operand));
    DoubleFunction<String> label =
        arithmetic.dates.unitOf(operand).equals(Optional.of(DateUnit.DAYS))
            ? days -> LocalDate.ofEpochDay((long) Math.floor(days)).toString()
            : Categories::label;
    return new Categories(
        Arrays.stream(numbers.apply(table)).sorted().mapToObj(label).distinct().toList(),
        rows -> {
          double[] values = numbers.apply(rows);
          double[] distinct = Arrays.stream(values).distinct().toArray();
          Map<Double, Integer> places = new HashMap<>();
          IntStream.range(0, distinct.length).forEach(place -> places.put(distinct[place], place));
          return Labelled.of(
              Arrays.stream(distinct).mapToObj(label).toList(),
              Arrays.stream(values).mapToInt(value -> places.getOrDefault(value, -1)).toArray());
        });
  }

  /** R's as.character keeps 15 digits. */
  private static String label(double number) {
    return Double.isInfinite(number) ? Double.toString(number) : Numbers.significant(number, 15);
  }

  private Categories listed(Call call, Table table, Arithmetic arithmetic) {
    Categories listed =
        new Categories(
            call.find("levels")
                .map(levels -> labels(levels, arithmetic).stream().distinct().toList())
                .orElse(order),
            labelled);
    listed.codesInOrder(call, table);
    return call.find("labels")
        .map(names -> listed.renamed(call, labels(names, arithmetic)))
        .orElse(listed);
  }

  /** As in R, a number is the level's place, and a label is in quotation marks. */
  private Categories relevelled(Call call, Table table, Arithmetic arithmetic) {
    Expression reference = call.find("ref").orElseThrow();
    List<String> named = LabelTest.texts(reference);
    String first =
        named.size() == 1
            ? Truth.respelt(named, order).get(0)
            : order.get(arithmetic.whole(call, "ref", 1, order.size()).orElseThrow() - 1);
    List<String> present = present(table);
    if (!present.contains(first)) {
      throw Arithmetic.problem(
          call,
          "names a level that no usable row of %s has. %s"
              .formatted(table.source(), Spelling.suggest(first, present)));
    }
    List<String> moved = new ArrayList<>(order);
    moved.remove(first);
    moved.add(0, first);
    return new Categories(List.copyOf(moved), labelled);
  }
}
