package dev.canvass.spec.draft;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Spelling;
import dev.canvass.input.InputException;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What one column holds. */
final class ColumnSketch {
  private static final int MOST_LABELS_SHOWN = 7;
  private static final int LEAST_ROWS_SHOWN = 3;
  private static final Pattern PADDED = Pattern.compile("0\\d+");
  private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  final Column column;
  final long missing;
  final int distinct;

  /** Those that are present, and none for a column of labels. */
  private final double[] numbers;

  /** Whether it looks like numbers, but a fit would refuse it. */
  private final boolean isUnreadable;

  ColumnSketch(Column column) {
    this.column = column;
    this.missing = IntStream.range(0, column.rows()).filter(column::isMissing).count();
    this.distinct = Arrays.stream(column.writtenCodes()).max().orElse(-1) + (missing > 0 ? 0 : 1);
    double[] read = new double[0];
    boolean refused = false;
    if (column.looksNumeric() && !isPadded(column)) {
      try {
        read = Arrays.stream(column.numbers()).filter(value -> !Double.isNaN(value)).toArray();
      } catch (InputException e) {
        refused = true;
      }
    }
    this.numbers = read;
    this.isUnreadable = refused;
  }

  String name() {
    return column.name();
  }

  /** Whether a word of its name, in lower case, is one of some. */
  boolean isNamed(Pattern words) {
    return WORD_BREAK
        .splitAsStream(name())
        .anyMatch(word -> words.matcher(word.toLowerCase(Locale.ROOT)).matches());
  }

  boolean isUsable() {
    return distinct > 0 && !isUnreadable;
  }

  boolean isNumeric() {
    return numbers.length > 0;
  }

  boolean isWhole() {
    return isNumeric() && Arrays.stream(numbers).allMatch(value -> value == Math.rint(value));
  }

  /** Whether its cells could name things. */
  boolean mayBeLabels() {
    return !isNumeric() || isWhole();
  }

  boolean isYesOrNo() {
    return distinct == 2 && (!isNumeric() || (least() == 0 && greatest() == 1));
  }

  /** NaN for labels. */
  double least() {
    return Arrays.stream(numbers).min().orElse(Double.NaN);
  }

  double greatest() {
    return Arrays.stream(numbers).max().orElse(Double.NaN);
  }

  double sum() {
    return Arrays.stream(numbers).sum();
  }

  List<String> labels() {
    return Labels.sorted(
        IntStream.range(0, column.rows())
            .filter(row -> !column.isMissing(row))
            .mapToObj(column::text)
            .toList());
  }

  /** Reports quote the model file, so this shows no value or label that only a few rows have. */
  String describe() {
    if (!isUsable()) {
      return isUnreadable ? "unreadable. A model that uses it is refused with the cause." : "empty";
    }
    String values =
        isNumeric() ? (isWhole() ? "whole numbers" : "numbers") + location() : describeLabels();
    return missing > 0 ? "%s; %d missing".formatted(values, missing) : values;
  }

  private String location() {
    if (numbers.length < LEAST_ROWS_SHOWN) {
      return "";
    }
    double[] sorted = Moments.sorted(numbers);
    int last = sorted.length - 1;
    return sorted[0] == sorted[LEAST_ROWS_SHOWN - 1]
            && sorted[last] == sorted[last - LEAST_ROWS_SHOWN + 1]
        ? " from %s to %s".formatted(shown(sorted[0]), shown(sorted[last]))
        : " around " + Numbers.significant(Moments.quantile(sorted, 0.5), 2);
  }

  private String describeLabels() {
    boolean areCommon =
        distinct <= MOST_LABELS_SHOWN
            && IntStream.range(0, column.rows())
                .filter(row -> !column.isMissing(row))
                .mapToObj(column::text)
                .collect(Collectors.groupingBy(label -> label, Collectors.counting()))
                .values()
                .stream()
                .allMatch(rows -> rows >= LEAST_ROWS_SHOWN);
    return areCommon ? Spelling.list(labels()) : distinct + " labels";
  }

  private String shown(double value) {
    return isWhole() ? Numbers.format(value) : Numbers.significant(value, 4);
  }

  /** A leading zero marks a code. */
  private static boolean isPadded(Column column) {
    return IntStream.range(0, column.rows())
        .anyMatch(row -> PADDED.matcher(column.asWritten(row)).matches());
  }
}
