package dev.canvass.spec;

/**
 * How the report names a column. It is no part of the model, so it may change without a new fit.
 *
 * @param label words for it, or empty for its name
 * @param unit that of its values, or empty for none
 */
public record Caption(String label, String unit) {
  public static final Caption NONE = new Caption("", "");
}
