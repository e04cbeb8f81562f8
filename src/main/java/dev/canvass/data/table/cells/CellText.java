package dev.canvass.data.table.cells;

import java.text.Normalizer;
import java.util.Set;

/** What of a cell's text counts, and which texts stand for no value. */
public final class CellText {
  /** No mark of a missing value is longer, or has a digit. */
  static final int LONGEST_MISSING_MARK = 4;

  // #NV, #N/D and #N/B are #N/A in other languages' Excel.
  private static final Set<String> MISSING_MARKS =
      Set.of("", "NA", "<NA>", "NaN", "nan", ".", "._", "#N/A", "#NV", "#N/D", "#N/B");

  private CellText() {}

  /** The text without invisible characters around it, with line feeds, in composed form. */
  public static String tidy(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isInvisible(text.charAt(from))) {
      from++;
    }
    while (from < to && isInvisible(text.charAt(to - 1))) {
      to--;
    }
    return Normalizer.normalize(
        text.substring(from, to).replace("\r\n", "\n").replace('\r', '\n'), Normalizer.Form.NFC);
  }

  /** Whether tidy text stands for no value. SAS and Stata also write .a to .z for that. */
  public static boolean isMissing(String text) {
    return MISSING_MARKS.contains(text)
        || (text.length() == 2 && text.charAt(0) == '.' && Character.isLetter(text.charAt(1)));
  }

  private static boolean isInvisible(char c) {
    return Character.isSpaceChar(c)
        || Character.isISOControl(c)
        || Character.getType(c) == Character.FORMAT;
  }
}
