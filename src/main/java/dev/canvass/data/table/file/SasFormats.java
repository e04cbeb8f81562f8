package dev.canvass.data.table.file;

import com.epam.parso.date.SasTemporalFormatter;
import java.time.LocalDate;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** What SAS's formats make of a number: a date, a period or an id with zeros. */
final class SasFormats {
  private static final LocalDate DAY_ZERO = LocalDate.of(1960, 1, 1);
  private static final Pattern WIDTH = Pattern.compile("\\d*\\.?\\d*$");
  private static final Pattern MONTH_FORMAT = Pattern.compile("MONYY|YYMON|(YYMM|MMYY)[CDNPS]?");

  private SasFormats() {}

  static DoubleFunction<String> writer(String format, int width, DoubleFunction<String> numbers) {
    // ReadStat leaves the width in the format's name, as in DATE9.
    String name = WIDTH.matcher(format.toUpperCase(Locale.ROOT)).replaceFirst("");
    if (SasTemporalFormatter.isDateTimeFormat(name)) {
      return StoredValues.dates(
          DAY_ZERO, StoredValues.SECONDS_IN_DAY, UnaryOperator.identity(), numbers);
    }
    if (SasTemporalFormatter.isDateFormat(name) || name.startsWith("YYQ")) {
      return StoredValues.dates(DAY_ZERO, 1, period(name), numbers);
    }
    return name.equals("Z") ? value -> StoredValues.padded(numbers.apply(value), width) : numbers;
  }

  /** SAS holds a year, a quarter or a month as a day in it, and groups by the format. */
  private static UnaryOperator<String> period(String format) {
    if (format.equals("YEAR")) {
      return day -> day.substring(0, 4);
    }
    if (format.startsWith("YYQ")) {
      return StoredValues::quarter;
    }
    return MONTH_FORMAT.matcher(format).matches() ? StoredValues::month : UnaryOperator.identity();
  }
}
