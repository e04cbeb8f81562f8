package dev.canvass.formula;

import java.util.List;

/** The right side of a regression: main effects, then interactions, each a list of variables. */
public record Terms(boolean intercept, List<List<Variable>> terms) {
  /** The table columns that the terms read. */
  public List<String> columns() {
    return variables().stream().flatMap(v -> v.expression().columns()).distinct().toList();
  }

  List<Variable> variables() {
    return terms.stream().flatMap(List::stream).distinct().toList();
  }
}
