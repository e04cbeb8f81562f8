package dev.canvass.formula;

import java.util.List;

/**
 * A model formula in lme4's syntax.
 *
 * @param responses the columns on the left side
 * @param fixed the terms with fixed coefficients
 * @param random the terms with a coefficient for each group; {@code a/b} and {@code ||} are already
 *     expanded
 */
public record Formula(String text, List<String> responses, Terms fixed, List<RandomTerm> random) {
  /** {@code (terms | group)}, where a group is a combination of the grouping columns' labels. */
  public record RandomTerm(Terms terms, List<String> grouping) {
    public String groupName() {
      return String.join(":", grouping);
    }
  }

  public static Formula parse(String text) {
    return new FormulaParser(text).formula();
  }
}
