package dev.canvass.data.table.file;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A block of a sheet, such as A2:B5, with its edges. Rows count from 1 and columns from 0. */
record CellRange(String name, int top, int bottom, int left, int right) {
  private static final Pattern CORNERS =
      Pattern.compile("([A-Z]{1,3})(\\d+)(?::([A-Z]{1,3})(\\d+))?");
  private static final int LETTERS = 26;

  static CellRange of(String name) {
    Matcher corners = CORNERS.matcher(name.replace("$", ""));
    if (!corners.matches()) {
      throw new IllegalArgumentException(name);
    }
    int last = corners.group(3) == null ? 1 : 3;
    return new CellRange(
        name,
        Integer.parseInt(corners.group(2)),
        Integer.parseInt(corners.group(last + 1)),
        column(corners.group(1)),
        column(corners.group(last)));
  }

  /** The column of an address such as AB12. */
  static int column(String address) {
    int column = 0;
    for (int i = 0; i < address.length() && column <= Limits.COLUMNS; i++) {
      if (Character.isLetter(address.charAt(i))) {
        column = LETTERS * column + Character.toUpperCase(address.charAt(i)) - 'A' + 1;
      }
    }
    if (column < 1 || column > Limits.COLUMNS) {
      throw new IllegalArgumentException(address);
    }
    return column - 1;
  }
}
