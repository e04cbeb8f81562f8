package dev.canvass.draft;

import dev.canvass.input.InputException;
import dev.canvass.table.Column;
import dev.canvass.table.Labels;
import dev.canvass.table.Numbers;
import dev.canvass.table.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What one column holds. */
final class ColumnSketch {
  private static final int MOST_LABELS_SHOWN = 7;
  private static final Pattern PADDED = Pattern.compile("0\\d+");
  private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  final Column column;
  final long missing;
  final int distinct;

  /** Those that are present, and none for a column of labels. */
  private final double[] numbers;

  /** Why a fit would refuse it, or empty. */
  private final String fault;

  ColumnSketch(Column column) {
    this.column = column;
    this.missing = IntStream.range(0, column.rows()).filter(column::isMissing).count();
    this.distinct = Arrays.stream(column.writtenCodes()).max().orElse(-1) + (missing > 0 ? 0 : 1);
    double[] read = new double[0];
    String refusal = "";
    if (column.looksNumeric() && !isPadded(column)) {
      try {
        read = Arrays.stream(column.numbers()).filter(value -> !Double.isNaN(value)).toArray();
      } catch (InputException e) {
        refusal = String.valueOf(e.getMessage());
      }
    }
    this.numbers = read;
    this.fault = refusal;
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
    return distinct > 0 && fault.isEmpty();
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

  String describe() {
    if (!isUsable()) {
      return fault.isEmpty() ? "empty" : "unreadable. " + fault;
    }
    String values =
        isNumeric()
            ? "%s from %s to %s"
                .formatted(
                    isWhole() ? "whole numbers" : "numbers", shown(least()), shown(greatest()))
            : distinct <= MOST_LABELS_SHOWN ? Spelling.list(labels()) : distinct + " labels";
    return missing > 0 ? "%s; %d missing".formatted(values, missing) : values;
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
