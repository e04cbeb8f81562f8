package dev.canvass.data.table.file;

import dev.canvass.data.table.cells.CellErrors;
import dev.canvass.data.table.cells.CellText;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;

/** A workbook's cells as text: numbers in full, dates as in ISO 8601, ids with their zeros. */
final class WorkbookCells {
  /** The parts of a number format that print as they are, and its colours and conditions. */
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*+\"|\\[[^\\]]*+]|[\\\\_*].|(?i:general)");

  private static final Pattern DATE_TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d.*");

  private final LocalDate dayZero;
  private final List<String> strings;
  private final List<String> codesOfStyle;
  private final DoubleFunction<String> numbers;

  WorkbookCells(WorkbookParts parts, DoubleFunction<String> numbers) {
    this.dayZero = parts.from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
    this.strings = parts.strings;
    this.codesOfStyle =
        parts.formats.stream()
            .map(format -> LITERALS.matcher(format).replaceAll("").toLowerCase(Locale.ROOT))
            .toList();
    this.numbers = numbers;
  }

  String text(SheetCell cell) {
    String value = Objects.requireNonNullElse(cell.value(), "").strip();
    if (value.isEmpty()) {
      return "";
    }
    String codes = cell.style() < codesOfStyle.size() ? codesOfStyle.get(cell.style()) : "";
    return switch (cell.type()) {
      case "", "n" -> number(new BigDecimal(value).doubleValue(), codes);
      case "s" -> strings.get(Integer.parseInt(value));
      case "str", "inlineStr" -> value;
      case "b" -> XmlPart.isTrue(value) ? "TRUE" : "FALSE";
      case "d" -> shown(isoDate(value), codes);
      case "e" ->
          CellText.isMissing(value) || CellErrors.explain(value).isPresent() ? value : "#ERROR!";
      default -> throw new IllegalArgumentException(cell.type());
    };
  }

  private String number(double value, String codes) {
    if (isDate(codes)) {
      return StoredValues.date(dayZero, value)
          .map(date -> shown(date, codes))
          .orElseGet(() -> numbers.apply(value));
    }
    boolean padded = codes.chars().allMatch(c -> c == '0');
    return StoredValues.padded(numbers.apply(value), padded ? codes.length() : 0);
  }

  /** In the form that the same date has when it is stored as a number. */
  private static String isoDate(String value) {
    if (!DATE_TIME.matcher(value).matches()) {
      return value;
    }
    LocalDateTime time = LocalDateTime.parse(value, DateTimeFormatter.ISO_DATE_TIME);
    double seconds = time.toLocalTime().toNanoOfDay() / 1e9;
    return StoredValues.date(time.toLocalDate(), seconds / StoredValues.SECONDS_IN_DAY)
        .orElseThrow();
  }

  private static boolean isDate(String codes) {
    return codes.contains("d") || codes.contains("y");
  }

  /** The first of a month is that month, where the format shows no day. */
  private static String shown(String date, String codes) {
    return isDate(codes) && !codes.contains("d") && date.endsWith("-01")
        ? StoredValues.month(date)
        : date;
  }
}
