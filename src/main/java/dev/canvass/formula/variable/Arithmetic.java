package dev.canvass.formula.variable;

import dev.canvass.data.table.Table;
import dev.canvass.formula.variable.Expression.Call;
import dev.canvass.formula.variable.Expression.Constant;
import dev.canvass.formula.variable.Expression.Name;
import dev.canvass.formula.variable.Expression.Operation;
import dev.canvass.formula.variable.Expression.Sign;
import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns one variable's expressions into functions of a table. TRUE is 1, and missing is NaN. */
final class Arithmetic {
  /** A value for each row, or a list of constants if the expression does not vary. */
  interface RowValues extends Function<Table, double[]> {}

  final Constants constants;

  /** The columns that have been read as numbers. */
  final Set<String> measurements = new LinkedHashSet<>();

  /** The columns whose labels have been turned into {@link Scores}. */
  final Set<String> scored = new LinkedHashSet<>();

  final List<LabelTest> tests = new ArrayList<>();
  final DateArithmetic dates = new DateArithmetic(this);

  private final ConstantLists lists = new ConstantLists(this);

  Arithmetic(Constants constants) {
    this.constants = constants;
  }

  static InputException problem(Expression expression, String causeAndRemedy) {
    return new InputException(
        "In the formula, %s %s".formatted(expression.label(), causeAndRemedy));
  }

  /** A value for each row. */
  RowValues rows(Expression expression) {
    if (expression.varies()) {
      return values(expression);
    }
    double value = constant(expression);
    return table -> IntStream.range(0, table.rows()).mapToDouble(row -> value).toArray();
  }

  /** The expression's finite values in the sample. */
  double[] sampled(Expression expression) {
    double[] values =
        Arrays.stream(values(expression).apply(constants.sample))
            .filter(Double::isFinite)
            .toArray();
    if (values.length == 0) {
      throw problem(expression, "has no finite value. Correct the data or change the term.");
    }
    return values;
  }

  double[] constants(Expression expression) {
    if (expression.varies()) {
      throw problem(expression, "varies by row where fixed numbers are needed. Write them out.");
    }
    double[] values = values(expression).apply(constants.sample);
    if (Arrays.stream(values).anyMatch(Double::isNaN)) {
      throw problem(expression, "is not a number. Correct it.");
    }
    return values;
  }

  double constant(Expression expression) {
    double[] values = constants(expression);
    if (values.length != 1) {
      throw problem(expression, "gives %d numbers. Give one.".formatted(values.length));
    }
    return values[0];
  }

  boolean flag(Call call, String parameter, boolean otherwise) {
    return call.find(parameter).map(value -> constant(value) != 0).orElse(otherwise);
  }

  Optional<Integer> whole(Call call, String parameter, int least, int most) {
    Optional<Double> value = call.find(parameter).map(this::constant);
    if (value.filter(v -> v < least || v > most || v != Math.rint(v)).isPresent()) {
      throw problem(
          call, "needs a whole number from %d to %d as its %s.".formatted(least, most, parameter));
    }
    return value.map(Double::intValue);
  }

  private RowValues values(Expression expression) {
    if (expression instanceof Name name) {
      measurements.add(name.column());
      constants.learnDates(name.column());
      return table -> constants.numbers(table.column(name.column()));
    }
    if (expression instanceof Constant constant) {
      return table -> new double[] {constant.value()};
    }
    if (expression instanceof Sign sign) {
      return map(sign.operand(), sign.isLogical() ? x -> Operators.truth(x == 0, x, x) : x -> -x);
    }
    if (expression instanceof Operation operation) {
      return operation(operation);
    }
    if (expression instanceof Call call) {
      return call(call);
    }
    throw problem(expression, "is a label where a number is needed. Compare it: f == \"a\".");
  }

