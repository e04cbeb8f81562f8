package dev.canvass.cli;

import dev.canvass.data.table.Numbers;
import dev.canvass.numerics.math.Limit;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * A table for the terminal. Labels are aligned left and numbers right; empty columns are left out.
 */
final class TextTable {
  private final int labelColumns;
  private final List<List<String>> rows = new ArrayList<>();

  /** The first few columns hold labels, and the rest numbers. */
  TextTable(int labelColumns, List<String> header) {
    this.labelColumns = labelColumns;
    rows.add(header);
  }

  /** The number to as many decimals as give the scale three significant digits; NaN is empty. */
  static String number(double value, double scale) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "" : Numbers.format(value);
    }
    double size =
        scale > 0 && Double.isFinite(scale) ? scale : value == 0 ? 100 : Math.abs(value) / 100;
    int decimals = Math.max(0, 2 - (int) Math.floor(Math.log10(size)));
    return decimals > 9 || Math.abs(value) >= 1e15
        ? String.format(Locale.ROOT, "%.4e", value)
        : fixed(value, decimals);
  }

  /** Formats a number with the given decimals, and NaN as an empty cell. */
  static String fixed(double value, int decimals) {
    return Double.isNaN(value)
        ? ""
        : String.format(Locale.ROOT, "%." + decimals + "f", value).replaceFirst("^-(?=[0.]+$)", "");
  }

  /** Formats a number, with more decimals if the given ones would hide that it breaks its limit. */
  static String fixed(double value, int decimals, Limit limit) {
    return fixed(value, limit.decimals(value, decimals));
  }

  void add(List<String> cells) {
    rows.add(cells.stream().map(cell -> cell.replaceAll("\\p{Cntrl}", " ")).toList());
  }

  void print(PrintWriter out) {
    int[] shown =
        IntStream.range(0, rows.get(0).size())
            .filter(c -> rows.stream().skip(1).anyMatch(row -> !row.get(c).isEmpty()))
            .toArray();
    int[] widths =
        Arrays.stream(shown)
            .map(c -> rows.stream().mapToInt(row -> row.get(c).length()).max().orElse(0))
            .toArray();
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("  ");
      for (int i = 0; i < shown.length; i++) {
        String cell = row.get(shown[i]);
        String padding = " ".repeat(widths[i] - cell.length());
        line.add(shown[i] < labelColumns ? cell + padding : padding + cell);
      }
      out.println(line.toString().stripTrailing());
    }
  }
}
