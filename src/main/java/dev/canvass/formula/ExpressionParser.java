package dev.canvass.formula;

import dev.canvass.table.Spelling;
import java.util.List;
import java.util.stream.Stream;

/** Parses a term's variables, and the arithmetic inside them with R's precedence. */
final class ExpressionParser {
  private static final int MOST_OPERATIONS = 500;

  private final Tokens tokens;
  private int operations;

  ExpressionParser(Tokens tokens) {
    this.tokens = tokens;
  }

  Variable variable() {
    boolean call = tokens.atCall();
    String name = tokens.name();
    if (call && (name.equals("factor") || name.equals("as.factor"))) {
      tokens.expect("(");
      Expression column = new Expression.Name(tokens.name());
      tokens.expect(")");
      return new Variable(name + "(" + column.label() + ")", column, true);
    }
    Expression expression = call ? call(name) : new Expression.Name(name);
    return new Variable(expression.label(), expression, false);
  }

  /** {@code offset(expression)}. */
  Variable offset() {
    tokens.name();
    tokens.expect("(");
    Expression argument = tokens.nested(this::sum);
    tokens.expect(")");
    return new Variable("offset(" + argument.label() + ")", argument, false);
  }

  private Expression call(String function) {
    if (function.equals("offset")) {
      throw tokens.problem("offset() can only be added to the right side with +, outside any bar.");
    }
    if (!Expression.FUNCTIONS.containsKey(function)) {
      List<String> known =
          Stream.concat(Expression.FUNCTIONS.keySet().stream(), Stream.of("factor"))
              .filter(name -> !name.isEmpty() && !name.equals(function))
              .sorted()
              .toList();
      throw tokens.problem(
          "%s() cannot be used here. %s".formatted(function, Spelling.suggest(function, known)));
    }
    tokens.expect("(");
    Expression argument = tokens.nested(this::sum);
    tokens.expect(")");
    return new Expression.Call(function, argument);
  }

  private Expression sum() {
    Expression result = product();
    for (char sign = takeOneOf("+-"); sign != ' '; sign = takeOneOf("+-")) {
      result = operation(sign, result, product());
    }
    return result;
  }

  private Expression product() {
    Expression result = signed();
    for (char sign = takeOneOf("*/"); sign != ' '; sign = takeOneOf("*/")) {
      result = operation(sign, result, signed());
    }
    return result;
  }

  private Expression signed() {
    if (tokens.take("-")) {
      return new Expression.Call("-", tokens.nested(this::signed));
    }
    Expression base = atom();
    return tokens.take("^") ? operation('^', base, tokens.nested(this::signed)) : base;
  }

  private Expression atom() {
    if (tokens.atNumber()) {
      return new Expression.Constant(tokens.number());
    }
    if (tokens.atCall()) {
      return call(tokens.name());
    }
    return tokens.atName() ? new Expression.Name(tokens.name()) : call("");
  }

  private Expression operation(char operator, Expression left, Expression right) {
    if (++operations > MOST_OPERATIONS) {
      throw tokens.problem(
          "it has over %d arithmetic signs. Compute the columns in the data."
              .formatted(MOST_OPERATIONS));
    }
    return new Expression.Operation(operator, left, right);
  }

  /** The sign that was stepped over, or a space. */
  private char takeOneOf(String signs) {
    for (int i = 0; i < signs.length(); i++) {
      if (tokens.take(signs.substring(i, i + 1))) {
        return signs.charAt(i);
      }
    }
    return ' ';
  }
}
