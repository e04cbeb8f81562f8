package dev.canvass.table;

import dev.canvass.table.cells.CellErrors;
import dev.canvass.table.cells.CellStore;
import dev.canvass.table.cells.DistinctCells;
import dev.canvass.table.time.Dates;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A whole column as it was written, and its numbers and labels. What they need is worked out at
 * first use and shared by every selection of rows, so a column that is not used costs nothing more.
 */
final class ColumnCells {
  /** 10^20 is the last power at which {@link #quotient} is known to round correctly. */
  private static final double[] POWERS_OF_TEN =
      IntStream.rangeClosed(0, 20).mapToDouble(power -> Double.parseDouble("1e" + power)).toArray();

  private static final Pattern FIXED_POINT = Pattern.compile("[+-]?(\\d*+)\\.?(\\d*+)");
  private static final Pattern WHOLE = Pattern.compile("-?\\d+");

  final String header;
  final CellStore written;
  final Notation notation;

  private volatile double @Nullable [] divisors;
  private volatile @Nullable CellStore labels;

  ColumnCells(String header, CellStore written, Notation notation) {
    this.header = header;
    this.written = written;
    this.notation = notation;
  }

  /** NaN where the cell is missing or is no number. */
  double number(int row) {
    double divisor = divisors()[written.code(row)];
    return divisor == 0
        ? Numbers.parse(notation.plain(written.text(row)))
        : quotient(written.digits(row), divisor);
  }

  /** The templates of cells that hold a failure in place of a value. */
  BitSet errors() {
    BitSet errors = new BitSet();
    IntStream.range(0, written.templates())
        .filter(code -> CellErrors.explain(written.template(code)).isPresent())
        .forEach(errors::set);
    return errors;
  }

  /** The cells in the one form that each label has. */
  CellStore labels() {
    CellStore known = labels;
    if (known == null) {
      known = asDates().orElseGet(this::asCanonical);
      labels = known;
    }
    return known;
  }

  /** For each template, the signed power of ten to divide the digits by, or 0 to parse the text. */
  private double[] divisors() {
    double[] known = divisors;
    if (known == null) {
      known =
          IntStream.range(0, written.templates())
              .mapToDouble(code -> divisor(notation.plain(written.template(code))))
              .toArray();
      divisors = known;
    }
    return known;
  }

  private static double divisor(String template) {
    Matcher parts = FIXED_POINT.matcher(template);
    if (!parts.matches() || Double.isNaN(Numbers.parse(template))) {
      return template.isEmpty() ? Double.NaN : 0;
    }
    String digits = parts.group(1) + parts.group(2);
    int scale = parts.group(2).length();
    boolean allTaken =
        digits
            .chars()
            .limit(Math.max(0, digits.length() - CellStore.MOST_DIGITS))
            .allMatch(c -> c == '0');
    return allTaken && scale < POWERS_OF_TEN.length
        ? (template.startsWith("-") ? -1 : 1) * POWERS_OF_TEN[scale]
        : 0;
  }

  /** The nearest double to the quotient. Above 2^53 the exact remainder corrects a first try. */
  private static double quotient(long digits, double divisor) {
    double rounded = (double) digits;
    double first = rounded / divisor;
    long lost = digits - (long) rounded;
    return lost == 0
        ? first
        : first + (Math.fma(-first, divisor, rounded) + (double) lost) / divisor;
  }

  private Optional<CellStore> asDates() {
    if (!notation.rewritesDates() || !written.presentTemplates().allMatch(Dates::hasShape)) {
      return Optional.empty();
    }
    List<String> texts =
        new DistinctCells(written, written.rows(), row -> row)
            .texts()
            .filter(text -> !text.isEmpty())
            .toList();
    List<List<String>> readings = Dates.readings(texts, notation.dateOrder());
    if (readings.size() != 1) {
      return Optional.empty();
    }
    Map<String, String> dates = new HashMap<>();
    IntStream.range(0, texts.size()).forEach(i -> dates.put(texts.get(i), readings.get(0).get(i)));
    return Optional.of(written.rewritten(row -> dates.getOrDefault(written.text(row), "")));
  }

  private CellStore asCanonical() {
    return written
            .presentTemplates()
            .anyMatch(template -> Numerals.isNumber(template) && !WHOLE.matcher(template).matches())
        ? written.rewritten(this::label)
        : written;
  }

  private String label(int row) {
    String text = written.text(row);
    return notation.doubtful().get(written.code(row))
        ? text
        : Labels.canonical(notation.plain(text));
  }
}
