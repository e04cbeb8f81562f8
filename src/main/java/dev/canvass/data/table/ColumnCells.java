package dev.canvass.data.table;

import dev.canvass.data.table.cells.CellErrors;
import dev.canvass.data.table.cells.CellStore;
import dev.canvass.data.table.cells.DistinctCells;
import dev.canvass.data.table.time.Dates;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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

  /** The codes of the templates whose decimal mark is unsettled. */
  final BitSet doubtful;

  private final Supplier<Codebook> codebookSource;

  private volatile @Nullable Codebook codebook;
  private volatile @Nullable ValueLabels valueLabels;
  private volatile double @Nullable [] divisors;
  private volatile @Nullable CellStore labels;

  ColumnCells(String header, CellStore written, Notation notation) {
    this(header, written, notation, () -> Codebook.EMPTY);
  }

  private ColumnCells(
      String header, CellStore written, Notation notation, Supplier<Codebook> codebookSource) {
    this.codebookSource = codebookSource;
    this.header = header;
    this.written = written;
    this.notation = notation;
    this.doubtful = notation.doubtfulIn(written);
  }

  /** The same cells under another codebook, which is not asked for until they are used. */
  ColumnCells with(Supplier<Codebook> other) {
    return new ColumnCells(header, written, notation, other);
  }

  Codebook codebook() {
    Codebook known = codebook;
    if (known == null) {
      known = codebookSource.get();
      codebook = known;
    }
    return known;
  }

  Optional<ValueLabels> valueLabels() {
    if (valueLabels == null && !codebook().valueLabels().isEmpty()) {
      valueLabels = new ValueLabels(this, codebook().valueLabels());
    }
    return Optional.ofNullable(valueLabels);
  }

  /** The cells with their value labels in place of codes. */
  ColumnCells shown() {
    return valueLabels().map(known -> known.shown).orElse(this);
  }

  /** See {@link Column#looksNumeric}. */
  boolean looksNumeric(Origin rows) {
    int[] counts = new int[written.templates()];
    IntStream.range(0, rows.rows()).forEach(row -> counts[written.code(rows.stored(row))]++);
    long numbers = 0;
    long words = 0;
    for (int code = CellStore.MISSING + 1; code < counts.length; code++) {
      if (counts[code] > 0 && Numerals.isMeantAsNumber(written.template(code))) {
        numbers += counts[code];
      } else {
        words += counts[code];
      }
    }
    if (numbers >= words || numbers == 0) {
      return numbers >= words;
    }
    return new DistinctCells(labels(), rows.rows(), rows::stored)
            .texts()
            .mapToInt(text -> text.isEmpty() ? 0 : Numerals.isMeantAsNumber(text) ? 1 : -1)
            .sum()
        > 0;
  }

  boolean isLogical() {
    return written.presentTemplates().noneMatch(Numerals::isMeantAsNumber)
        && written.presentTemplates().findAny().isPresent()
        && Truth.describes(written.presentTemplates().toList());
  }

  /** The distinct cells that are not missing, in their one form and without value labels. */
  Set<String> distinctLabels() {
    return new DistinctCells(labels(), written.rows(), row -> row)
        .texts()
        .filter(text -> !text.isEmpty())
        .collect(Collectors.toSet());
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
    return doubtful.get(written.code(row)) ? text : Labels.canonical(notation.plain(text));
  }
}
