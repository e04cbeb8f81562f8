package dev.canvass.formula;

import dev.canvass.input.InputException;
import dev.canvass.table.Labels;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A formula's text as names, numbers and symbols, with a cursor. */
final class Tokens {
  static final int MOST_CHARACTERS = 10_000;
  static final int MOST_NESTING = 50;

  private static final Pattern TOKEN =
      Pattern.compile(
          "\\s*+(?:(?<number>(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?+)"
              + "|(?<name>[\\p{L}._][\\p{L}\\p{M}\\p{N}._]*+)|`(?<quoted>[^`]++)`"
              + "|(?<symbol>\\|\\||\\S))");

  private enum Kind {
    NAME,
    NUMBER,
    SYMBOL,
    END
  }

  private record Token(Kind kind, String text) {}

  private final String formula;
  private final List<Token> tokens = new ArrayList<>();
  private int position;
  private int nesting;

  Tokens(String formula) {
    this.formula = formula;
    if (formula.length() > MOST_CHARACTERS) {
      throw new InputException(
          "The formula has %d characters, and the limit is %d. Use fewer terms or shorter names."
              .formatted(formula.length(), MOST_CHARACTERS));
    }
    Matcher matcher = TOKEN.matcher(formula);
    while (matcher.lookingAt()) {
      if (matcher.group("number") != null) {
        tokens.add(new Token(Kind.NUMBER, matcher.group("number")));
      } else if (matcher.group("symbol") != null) {
        tokens.add(new Token(Kind.SYMBOL, matcher.group("symbol")));
      } else {
        String name = matcher.group(matcher.group("name") != null ? "name" : "quoted");
        tokens.add(new Token(Kind.NAME, Labels.tidy(name)));
      }
      matcher.region(matcher.end(), formula.length());
    }
    tokens.add(new Token(Kind.END, ""));
  }

  boolean atName() {
    return tokens.get(position).kind() == Kind.NAME;
  }

  boolean atNumber() {
    return tokens.get(position).kind() == Kind.NUMBER;
  }

  /** Whether a name and an opening parenthesis come next. */
  boolean atCall() {
    return atName() && isSymbol(position + 1, "(");
  }

  boolean atCall(String function) {
    return atCall() && tokens.get(position).text().equals(function);
  }

  /** Whether a parenthesis comes next that has a bar directly inside it. */
  boolean atRandomTerm() {
    if (!isSymbol(position, "(")) {
      return false;
    }
    int depth = 1;
    for (int i = position + 1; i < tokens.size() && depth > 0; i++) {
      if (depth == 1 && (isSymbol(i, "|") || isSymbol(i, "||"))) {
        return true;
      }
      depth += isSymbol(i, "(") ? 1 : isSymbol(i, ")") ? -1 : 0;
    }
    return false;
  }

  /** Steps over the symbol if it comes next. */
  boolean take(String symbol) {
    boolean found = isSymbol(position, symbol);
    position += found ? 1 : 0;
    return found;
  }

  void expect(String symbol) {
    if (!take(symbol)) {
      throw unexpected('"' + symbol + '"');
    }
  }

  void expectEnd() {
    if (tokens.get(position).kind() != Kind.END) {
      throw unexpected("\"+\" or the end");
    }
  }

  String name() {
    if (!atName()) {
      throw unexpected("a column's name");
    }
    return tokens.get(position++).text();
  }

  double number() {
    if (!atNumber()) {
      throw unexpected("a number");
    }
    return Double.parseDouble(tokens.get(position++).text());
  }

  /** Parses one level further in, within the limit on nesting. */
  <T> T nested(Supplier<T> parser) {
    if (++nesting > MOST_NESTING) {
      throw problem("it is nested more than " + MOST_NESTING + " deep. Simplify it.");
    }
    T result = parser.get();
    nesting--;
    return result;
  }

  InputException problem(String causeAndRemedy) {
    return new InputException("In the formula \"%s\": %s".formatted(formula, causeAndRemedy));
  }

  private InputException unexpected(String wanted) {
    Token token = tokens.get(position);
    return problem(
        ("expected %s but found %s. A formula looks like y ~ x + (1 | group), with backticks"
                + " around names that hold spaces or signs.")
            .formatted(wanted, token.kind() == Kind.END ? "the end" : '"' + token.text() + '"'));
  }

  private boolean isSymbol(int index, String symbol) {
    Token token = tokens.get(index);
    return token.kind() == Kind.SYMBOL && token.text().equals(symbol);
  }
}
