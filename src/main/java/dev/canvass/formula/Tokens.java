package dev.canvass.formula;

import dev.canvass.input.InputException;
import dev.canvass.table.Labels;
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

  private enum Kind {
    NAME,
    QUOTED_NAME,
    TEXT,
    NUMBER,
    SYMBOL,
    END
  }

  /** Its text ends before {@code end} in the formula. */
  private record Token(Kind kind, String text, int end) {}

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
    tokens.add(new Token(Kind.END, "", formula.length()));
  }

  boolean atName() {
    return is(position, Kind.NAME) || is(position, Kind.QUOTED_NAME);
  }

  boolean atText() {
    return is(position, Kind.TEXT);
  }

  boolean atNumber() {
    return tokens.get(position).kind() == Kind.NUMBER;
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
      if (depth == 1 && is(i, Kind.SYMBOL) && signs.contains(tokens.get(i).text())) {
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
    return is(position, Kind.NAME) && words.contains(tokens.get(position).text())
        ? Optional.of(name())
        : Optional.empty();
  }

  /** Steps over a name and its equals sign, or is empty. */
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

  String text() {
    return tokens.get(position++).text();
  }

  /** Steps over the rest of a call's argument, and returns it as it is written. */
  String restOfArgument() {
    int start = end();
    int depth = 0;
    while (!is(position, Kind.END)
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
            .formatted(wanted, token.kind() == Kind.END ? "the end" : '"' + token.text() + '"'));
  }

  private boolean isSymbol(int index, String symbol) {
    return is(index, Kind.SYMBOL) && tokens.get(index).text().equals(symbol);
  }

  private boolean is(int index, Kind kind) {
    return tokens.get(index).kind() == kind;
  }

  private static Token token(Matcher matcher) {
    String text = matcher.group().strip();
    if (matcher.group("text") != null || matcher.group("quoted") != null) {
      return new Token(
          text.startsWith("`") ? Kind.QUOTED_NAME : Kind.TEXT,
          Labels.tidy(text.substring(1, text.length() - 1)),
          matcher.end());
    }
    if (matcher.group("name") != null) {
      return new Token(Kind.NAME, Labels.tidy(text), matcher.end());
    }
    return new Token(
        matcher.group("number") != null ? Kind.NUMBER : Kind.SYMBOL,
        text.replace("**", "^"),
        matcher.end());
  }
}
