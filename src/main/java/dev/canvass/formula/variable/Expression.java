package dev.canvass.formula.variable;

import dev.canvass.data.table.Numbers;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One operand of a term as it is written, such as {@code age} or {@code poly(log(age), 2)}. */
public sealed interface Expression {
  /** The expression as R prints it. */
  String label();

  default Stream<Expression> operands() {
    return Stream.empty();
  }

  /** The columns that it reads. */
  default Stream<String> columns() {
    return operands().flatMap(Expression::columns);
  }

  /** Whether its values are TRUE and FALSE. */
  default boolean isLogical() {
    return false;
  }

  /** Whether it has a value on each row, unlike {@code 2} and {@code mean(x)}. */
  default boolean varies() {
    return operands().anyMatch(Expression::varies);
  }

  /** A column. */
  record Name(String column) implements Expression {
    private static final Pattern PLAIN = Pattern.compile("(?!\\.$)[\\p{L}.][\\p{L}\\p{N}._]*");

    @Override
    public Stream<String> columns() {
      return Stream.of(column);
    }

    @Override
    public boolean varies() {
      return true;
    }

    @Override
    public String label() {
      return PLAIN.matcher(column).matches() ? column : "`" + column + "`";
    }
  }

  /** A number, TRUE or FALSE. */
  record Constant(double value, String label) implements Expression {
    public static Constant of(double value) {
      String fixed = Numbers.format(value);
      if (value == 0 || Double.isInfinite(value)) {
        return new Constant(value, fixed);
      }
      // R prints the shorter form.
      int decimals = BigDecimal.valueOf(value).stripTrailingZeros().precision() - 1;
      String scientific = String.format(Locale.ROOT, "%." + decimals + "e", value);
      return new Constant(
          value, scientific.length() < fixed.length() || fixed.contains("E") ? scientific : fixed);
    }

    @Override
    public boolean isLogical() {
      return label.startsWith("T") || label.startsWith("F");
    }
  }

  /** A label in quotation marks. */
  record Text(String text) implements Expression {
    @Override
    public String label() {
      return '"' + text.replace("\"", "\\\"") + '"';
    }
  }

  /** R code that is kept as it is written, such as the contrasts in {@code C(f, sum)}. */
  record Verbatim(String label) implements Expression {}

  /**
   * One argument of a call.
   *
   * @param written the name before its equals sign; empty if it has none
   * @param parameter the one that it is matched to
   */
  record Argument(String written, String parameter, Expression value) {
    String label() {
      return (written.isEmpty() ? "" : written + " = ") + value.label();
    }
  }

  /**
   * One of the {@link Functions}. The one without a name is a pair of parentheses.
   *
   * @param library such as {@code splines::}, or empty
   */
  record Call(String library, String function, List<Argument> arguments) implements Expression {
    /** The argument that every function needs. */
    public Expression first() {
      return find(Functions.firstParameter(function)).orElseThrow();
    }

    Optional<Expression> find(String parameter) {
      return arguments.stream()
          .filter(argument -> argument.parameter().equals(parameter))
          .map(Argument::value)
          .findFirst();
    }

    @Override
    public Stream<Expression> operands() {
      return arguments.stream().map(Argument::value);
    }

    @Override
    public boolean isLogical() {
      return switch (function) {
        case "", "I" -> first().isLogical();
        case "ifelse" -> Stream.of("yes", "no").allMatch(p -> find(p).orElseThrow().isLogical());
        default -> false;
      };
    }

    @Override
    public boolean varies() {
      return !Functions.SUMMARIES.contains(function) && operands().anyMatch(Expression::varies);
    }

    @Override
    public String label() {
      return arguments.stream()
          .map(Argument::label)
          .collect(Collectors.joining(", ", library + function + "(", ")"));
    }
  }

  /** A minus sign or an exclamation mark before an operand. */
  record Sign(String sign, Expression operand) implements Expression {
    @Override
    public Stream<Expression> operands() {
      return Stream.of(operand);
    }

    @Override
    public boolean isLogical() {
      return sign.equals("!");
    }

    @Override
    public String label() {
      return sign + operand.label();
    }
  }

  /** Arithmetic, a comparison, or a logical and or or. */
  record Operation(String operator, Expression left, Expression right) implements Expression {
    public static final List<String> COMPARISONS = List.of("==", "!=", "<=", ">=", "<", ">");
    private static final Set<String> LOGIC = Set.of("&", "|", "%in%");
    private static final Set<String> TIGHT = Set.of("^", "/", ":", "%%", "%/%");

    @Override
    public Stream<Expression> operands() {
      return Stream.of(left, right);
    }

    @Override
    public boolean isLogical() {
      return COMPARISONS.contains(operator) || LOGIC.contains(operator);
    }

    @Override
    public String label() {
      String space = TIGHT.contains(operator) ? "" : " ";
      return left.label() + space + operator + space + right.label();
    }
  }
}
