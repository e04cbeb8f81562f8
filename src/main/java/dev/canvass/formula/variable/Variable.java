package dev.canvass.formula.variable;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.Truth;
import dev.canvass.formula.variable.Expression.Call;
import dev.canvass.formula.variable.Expression.Operation;
import dev.canvass.formula.variable.Expression.Sign;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An expression with all that it has learnt from the sample. It gives any table the same columns:
 * numbers, or an indicator for each level, or the contrasts of its levels.
 */
public final class Variable {
  /** The {@link #degree} of all that is not linear. */
  private static final int CURVED = 2;

  private static final int MOST_LISTED = 10;

  /**
   * The design columns that a variable gives.
   *
   * @param suffixes what follows its label in the name of each
   */
  public record CodedColumns(
      List<String> suffixes, Function<Table, IntFunction<double[]>> values) {}

  private final Expression expression;
  private final String learntFrom;
  private final Arithmetic arithmetic;
  private final Optional<Categories> categories;
  private final Optional<Basis> basis;
  private final List<String> suffixes;
  private final Function<Table, double[]> numbers;

  /** The levels are those of the table, which has no missing cell in the expression's columns. */
  public Variable(Expression expression, Table table, Constants constants) {
    this.expression = expression;
    this.learntFrom = table.source();
    this.arithmetic = new Arithmetic(constants);
    this.categories = Categories.of(expression, table, arithmetic);
    this.basis = expression instanceof Call call ? basis(call) : Optional.empty();
    if (categories.isPresent()) {
      this.suffixes = categories.get().present(table);
      this.numbers = rows -> Arrays.stream(codes(rows)).asDoubleStream().toArray();
      if (suffixes.size() < 2) {
        refuseOneLevel(table);
      }
      constants.noteFactor(expression);
      return;
    }
    Expression input = basis.isPresent() ? ((Call) expression).first() : expression;
    int size = basis.map(Basis::size).orElse(1);
    this.suffixes =
        size == 1 ? List.of("") : IntStream.rangeClosed(1, size).mapToObj(String::valueOf).toList();
    this.numbers = finite(input, arithmetic.rows(input));
  }

  /**
   * A response: its value on each row of a table, and NaN where a cell that it reads is missing.
   */
  public static Function<Table, double[]> response(Expression expression, Constants constants) {
    Function<Table, double[]> values = new Arithmetic(constants).rows(expression);
    return table -> {
      List<Column> inputs = expression.columns().map(table::column).toList();
      double[] y = values.apply(table);
      requireFinite(
          expression,
          table,
          row -> Double.isFinite(y[row]) || inputs.stream().anyMatch(c -> c.isMissing(row)));
      return y;
    };
  }

  public String label() {
    return expression.label();
  }

  public boolean reads(@Nullable String column) {
    return expression.columns().anyMatch(name -> name.equals(column));
  }

  public boolean isFactor() {
    return categories.isPresent();
  }

  /** What follows its label in the name of each column. */
  public List<String> suffixes() {
    return suffixes;
  }

  /** The table columns that it reads as labels. */
  public Stream<String> labelColumns() {
    return Stream.concat(
        Stream.concat(arithmetic.tests.stream().map(LabelTest::column), arithmetic.scored.stream()),
        isFactor() && arithmetic.measurements.isEmpty()
            ? expression.columns().limit(1)
            : Stream.of());
  }

  /**
   * 0 if it reads only labels, 1 if it is linear in the columns that it reads as numbers, else 2.
   */
  public int degree() {
    return arithmetic.measurements.isEmpty() ? 0 : degree(expression);
  }

  /** Gives each of its columns on a table. Refuses missing cells and unknown levels. */
  public IntFunction<double[]> columns(Table table) {
    double[] values = numbers.apply(table);
    if (isFactor()) {
      return level -> Arrays.stream(values).map(code -> code == level ? 1 : 0).toArray();
    }
    if (basis.isEmpty()) {
      return column -> values;
    }
    double[][] columns = new double[suffixes.size()][values.length];
    for (int row = 0; row < values.length; row++) {
      double[] at = basis.get().at(values[row]);
      for (int c = 0; c < at.length; c++) {
        columns[c][row] = at[c];
      }
    }
    return column -> columns[column];
  }

  /** A factor's contrasts. Refuses a matrix that does not fit its levels. */
  public CodedColumns contrasts() {
    Contrasts.ContrastMatrix matrix = ContrastChoice.of(expression, arithmetic).on(suffixes);
    double[][] rows = matrix.rows();
    if (rows.length != suffixes.size()) {
      throw Arithmetic.problem(
          expression,
          "has contrasts with %d rows, but %d levels in the usable rows of %s: %s. Give one row for each."
              .formatted(rows.length, suffixes.size(), learntFrom, Spelling.list(suffixes)));
    }
    return new CodedColumns(
        matrix.names(),
        table -> {
          int[] codes = codes(table);
          return column -> Arrays.stream(codes).mapToDouble(code -> rows[code][column]).toArray();
        });
  }

