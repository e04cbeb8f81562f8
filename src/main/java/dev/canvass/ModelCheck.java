package dev.canvass;

import dev.canvass.check.finding.Check;

/** One check of a fit: a row of checks.csv. A label that does not apply is empty. */
public final class ModelCheck {
  final Check check;

  ModelCheck(Check check) {
    this.check = check;
  }

  /** Its kind, such as "slope". */
  public String check() {
    return check.subject().kind().label;
  }

  public String response() {
    return check.subject().response();
  }

  /** The statistic or the covariate that it looks at. */
  public String statistic() {
    return check.subject().statistic();
  }

  /** The column of levels or domains. */
  public String by() {
    return check.subject().by();
  }

  /** Its own, with no allowance for the number of checks. */
  public double pValue() {
    return check.pValue();
  }

  /** Whether it found no departure, or only a trivial one. */
  public boolean passed() {
    return check.passed();
  }

  /** What it found, and what to change if it failed. */
  public String advice() {
    return check.advice();
  }

  /** Whether its advice has a change to the model, which {@link Survey#follow} can make. */
  public boolean advisesEdit() {
    return !check.edits().isEmpty();
  }
}
