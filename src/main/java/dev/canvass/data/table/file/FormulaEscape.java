package dev.canvass.data.table.file;

import java.util.regex.Pattern;

/**
 * The apostrophe that keeps a spreadsheet from running a label in a CSV file as a formula. A label
 * that already has apostrophes before such a start gets one more, so that reading undoes writing.
 */
public final class FormulaEscape {
  private static final char APOSTROPHE = '\'';
  private static final Pattern FORMULA =
      Pattern.compile("'*+(?![+-](\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+\\z)[=+@\t\r-]");

  private FormulaEscape() {}

  /** The label as a CSV file has it. A number such as -5 stays as it is. */
  public static String escape(String label) {
    return FORMULA.matcher(label).lookingAt() ? APOSTROPHE + label : label;
  }

  /** Whether the text starts with an apostrophe that {@link #escape} would have put there. */
  public static boolean isEscaped(String text) {
    return text.indexOf(APOSTROPHE) == 0 && FORMULA.matcher(text).lookingAt();
  }

  /** The same for a field in the parser's buffer, of which few become a string. */
  static boolean isEscaped(char[] text, int from, int length) {
    return length > 1 && text[from] == APOSTROPHE && isEscaped(new String(text, from, length));
  }
}