  /** Refuses a table that {@link #columns} would refuse, or that codes a label otherwise. */
  public void check(Table other) {
    double[] unused = numbers.apply(other);
    arithmetic.tests.forEach(test -> test.requireSameCoding(other));
  }

  /** The same values, but it refuses a missing cell and a value that is not finite. */
  static Function<Table, double[]> finite(Expression expression, Function<Table, double[]> values) {
    return table -> {
      expression.columns().map(table::column).forEach(Column::requireComplete);
      double[] result = values.apply(table);
      requireFinite(expression, table, row -> Double.isFinite(result[row]));
      return result;
    };
  }

  /** Refuses rows, and shows their cells in the expression's first column. */
  static void refuse(
      Expression expression, Table table, IntPredicate offends, IntFunction<String> text) {
    expression
        .columns()
        .findFirst()
        .ifPresentOrElse(
            name -> table.column(name).refuse(offends, text), () -> table.refuse(offends, text));
  }

  private static void requireFinite(Expression expression, Table table, IntPredicate sound) {
    refuse(
        expression,
        table,
        sound.negate(),
        row ->
            "gives no finite %s. %s"
                .formatted(
                    expression.label(),
                    expression.label().startsWith("offset(log(")
                        ? "An exposure must be positive. It may be 0 only where every response is a"
                            + " Poisson or negative binomial count."
                        : "Correct the value or change the term."));
  }

  private Optional<Basis> basis(Call call) {
    return switch (call.function()) {
      case "poly" -> Optional.of(Polynomials.of(call, arithmetic));
      case "bs" -> Optional.of(BSplines.of(call, arithmetic));
      case "ns" -> Optional.of(new NaturalSplines(call, arithmetic));
      default -> Optional.empty();
    };
  }

  private void refuseOneLevel(Table table) {
    String remedy = ", so it has no effect to estimate. Remove it from the formula.";
    if (expression instanceof Expression.Name name) {
      throw table.column(name.column()).problem(0, "is the only level" + remedy);
    }
    throw Arithmetic.problem(
        expression,
        "has \"%s\" as the only level in %s%s".formatted(suffixes.get(0), learntFrom, remedy));
  }

  private int[] codes(Table table) {
    Categories.Labelled labelled = categories.orElseThrow().labelled().apply(table);
    int[] codes = labelled.among().apply(suffixes);
    refuse(
        expression,
        table,
        row -> codes[row] < 0,
        row -> unknownLevel(labelled.label(), codes, row, table.isWhole()));
    return codes;
  }

  private String unknownLevel(IntFunction<String> label, int[] codes, int first, boolean whole) {
    Map<String, Integer> unknown = new TreeMap<>();
    IntStream.range(0, codes.length)
        .filter(row -> codes[row] < 0)
        .forEach(row -> unknown.merge(label.apply(row), 1, Integer::sum));
    return "%s a level that %s lacks, so it has no coefficient. Such levels: %s. %s"
        .formatted(
            arithmetic.measurements.isEmpty() ? "is" : "gives " + label(),
            learntFrom,
            unknown.entrySet().stream()
                .limit(MOST_LISTED)
                .map(
                    level ->
                        Spelling.quote(level.getKey())
                            + (whole ? " in " : " in at least ")
                            + level.getValue()
                            + " rows")
                .collect(Collectors.joining(", ")),
            Labels.lookalike(label.apply(first), suffixes)
                .map(near -> "Spell it \"" + near + "\" in both.")
                .orElse(
                    Truth.describes(suffixes) && label.apply(first).startsWith("0.")
                        ? "For shares, write as.numeric(%s) in the formula.".formatted(label())
                        : "Merge such a level with another in both, or remove the term."));
  }

  private int degree(Expression part) {
    if (!part.varies() || arithmetic.tests.stream().anyMatch(test -> test.written().equals(part))) {
      return 0;
    }
    if (part instanceof Expression.Name name) {
      return arithmetic.measurements.contains(name.column()) ? 1 : 0;
    }
    int[] degrees = part.operands().mapToInt(this::degree).toArray();
    int highest = Arrays.stream(degrees).max().orElse(0);
    String operator =
        part instanceof Operation operation
            ? operation.operator()
            : part instanceof Sign sign ? sign.sign() : ((Call) part).function();
    if (operator.equals("*")) {
      return Math.min(CURVED, degrees[0] + degrees[1]);
    }
    boolean linear =
        Set.of("+", "-", "", "I", "offset", "as.numeric", "as.Date", "difftime", "scale")
                .contains(operator)
            || (operator.equals("/") && degrees[1] == 0);
    return linear || highest == 0 ? highest : CURVED;
  }
}
