package dev.canvass.formula;

import dev.canvass.table.Numbers;
import dev.canvass.table.Table;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Arithmetic on columns, as inside {@code I()} and {@code log()}. */
public sealed interface Expression {
  /** The functions of one argument. The one without a name is a pair of parentheses. */
  Map<String, DoubleUnaryOperator> FUNCTIONS =
      Map.of(
          "", x -> x,
          "I", x -> x,
          "log", Math::log,
          "log10", Math::log10,
          "log1p", Math::log1p,
          "sqrt", Math::sqrt,
          "exp", Math::exp,
          "abs", Math::abs);

  /** The value on each row of the table. */
  double[] evaluate(Table table);

  /** The columns that it reads. */
  Stream<String> columns();

  /** The expression as R prints it. */
  String label();

  /** A column. */
  record Name(String column) implements Expression {
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}.][\\p{L}\\p{N}._]*");

    @Override
    public double[] evaluate(Table table) {
      return table.column(column).numbers();
    }

    @Override
    public Stream<String> columns() {
      return Stream.of(column);
    }

    @Override
    public String label() {
      return PLAIN.matcher(column).matches() ? column : "`" + column + "`";
    }
  }

  /** A number. */
  record Constant(double value) implements Expression {
    @Override
    public double[] evaluate(Table table) {
      double[] values = new double[table.rows()];
      Arrays.fill(values, value);
      return values;
    }

    @Override
    public Stream<String> columns() {
      return Stream.empty();
    }

    @Override
    public String label() {
      String fixed = Numbers.format(value);
      if (value == 0 || Double.isInfinite(value)) {
        return fixed;
      }
      // R prints the shorter form.
      int decimals = BigDecimal.valueOf(value).stripTrailingZeros().precision() - 1;
      String scientific = String.format(Locale.ROOT, "%." + decimals + "e", value);
      return scientific.length() < fixed.length() || fixed.contains("E") ? scientific : fixed;
    }
  }

  /** One of {@link #FUNCTIONS}, or the minus sign, applied to an argument. */
  record Call(String function, Expression argument) implements Expression {
    @Override
    public double[] evaluate(Table table) {
      DoubleUnaryOperator operator =
          function.equals("-") ? x -> -x : Objects.requireNonNull(FUNCTIONS.get(function));
      return Arrays.stream(argument.evaluate(table)).map(operator).toArray();
    }

    @Override
    public Stream<String> columns() {
      return argument.columns();
    }

    @Override
    public String label() {
      return function.equals("-")
          ? "-" + argument.label()
          : function + "(" + argument.label() + ")";
    }
  }

  /** One of {@code + - * / ^}. */
  record Operation(char operator, Expression left, Expression right) implements Expression {
    @Override
    public double[] evaluate(Table table) {
      double[] a = left.evaluate(table);
      double[] b = right.evaluate(table);
      for (int row = 0; row < a.length; row++) {
        a[row] =
            switch (operator) {
              case '+' -> a[row] + b[row];
              case '-' -> a[row] - b[row];
              case '*' -> a[row] * b[row];
              case '/' -> a[row] / b[row];
              default -> Math.pow(a[row], b[row]);
            };
      }
      return a;
    }

    @Override
    public Stream<String> columns() {
      return Stream.concat(left.columns(), right.columns());
    }

    @Override
    public String label() {
      String space = operator == '^' || operator == '/' ? "" : " ";
      return left.label() + space + operator + space + right.label();
    }
  }
}
