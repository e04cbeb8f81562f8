package dev.canvass.formula;

import java.util.List;

/**
 * What the variance of units depends on, such as {@code ~ size + (1 | area)}.
 *
 * @param terms the covariates, after an intercept that Sigma stands for
 * @param grouping the columns whose levels have a variance each; empty if none do
 */
public record SpreadFormula(String text, Terms terms, List<String> grouping) {
  public static final SpreadFormula CONSTANT =
      new SpreadFormula("~ 1", new Terms(true, List.of()), List.of());

  public static SpreadFormula parse(String text) {
    return new FormulaParser(text).spread();
  }

  public boolean isConstant() {
    return terms.terms().isEmpty() && grouping.isEmpty();
  }

  /** Whether the two differ in their spacing at most. */
  public boolean isSameAs(SpreadFormula other) {
    return terms.equals(other.terms) && grouping.equals(other.grouping);
  }
}
