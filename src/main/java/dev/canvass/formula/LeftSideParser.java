package dev.canvass.formula;

import dev.canvass.formula.variable.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Parses a formula's responses, and the trials that a binomial one is written with. */
final class LeftSideParser {
  record Parsed(List<Expression> responses, Optional<Expression> trials) {}

  private final String text;
  private final Tokens tokens;
  private final ExpressionParser expressions;

  LeftSideParser(String text, Tokens tokens, ExpressionParser expressions) {
    this.text = text;
    this.tokens = tokens;
    this.expressions = expressions;
  }

  Parsed parse() {
    if (startsWithTrials()) {
      Expression successes = expressions.variable();
      tokens.expect("|");
      tokens.name();
      tokens.expect("(");
      Expression trials = expressions.expression();
      tokens.expect(")");
      return binomial(successes, trials);
    }
    if (!tokens.atCall("cbind")) {
      return new Parsed(List.of(response()), Optional.empty());
    }
    tokens.name();
    tokens.expect("(");
    List<Expression> responses = new ArrayList<>();
    do {
      responses.add(response());
    } while (tokens.take(","));
    tokens.expect(")");
    if (responses.size() == 2) {
      Expression first = responses.get(0);
      Expression second = responses.get(1);
      Optional<Expression> trials = minuend(second, first);
      if (trials.isPresent()) {
        return binomial(first, trials.get());
      }
      if (minuend(first, second).isPresent()) {
        throw tokens.problem(
            "the successes must be a column, which the estimates are of. Write cbind(%s, %s), whose coefficients have the opposite signs, or add %2$s to the sample as a column."
                .formatted(second.label(), first.label()));
      }
    }
    return new Parsed(List.copyOf(responses), Optional.empty());
  }

  /** Whether the formula starts with {@code y | trials(}. Any other bar there is R's "or". */
  private boolean startsWithTrials() {
    Tokens ahead = new Tokens(text);
    if (!ahead.atName()) {
      return false;
    }
    ahead.name();
    return ahead.take("|") && ahead.atCall("trials");
  }

  private Parsed binomial(Expression successes, Expression trials) {
    if (summarisesAColumn(trials)) {
      throw tokens.problem(
          "the trials %s would change from one file to another. Write them as a number or a column."
              .formatted(trials.label()));
    }
    return new Parsed(List.of(successes), Optional.of(Formula.bare(trials)));
  }

  private Expression response() {
    Expression response =
        tokens.atName() || tokens.atNumber() || tokens.opensOn(List.of(")"))
            ? expressions.expression()
            : expressions.variable();
    if (!response.varies()) {
      throw tokens.problem("the left side reads no column. Name the response.");
    }
    return response;
  }

  /** The n of a difference {@code n - y}, where y is a given column. */
  private static Optional<Expression> minuend(Expression difference, Expression column) {
    return column instanceof Expression.Name
            && Formula.bare(difference) instanceof Expression.Operation operation
            && operation.operator().equals("-")
            && Formula.bare(operation.right()).equals(column)
        ? Optional.of(operation.left())
        : Optional.empty();
  }

  private static boolean summarisesAColumn(Expression expression) {
    return expression.varies()
        ? expression.operands().anyMatch(LeftSideParser::summarisesAColumn)
        : expression.columns().findAny().isPresent();
  }
}