  private RowValues operation(Operation operation) {
    Optional<RowValues> ofDatesOrLevels =
        dates.asNumbers(operation).map(this::values).or(() -> Scores.ofComparison(operation, this));
    if (ofDatesOrLevels.isPresent()) {
      return ofDatesOrLevels.get();
    }
    Optional<LabelTest> test = LabelTest.of(operation, constants.sample);
    if (test.isPresent()) {
      tests.add(test.get());
      test.get().warnOfUnsampledLabels();
      return test.get()::on;
    }
    if (operation.operator().equals(":")) {
      double from = constant(operation.left());
      double to = constant(operation.right());
      return fixed(ConstantLists.sequence(operation, from, to, from <= to ? 1 : -1));
    }
    if (operation.operator().equals("%in%")) {
      double[] members = constants(operation.right());
      return map(
          operation.left(),
          x -> Operators.truth(Arrays.stream(members).anyMatch(m -> m == x), x, x));
    }
    return combine(operation.operands().toList(), Operators.of(operation.operator()));
  }

  private RowValues call(Call call) {
    DoubleUnaryOperator function = Functions.OF_ONE_NUMBER.get(call.function());
    if (function != null) {
      Optional<RowValues> scores =
          Set.of("as.numeric", "as.integer").contains(call.function())
              ? Scores.ofFactor(call.first(), this)
              : Optional.empty();
      return map(scores.orElseGet(() -> values(call.first())), function);
    }
    if (Functions.SUMMARIES.contains(call.function())) {
      return fixed(constants.of(call, () -> lists.summary(call)));
    }
    return switch (call.function()) {
      case "c" ->
          fixed(
              dates.inOneUnit(call).stream()
                  .map(this::constants)
                  .flatMapToDouble(Arrays::stream)
                  .toArray());
      case "seq" -> fixed(lists.sequence(call));
      case "log" ->
          map(call.first(), logarithm(call.find("base").map(this::constant).orElse(Math.E)));
      case "pmin" -> combine(dates.inOneUnit(call), Math::min);
      case "pmax" -> combine(dates.inOneUnit(call), Math::max);
      case "as.Date" -> values(dates.day(call));
      case "as.POSIXct" -> values(dates.moment(call));
      case "difftime" -> values(dates.difference(call));
      case "ifelse" -> choice(call);
      case "scale" -> {
        double[] learnt = constants.of(call, () -> lists.centreAndScale(call));
        yield map(call.first(), x -> (x - learnt[0]) / learnt[1]);
      }
      default ->
          throw problem(
              call, "gives levels or several columns, not a number. Make it a term of its own.");
    };
  }

  /** As in R, a power of 10 has a whole logarithm. */
  private static DoubleUnaryOperator logarithm(double base) {
    return base == 10 ? Math::log10 : x -> Math.log(x) / Math.log(base);
  }

  private RowValues choice(Call call) {
    if (!call.varies()) {
      throw problem(call, "reads no column. Write its value instead.");
    }
    List<RowValues> parts =
        Stream.of("test", "yes", "no").map(name -> rows(call.find(name).orElseThrow())).toList();
    return table -> {
      double[] test = parts.get(0).apply(table);
      double[] yes = parts.get(1).apply(table);
      double[] no = parts.get(2).apply(table);
      Arrays.setAll(test, i -> Double.isNaN(test[i]) ? Double.NaN : test[i] != 0 ? yes[i] : no[i]);
      return test;
    };
  }

  private static RowValues fixed(double[] values) {
    return table -> values.clone();
  }

  private RowValues map(Expression operand, DoubleUnaryOperator function) {
    return map(values(operand), function);
  }

  private static RowValues map(RowValues values, DoubleUnaryOperator function) {
    return table -> Arrays.stream(values.apply(table)).map(function).toArray();
  }

  /** Row by row, or place by place among constants, where a single one serves every place. */
  private RowValues combine(List<Expression> operands, DoubleBinaryOperator operator) {
    boolean varies = operands.stream().anyMatch(Expression::varies);
    List<RowValues> parts =
        operands.stream().map(each -> varies ? rows(each) : values(each)).toList();
    return table -> {
      double[] result = parts.get(0).apply(table);
      for (int p = 1; p < parts.size(); p++) {
        double[] a = result;
        double[] b = parts.get(p).apply(table);
        if (a.length != b.length && Math.min(a.length, b.length) > 1) {
          throw problem(operands.get(p), "has another length than the list before it. Match them.");
        }
        result = a.length >= b.length ? a : b;
        for (int i = 0; i < result.length; i++) {
          result[i] = operator.applyAsDouble(a[a.length == 1 ? 0 : i], b[b.length == 1 ? 0 : i]);
        }
      }
      return result;
    };
  }
}
