package dev.canvass.table.file;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** A workbook's cells as text: numbers in full, dates as in ISO 8601, ids with their zeros. */
final class WorkbookCells {
  /** The parts of a number format that print as they are, and its colours and conditions. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*+\"|\\[[^\\]]*+]|[\\\\_*].|(?i:general)");

  /** The built-in date formats of East Asian editions, which a file does not spell out. */
  private static final Set<Integer> REGIONAL_DATES =
      Set.of(27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58);

  private final LocalDate dayZero;
  private final DoubleFunction<String> numbers;
  private final Map<String, String> codesOfFormat = new HashMap<>();

  WorkbookCells(boolean from1904, DoubleFunction<String> numbers) {
    this.dayZero = from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
    this.numbers = numbers;
  }

  String text(@Nullable Cell cell) {
    if (cell == null) {
      return "";
    }
    Object value = cell.getValue();
    if (value instanceof BigDecimal number) {
      return number(number.doubleValue(), formatCodes(cell));
    }
    if (value instanceof Boolean flag) {
      return flag ? "TRUE" : "FALSE";
    }
    if (value == null) {
      // A formula that was never calculated must not pass for a missing value. One whose result
      // is empty text has an empty stored value too, and says so in quotation marks.
      String formula = cell.getFormula();
      boolean emptyResult =
          "".equals(cell.getRawValue()) && String.valueOf(formula).contains("\"\"");
      return formula == null || emptyResult ? "" : "=" + formula;
    }
    return value.toString();
  }

  private String formatCodes(Cell cell) {
    String format = cell.getDataFormatString();
    if (format == null) {
      Integer id = cell.getDataFormatId();
      return id != null && REGIONAL_DATES.contains(id) ? "ymd" : "";
    }
    return codesOfFormat.computeIfAbsent(
        format, key -> LITERALS.matcher(key).replaceAll("").toLowerCase(Locale.ROOT));
  }

  private String number(double value, String codes) {
    if (codes.contains("d") || codes.contains("y")) {
      return StoredValues.date(dayZero, value)
          .map(date -> !codes.contains("d") && date.endsWith("-01") ? date.substring(0, 7) : date)
          .orElseGet(() -> numbers.apply(value));
    }
    boolean padded = codes.chars().allMatch(c -> c == '0');
    return StoredValues.padded(numbers.apply(value), padded ? codes.length() : 0);
  }
}
