package dev.canvass.data.table.file;

import dev.canvass.input.InputException;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What separates a text file's fields, and the line, from 1, at which its rows start. */
public record Dialect(char separator, int firstLine) {
  /** The comma is last, to lose ties: it also occurs in the numbers of other files. */
  private static final String SEPARATORS = "\t;|,";

  private static final int ROWS_TRIED = 100;
  private static final int LONGEST_HINT = 256;
  private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([^\"\\w\r\n])");

  /** Takes the declared separator, or Excel's sep= line, or the one that makes the evenest rows. */
  public static Dialect of(TextSource text, Optional<Character> declared, int firstLine)
      throws IOException {
    Optional<Character> hinted = hint(text);
    int start = Math.max(firstLine, hinted.isPresent() ? 2 : 1);
    Optional<Character> known = declared.or(() -> hinted);
    if (known.isPresent()) {
      return new Dialect(known.get(), start);
    }
    char best = ',';
    int mostEven = 0;
    for (int i = 0; i < SEPARATORS.length(); i++) {
      int even = evenRows(text, new Dialect(SEPARATORS.charAt(i), start));
      if (even > mostEven) {
        best = SEPARATORS.charAt(i);
        mostEven = even;
      }
    }
    return new Dialect(best, start);
  }

  private static Optional<Character> hint(TextSource text) throws IOException {
    try (Reader reader = text.open()) {
      char[] start = new char[LONGEST_HINT];
      Matcher hint = EXCEL_HINT.matcher(new String(start, 0, Math.max(0, reader.read(start))));
      return hint.lookingAt() ? Optional.of(hint.group(1).charAt(0)) : Optional.empty();
    }
  }

  /** The most of the first rows that this separator splits into the same number of fields. */
  private static int evenRows(TextSource text, Dialect dialect) throws IOException {
    Map<Integer, Integer> rowsOfSize = new HashMap<>();
    try (FileRows rows = new CsvRows(text, dialect, true, warning -> {})) {
      FileRow row = rows.next();
      for (int tried = 0; row != null && tried < ROWS_TRIED; tried++) {
        rowsOfSize.merge(row.size(), 1, Integer::sum);
        row = rows.next();
      }
    } catch (InputException e) {
      // The rows before the fault still count. If this separator wins, the fault is met again.
    }
    rowsOfSize.remove(1);
    return rowsOfSize.values().stream().max(Integer::compare).orElse(0);
  }
}
