package dev.canvass.formula.variable;

import dev.canvass.data.table.time.DateUnit;
import dev.canvass.data.table.time.Dates;
import dev.canvass.formula.variable.Expression.Argument;
import dev.canvass.formula.variable.Expression.Call;
import dev.canvass.formula.variable.Expression.Constant;
import dev.canvass.formula.variable.Expression.Name;
import dev.canvass.formula.variable.Expression.Operation;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Rewrites R's operations on dates as operations on plain numbers. */
record DateArithmetic(Arithmetic arithmetic) {
  private static final Map<String, Double> SECONDS_IN =
      Map.of("secs", 1.0, "mins", 60.0, "hours", 3600.0, "days", 86_400.0, "weeks", 604_800.0);

  /** Empty if the expression's values are no dates. */
  Optional<DateUnit> unitOf(Expression expression) {
    if (expression instanceof Name name) {
      arithmetic.constants.learnDates(name.column());
      return Optional.ofNullable(arithmetic.constants.dates().get(name.column()));
    }
    if (expression instanceof Operation operation
        && List.of("+", "-").contains(operation.operator())) {
      Optional<DateUnit> left = unitOf(operation.left());
      Optional<DateUnit> right = unitOf(operation.right());
      return operation.operator().equals("+")
          ? left.or(() -> right)
          : left.filter(unit -> right.isEmpty() && !isWrittenDate(operation.right()));
    }
    if (!(expression instanceof Call call)) {
      return Optional.empty();
    }
    return switch (call.function()) {
      case "as.Date" -> Optional.of(DateUnit.DAYS);
      case "as.POSIXct" -> Optional.of(DateUnit.SECONDS);
      case "", "I", "min", "max", "mean", "median", "range", "quantile" -> unitOf(call.first());
      case "c", "pmin", "pmax" ->
          call.operands()
              .map(this::unitOf)
              .flatMap(Optional::stream)
              .min(Comparator.comparingDouble(unit -> unit.seconds));
      default -> Optional.empty();
    };
  }

  /** Empty unless the operation compares two dates, or takes one from another. */
  Optional<Expression> asNumbers(Operation operation) {
    boolean subtracts = operation.operator().equals("-");
    boolean compares =
        Operation.COMPARISONS.contains(operation.operator()) || operation.operator().equals("%in%");
    if (!(subtracts || compares)
        || operation.operands().anyMatch(DateArithmetic::isOtherText)
        || !operation
            .operands()
            .allMatch(side -> isWrittenDate(side) || unitOf(side).isPresent())) {
      return Optional.empty();
    }
    Expression inSeconds =
        new Operation(operation.operator(), seconds(operation.left()), seconds(operation.right()));
    if (compares) {
      return Optional.of(inSeconds);
    }
    boolean timed =
        operation.operands().map(this::unitOf).anyMatch(Optional.of(DateUnit.SECONDS)::equals);
    return Optional.of(
        divided(inSeconds, timed ? automaticUnit(operation, inSeconds) : DateUnit.DAYS.seconds));
  }

  /** {@code as.Date}, which drops the time of day. */
  Expression day(Call call) {
    return call("floor", List.of(divided(seconds(call.first()), DateUnit.DAYS.seconds)));
  }

  /** {@code as.POSIXct} of text, on the clocks of its zone or else of UTC. */
  Expression moment(Call call) {
    if (!isWrittenDate(call.first())) {
      throw Arithmetic.problem(
          call,
          "needs a time in quotation marks, such as \"2020-03-04 12:30\". A column of times needs"
              + " no conversion.");
    }
    try {
      return written(call.first(), ZoneId.of(word(call, "tz", "UTC")));
    } catch (DateTimeException e) {
      throw Arithmetic.problem(call, "names no time zone. Give one such as \"Europe/Vienna\".");
    }
  }

  /** {@code difftime}. */
  Expression difference(Call call) {
    Expression inSeconds =
        new Operation("-", seconds(call.first()), seconds(call.find("time2").orElseThrow()));
    String units = word(call, "units", "auto");
    if (units.equals("auto")) {
      return divided(inSeconds, automaticUnit(call, inSeconds));
    }
    Double unit = SECONDS_IN.get(units.endsWith("s") ? units : units + "s");
    if (unit == null) {
      throw Arithmetic.problem(
          call, "needs \"secs\", \"mins\", \"hours\", \"days\" or \"weeks\" as its units.");
    }
    return divided(inSeconds, unit);
  }

  /** A call's arguments, with its dates in seconds if any of them is. */
  List<Expression> inOneUnit(Call call) {
    Optional<DateUnit> shared = unitOf(call);
    return call.operands()
        .map(each -> unitOf(each).isEmpty() || unitOf(each).equals(shared) ? each : seconds(each))
        .toList();
  }

  /** R takes the longest unit, up to a day, that no difference in the sample falls short of. */
  private double automaticUnit(Expression source, Expression inSeconds) {
    return arithmetic
        .constants
        .of(
            source,
            () -> {
              double least =
                  Arrays.stream(arithmetic.sampled(inSeconds)).map(Math::abs).min().orElseThrow();
              return new double[] {
                DoubleStream.of(86_400, 3600, 60).filter(unit -> unit <= least).max().orElse(1)
              };
            })[0];
  }

  private Expression seconds(Expression date) {
    if (isWrittenDate(date)) {
      return written(date, ZoneOffset.UTC);
    }
    DateUnit unit =
        unitOf(date)
            .orElseThrow(
                () ->
                    Arithmetic.problem(
                        date,
                        "is used as a date, but is not one. Write dates as year-month-day, or give"
                            + " their order with the format setting dates."));
    return new Operation("*", date, Constant.of(unit.seconds));
  }

  private static boolean isWrittenDate(Expression expression) {
    return !LabelTest.texts(expression).isEmpty() && !isOtherText(expression);
  }

  private static boolean isOtherText(Expression expression) {
    return LabelTest.texts(expression).stream()
        .anyMatch(text -> Double.isNaN(secondsOf(text, ZoneOffset.UTC)));
  }

  private static Expression written(Expression texts, ZoneId zone) {
    return call(
        "c",
        LabelTest.texts(texts).stream()
            .<Expression>map(text -> Constant.of(secondsOf(text, zone)))
            .toList());
  }

  /** R also takes slashes between the year, the month and the day. */
  private static double secondsOf(String text, ZoneId zone) {
    return Dates.seconds(text.replace('/', '-'), zone);
  }

  private static String word(Call call, String parameter, String otherwise) {
    return call.find(parameter)
        .map(value -> String.join(",", LabelTest.texts(value)))
        .orElse(otherwise);
  }

  private static Expression divided(Expression seconds, double unit) {
    return new Operation("/", seconds, Constant.of(unit));
  }

  private static Expression call(String function, List<Expression> operands) {
    String parameter = Functions.firstParameter(function);
    return new Call(
        "", function, operands.stream().map(each -> new Argument("", parameter, each)).toList());
  }
}
