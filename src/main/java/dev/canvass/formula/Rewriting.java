package dev.canvass.formula;

import dev.canvass.formula.variable.Expression;
import java.util.List;
import java.util.stream.Collectors;

/** Changes a formula's text in one place, and leaves the rest as the user wrote it. */
public final class Rewriting {
  /** A variable, with the spaces before it. */
  record Mention(Expression variable, int start, int end) {}

  /** A random term from parenthesis to parenthesis. {@code a/b} has two groupings. */
  record WrittenBar(int start, int end, String left, String bar, List<List<String>> groupings) {}

  private Rewriting() {}

  /** A grouping as a formula writes it, such as {@code a:`b c`}. */
  public static String grouping(List<String> columns) {
    return columns.stream()
        .map(column -> new Expression.Name(column).label())
        .collect(Collectors.joining(":"));
  }

  /** The formula's text with slopes added to the first term that has a grouping. */
  public static String withSlopes(Formula formula, List<String> grouping, List<String> slopes) {
    String text = formula.text();
    WrittenBar written =
        new FormulaParser(text)
            .parsed().writtenBars.stream()
                .filter(bar -> bar.groupings().contains(grouping))
                .findFirst()
                .orElseThrow();
    String terms =
        written.groupings().stream()
            .map(
                each ->
                    "(%s%s %s %s)"
                        .formatted(
                            written.left(),
                            each.equals(grouping) ? " + " + String.join(" + ", slopes) : "",
                            written.bar(),
                            grouping(each)))
            .collect(Collectors.joining(" + "));
    return text.substring(0, written.start()) + terms + text.substring(written.end());
  }

  /** The formula's text with {@code a | trials(a + b)} in place of {@code cbind(a, b)}. */
  public static String withFailuresAsTrials(Formula formula) {
    Expression failures = formula.left().get(1);
    return "%1$s | trials(%1$s + %2$s)%3$s"
        .formatted(
            formula.left().get(0).label(),
            failures instanceof Expression.Operation
                ? "(" + failures.label() + ")"
                : failures.label(),
            formula.text().substring(new FormulaParser(formula.text()).parsed().leftEnd));
  }

  /** The formula's text with a response's column in place of a function of it. */
  public static String withPlainResponse(Formula formula, String name) {
    String left =
        formula.left().stream()
            .map(each -> Formula.column(each).equals(name) ? new Expression.Name(name) : each)
            .map(Expression::label)
            .collect(Collectors.joining(", "));
    return (formula.left().size() == 1 ? left : "cbind(" + left + ")")
        + formula.text().substring(new FormulaParser(formula.text()).parsed().leftEnd);
  }

  /** The formula's text with one variable of the fixed terms replaced. */
  public static String replacing(Formula formula, Expression variable, String replacement) {
    StringBuilder text = new StringBuilder(formula.text());
    List<Mention> mentions = new FormulaParser(formula.text()).parsed().mentions;
    for (int i = mentions.size() - 1; i >= 0; i--) {
      Mention mention = mentions.get(i);
      if (mention.variable().equals(variable)) {
        int length = text.substring(mention.start(), mention.end()).stripLeading().length();
        text.replace(mention.end() - length, mention.end(), replacement);
      }
    }
    return text.toString();
  }
}
