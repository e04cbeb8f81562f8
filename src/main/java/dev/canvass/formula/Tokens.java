package dev.canvass.formula;

import dev.canvass.data.table.Labels;
import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
              + "|(?<text>\"[^\"]*+\"|'[^']*+')|(?<symbol>\\|\\||\\*\\*|[=!<>]=|::|%(?:in|/)?%|\\S))");

  private enum TokenType {
    NAME,
    QUOTED_NAME,
    TEXT,
    NUMBER,
    SYMBOL,
    END
  }

  /** A token's text ends before the place {@code end} in the formula. */
  private record Token(TokenType type, String text, int end) {}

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
      tokens.add(token(matcher));
      matcher.region(matcher.end(), formula.length());
    }
    tokens.add(new Token(TokenType.END, "", formula.length()));
  }

  boolean atName() {
    return is(position, TokenType.NAME) || is(position, TokenType.QUOTED_NAME);
  }

  boolean atText() {
    return is(position, TokenType.TEXT);
  }

  boolean atNumber() {
    return tokens.get(position).type() == TokenType.NUMBER;
  }

  /** Whether a function's name comes next, with or without its library's. */
  boolean atCall() {
    return atName() && (isSymbol(position + 1, "(") || isSymbol(position + 1, "::"));
  }

  boolean atCall(String function) {
    return atCall() && tokens.get(position).text().equals(function);
  }

  /** Whether a parenthesis comes next that has a bar directly inside it. */
  boolean atRandomTerm() {
    return opensOn(List.of("|", "||"));
  }

  /** Whether a parenthesis comes next that has one of some signs directly inside it. */
  boolean opensOn(List<String> signs) {
    if (!isSymbol(position, "(")) {
      return false;
    }
    int depth = 1;
    for (int i = position + 1; i < tokens.size() && depth > 0; i++) {
      if (depth == 1 && is(i, TokenType.SYMBOL) && signs.contains(tokens.get(i).text())) {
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

  /** Steps over one of some words, unless it is in backticks. */
  Optional<String> takeWord(Set<String> words) {
    return is(position, TokenType.NAME) && words.contains(tokens.get(position).text())
        ? Optional.of(name())
        : Optional.empty();
  }

  /**
   * Steps over a name and its equals sign, and returns the name. It is empty if none comes next.
   */
  String argumentName() {
    if (!atName() || !isSymbol(position + 1, "=")) {
      return "";
    }
    String name = name();
    expect("=");
    return name;
  }

  /** Where the last token that was stepped over ends in the formula. */
  int end() {
    return tokens.get(position - 1).end();
  }

  void expect(String symbol) {
    if (!take(symbol)) {
      throw unexpected('"' + symbol + '"');
    }
  }

  void expectEnd() {
    if (tokens.get(position).type() != TokenType.END) {
      throw unexpected("\"+\" or the end");
    }
  }

  String name() {
    if (!atName()) {
      throw unexpected("a column's name");
    }
    return tokens.get(position++).text();
  }

  String text() {
    return tokens.get(position++).text();
  }

  /** Steps over the rest of a call's argument, and returns it as it is written. */
  String restOfArgument() {
    int start = end();
    int depth = 0;
    while (!is(position, TokenType.END)
        && !(depth == 0 && (isSymbol(position, ",") || isSymbol(position, ")")))) {
      depth += isSymbol(position, "(") || isSymbol(position, "[") ? 1 : 0;
      depth -= isSymbol(position, ")") || isSymbol(position, "]") ? 1 : 0;
      position++;
    }
    return formula.substring(start, end()).strip();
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
            .formatted(
                wanted, token.type() == TokenType.END ? "the end" : '"' + token.text() + '"'));
  }

  private boolean isSymbol(int index, String symbol) {
    return is(index, TokenType.SYMBOL) && tokens.get(index).text().equals(symbol);
  }

  private boolean is(int index, TokenType type) {
    return tokens.get(index).type() == type;
  }

  private static Token token(Matcher matcher) {
    String text = matcher.group().strip();
    if (matcher.group("text") != null || matcher.group("quoted") != null) {
      return new Token(
          text.startsWith("`") ? TokenType.QUOTED_NAME : TokenType.TEXT,
          Labels.tidy(text.substring(1, text.length() - 1)),
          matcher.end());
    }
    if (matcher.group("name") != null) {
      return new Token(TokenType.NAME, Labels.tidy(text), matcher.end());
    }
    return new Token(
        matcher.group("number") != null ? TokenType.NUMBER : TokenType.SYMBOL,
        text.replace("**", "^"),
        matcher.end());
  }
}
