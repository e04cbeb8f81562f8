package dev.canvass.formula;

import dev.canvass.formula.variable.Expression;
import dev.canvass.formula.variable.Expression.Argument;
import dev.canvass.formula.variable.Expression.Constant;
import dev.canvass.formula.variable.Expression.Operation;
import dev.canvass.formula.variable.Functions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Parses a term's variables, and the expressions inside them with R's precedence. */
final class ExpressionParser {
  private static final int MOST_OPERATIONS = 500;
  private static final Map<String, Double> WORDS =
      Map.of("TRUE", 1.0, "FALSE", 0.0, "Inf", Double.POSITIVE_INFINITY);

  private final Tokens tokens;
  private int operations;

  /** Whether TRUE, FALSE and Inf are values here. Where only data make sense, they are columns. */
  private boolean amongSettings;

  ExpressionParser(Tokens tokens) {
    this.tokens = tokens;
  }

  Expression variable() {
    return tokens.atCall() ? call() : new Expression.Name(tokens.name());
  }

  /** {@code offset(expression)}. */
  Expression offset() {
    return call("", tokens.name());
  }

  Expression expression() {
    return chain(List.of("|"), () -> chain(List.of("&"), this::negation));
  }

  private Expression negation() {
    if (tokens.take("!")) {
      return new Expression.Sign("!", tokens.nested(this::negation));
    }
    Expression left = sum();
    return takeOneOf(Operation.COMPARISONS)
        .map(sign -> operation(sign, left, setting(this::sum)))
        .orElse(left);
  }

  private Expression sum() {
    return chain(List.of("+", "-"), () -> chain(List.of("*", "/"), this::special));
  }

  private Expression special() {
    return chain(List.of("%in%", "%%", "%/%"), () -> chain(List.of(":"), this::signed));
  }

  private Expression signed() {
    if (tokens.take("-")) {
      return new Expression.Sign("-", tokens.nested(this::signed));
    }
    Expression base = atom();
    return tokens.take("^") ? operation("^", base, tokens.nested(this::signed)) : base;
  }

  private Expression atom() {
    if (tokens.atNumber()) {
      Constant number = Constant.of(tokens.number());
      tokens.takeWord(Set.of("L"));
      return number;
    }
    if (tokens.atText()) {
      return new Expression.Text(tokens.text());
    }
    if (!tokens.atName()) {
      return call("", "");
    }
    return tokens
        .takeWord(amongSettings ? WORDS.keySet() : Set.of())
        .<Expression>map(word -> new Constant(WORDS.getOrDefault(word, Double.NaN), word))
        .orElseGet(this::variable);
  }

  private Expression call() {
    String name = tokens.name();
    String library = tokens.take("::") ? name + "::" : "";
    String function = library.isEmpty() ? name : tokens.name();
    if (function.equals("offset")) {
      throw tokens.problem("offset() can only be added to the right side with +, outside any bar.");
    }
    return call(library, function);
  }

  private Expression call(String library, String function) {
    Functions.require(function, tokens::problem);
    tokens.expect("(");
    List<Argument> arguments = new ArrayList<>();
    do {
      String name = tokens.argumentName();
      arguments.add(new Argument(name, "", argument(function, name, arguments.isEmpty())));
    } while (!function.isEmpty() && tokens.take(","));
    tokens.expect(")");
    return new Expression.Call(
        library, function, Functions.match(function, arguments, tokens::problem));
  }

  private Expression argument(String function, String name, boolean first) {
    if (function.equals("C") && !first) {
      return new Expression.Verbatim(tokens.restOfArgument());
    }
    Supplier<Expression> value = () -> tokens.nested(this::expression);
    return tokens
        .takeWord(Functions.FLAGS.contains(name) ? Set.of("T", "F") : Set.of())
        .<Expression>map(word -> new Constant(word.equals("T") ? 1 : 0, word))
        .orElseGet(first && name.isEmpty() && !function.equals("c") ? value : () -> setting(value));
  }

  private Expression setting(Supplier<Expression> parser) {
    boolean before = amongSettings;
    amongSettings = true;
    Expression value = parser.get();
    amongSettings = before;
    return value;
  }

  /** Operands joined by operators of one precedence, from the left. */
  private Expression chain(List<String> signs, Supplier<Expression> operand) {
    Expression result = operand.get();
    for (Optional<String> sign = takeOneOf(signs); sign.isPresent(); sign = takeOneOf(signs)) {
      result = operation(sign.get(), result, operand.get());
    }
    return result;
  }

  private Expression operation(String operator, Expression left, Expression right) {
    if (++operations > MOST_OPERATIONS) {
      throw tokens.problem(
          "it has over %d arithmetic signs. Compute the columns in the data."
              .formatted(MOST_OPERATIONS));
    }
    return new Operation(operator, left, right);
  }

  private Optional<String> takeOneOf(List<String> signs) {
    for (String sign : signs) {
      if (tokens.take(sign)) {
        return Optional.of(sign);
      }
    }
    return Optional.empty();
  }
}
