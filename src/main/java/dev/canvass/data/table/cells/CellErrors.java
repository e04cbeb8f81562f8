package dev.canvass.data.table.cells;

import java.util.Optional;
import java.util.regex.Pattern;

/** Cells that hold a failure in place of a value. They are refused once their column is used. */
public final class CellErrors {
  /** Stands for a text that is over the limit for a cell. */
  public static final String OVERLONG = "(too long to read)";

  private static final String UNCALCULATED = " (never calculated)";

  /** Stands for a cell of a column that one part of a Parquet table lacks. */
  public static final String NOT_IN_PART = "#NOT IN PART";

  private static final int MOST_OF_FORMULA = 60;

  /** In any language, as #REF!, #DIV/0! and #¿NOMBRE? are, and LibreOffice's Err:502. */
  private static final Pattern ERROR =
      Pattern.compile("#[¡¿]?\\p{Lu}[\\p{Lu}/0_. ]+[!?]|#GETTING_DATA|#{4,}|Err:\\d{3}");

  private CellErrors() {}

  /** Stands for a formula that has no result. */
  public static String uncalculated(String formula) {
    return "=" + formula.substring(0, Math.min(formula.length(), MOST_OF_FORMULA)) + UNCALCULATED;
  }

  /** The cause and the remedy, if a cell or its template is a failure. */
  public static Optional<String> explain(String text) {
    if (text.startsWith("=") && text.endsWith(UNCALCULATED)) {
      return Optional.of(
          "is a formula whose result the file does not hold. Open the file in a spreadsheet"
              + " program, recalculate it (in LibreOffice with Ctrl+Shift+F9), and save it.");
    }
    if (text.equals(NOT_IN_PART)) {
      return Optional.of(
          "marks a row whose Parquet part lacks this column. Give all parts the same columns, or if"
              + " the values are missing there, name this mark in the format setting missing.");
    }
    if (text.equals(OVERLONG)) {
      return Optional.of("is a text over the limit for a cell. Shorten it.");
    }
    return text.length() > 3 && ERROR.matcher(text).matches()
        ? Optional.of(
            "is not a number or a label, but a spreadsheet's error. Correct the cell, or if it"
                + " stands for no value, name it in the format setting missing.")
        : Optional.empty();
  }
}
