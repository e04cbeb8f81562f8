package dev.canvass.formula;

import dev.canvass.formula.variable.Expression;
import java.util.List;
import java.util.OptionalInt;

/**
 * The right side of a regression: main effects, then interactions, each a list of variables.
 *
 * @param ridges the groups of terms, by their places, whose coefficients share a sampled prior
 *     variance
 * @param only the one design column that is kept, where {@code ||} has set them apart
 */
public record Terms(
    boolean intercept, List<List<Expression>> terms, List<List<Integer>> ridges, OptionalInt only) {
  public Terms(boolean intercept, List<List<Expression>> terms) {
    this(intercept, terms, List.of(), OptionalInt.empty());
  }

  public boolean isEmpty() {
    return !intercept && terms.isEmpty();
  }

  /** The table columns that the terms read. */
  public List<String> columns() {
    return variables().stream().flatMap(Expression::columns).distinct().toList();
  }

  public List<Expression> variables() {
    return terms.stream().flatMap(List::stream).distinct().toList();
  }
}
