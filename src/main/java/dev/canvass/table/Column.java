package dev.canvass.table;

import dev.canvass.input.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One column of text cells, which its user reads as labels or as numbers. */
public final class Column {
  static final int MISSING = -1;

  private final Origin origin;
  private final String name;
  private final List<String> texts;
  private final int[] codes;

  /** Each code is an index into {@code texts}, or {@link #MISSING}. Every text occurs. */
  Column(Origin origin, String name, List<String> texts, int[] codes) {
    this.origin = origin;
    this.name = name;
    this.texts = texts;
    this.codes = codes;
  }

  public String name() {
    return name;
  }

  public int rows() {
    return codes.length;
  }

  public boolean isMissing(int row) {
    return codes[row] == MISSING;
  }

  /** The cell as it was written, without surrounding spaces; empty where it is missing. */
  public String text(int row) {
    return isMissing(row) ? "" : texts.get(codes[row]);
  }

  /**
   * Whether the column is meant as numbers: most of its cells are. A stray word does not turn it
   * into labels; {@link #numbers} then names the cell.
   */
  public boolean looksNumeric() {
    double[] parsed = parseTexts();
    int balance = 0;
    for (int code : codes) {
      if (code != MISSING) {
        balance += Double.isNaN(parsed[code]) ? -1 : 1;
      }
    }
    return balance >= 0;
  }

  /** The cells as finite numbers, NaN where missing. Refuses any other cell. */
  public double[] numbers() {
    double[] parsed = parseTexts();
    double[] numbers = new double[codes.length];
    for (int row = 0; row < codes.length; row++) {
      numbers[row] = isMissing(row) ? Double.NaN : parsed[codes[row]];
      if (!isMissing(row) && !Double.isFinite(numbers[row])) {
        throw problem(
            row,
            Double.isNaN(numbers[row])
                ? "is not a number. Correct it, or leave the cell empty if it is missing."
                : "is infinite. Correct it, or leave the cell empty if it is missing.");
      }
    }
    return numbers;
  }

  /** The cells as labels in their natural order. Refuses a missing cell. */
  public Factor factor() {
    requireComplete();
    return Factor.of(texts, codes);
  }

  /** The cells as occasions: in the given order, or if that is empty in their natural one. */
  public Factor occasions(List<String> order) {
    Factor natural = factor();
    List<String> levels =
        order.stream().map(label -> Labels.canonical(Labels.tidy(label))).distinct().toList();
    int[] places = natural.codesAmong(levels);
    for (int row = 0; row < places.length && !order.isEmpty(); row++) {
      if (places[row] < 0) {
        throw problem(
            row, "is not among the occasions given. " + Spelling.suggest(text(row), levels));
      }
    }
    return order.isEmpty() ? natural : new Factor(levels, places);
  }

  /** A code from 0 for each row, the same where the labels are. Refuses a missing cell. */
  public int[] distinctCodes() {
    Factor factor = factor();
    return factor.codesAmong(factor.levels());
  }

  /** Each row's place among some labels, or -1 where it has another. Refuses a missing cell. */
  public int[] codesAmong(List<String> labels) {
    return factor().codesAmong(labels);
  }

  /** Refuses the first missing cell. */
  public void requireComplete() {
    for (int row = 0; row < codes.length; row++) {
      if (isMissing(row)) {
        throw problem(row, "is missing. Every row needs a value here: fill it in.");
      }
    }
  }

  /** An error that names the file, row, column and value. The text continues after the value. */
  public InputException problem(int row, String causeAndRemedy) {
    String value = isMissing(row) ? "the value" : '"' + text(row) + '"';
    return new InputException(
        "%s, column \"%s\": %s %s".formatted(origin.locate(row), name, value, causeAndRemedy));
  }

  Column select(Origin selected, int[] rows) {
    int[] recoded = new int[texts.size()];
    Arrays.fill(recoded, MISSING);
    List<String> keptTexts = new ArrayList<>();
    int[] keptCodes = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      int code = codes[rows[i]];
      if (code != MISSING && recoded[code] == MISSING) {
        recoded[code] = keptTexts.size();
        keptTexts.add(texts.get(code));
      }
      keptCodes[i] = code == MISSING ? MISSING : recoded[code];
    }
    return new Column(selected, name, keptTexts, keptCodes);
  }

  private double[] parseTexts() {
    return texts.stream().mapToDouble(Numbers::parse).toArray();
  }
}
