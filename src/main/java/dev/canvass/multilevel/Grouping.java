package dev.canvass.multilevel;

import dev.canvass.math.Ordering;
import dev.canvass.table.Factor;
import dev.canvass.table.Labels;
import dev.canvass.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The groups that the labels of one or more columns form in the training data. */
public final class Grouping {
  private final List<String> columns;
  private final List<Factor> factors;
  private final int[] codes;
  private final int[] firstRows;

  Grouping(List<String> columns, Table table) {
    this.columns = columns;
    this.factors = factors(table);
    int[][] keys = new int[factors.size()][table.rows()];
    for (int k = 0; k < keys.length; k++) {
      Arrays.setAll(keys[k], factors.get(k)::code);
    }
    codes = new int[table.rows()];
    int[] firsts = new int[codes.length];
    int count = 0;
    for (int row : Ordering.by(keys)) {
      if (count == 0 || differ(keys, row, firsts[count - 1])) {
        firsts[count++] = row;
      }
      codes[row] = count - 1;
    }
    firstRows = Arrays.copyOf(firsts, count);
  }

  public int count() {
    return firstRows.length;
  }

  public String label(int group) {
    return String.join(":", key(factors, firstRows[group]));
  }

  int[] codes() {
    return codes;
  }

  /** The group of each row of another table, or {@link RandomDesign#UNSEEN}. */
  int[] match(Table table) {
    Map<List<String>, Integer> known = new HashMap<>();
    for (int row : firstRows) {
      known.put(key(factors, row), codes[row]);
    }
    List<Factor> theirs = factors(table);
    return IntStream.range(0, table.rows())
        .map(row -> known.getOrDefault(key(theirs, row), RandomDesign.UNSEEN))
        .toArray();
  }

  /** A sentence on a new row whose label is nearly a known one, or nothing. */
  String misspelling(Table table, int row) {
    String label = String.join(":", key(factors(table), row));
    return Labels.lookalike(label, IntStream.range(0, count()).mapToObj(this::label).toList())
        .map(known -> " If \"%s\" means \"%s\", spell it so.".formatted(label, known))
        .orElse("");
  }

  private List<Factor> factors(Table table) {
    return columns.stream().map(name -> table.column(name).factor()).toList();
  }

  private static List<String> key(List<Factor> factors, int row) {
    return factors.stream().map(factor -> factor.label(row)).toList();
  }

  private static boolean differ(int[][] keys, int row, int other) {
    for (int[] key : keys) {
      if (key[row] != key[other]) {
        return true;
      }
    }
    return false;
  }
}
