package dev.canvass.fit.disclosure;

/** What a row of results leaves out, since it would show respondents' values. */
public enum Withheld {
  NOTHING(""),
  DIRECT("direct estimate: too few respondents"),
  /** The row's own figure, and with it any direct estimate. */
  ESTIMATE("estimate: too few respondents");

  private final String reason;

  Withheld(String reason) {
    this.reason = reason;
  }

  /** The text of the column {@code withheld}, which programs read. */
  public String reason() {
    return reason;
  }
}
