package dev.canvass.formula;

import dev.canvass.data.table.Factor;
import dev.canvass.data.table.Labels;
import dev.canvass.data.table.Table;
import dev.canvass.data.table.Truth;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The combinations of labels that some columns have in a table, sorted, and each row's among them.
 */
public final class Levels {
  /** The place of a level that other levels do not have. */
  public static final int ABSENT = -1;

  private final List<String> columns;

  /** Each column's distinct labels. */
  private final List<List<String>> labels;

  /** {@code [column][level]}: the place of the level's label. */
  private final int[][] keys;

  private final int[] codes;
  private final int count;

  private Levels(List<String> columns, List<List<String>> labels, int[][] rowKeys, int rows) {
    this.columns = columns;
    this.labels = labels;
    this.codes = new int[rows];
    IntStream.Builder firstRows = IntStream.builder();
    int found = 0;
    int previous = 0;
    for (int row : columns.isEmpty() ? new int[] {0} : Ordering.by(rowKeys)) {
      if (found == 0 || differ(rowKeys, row, previous)) {
        firstRows.add(row);
        found++;
      }
      codes[row] = found - 1;
      previous = row;
    }
    int[] firsts = firstRows.build().toArray();
    this.count = found;
    this.keys = Arrays.stream(rowKeys).map(key -> Vectors.pick(key, firsts)).toArray(int[][]::new);
  }

  private Levels(Levels first, List<List<String>> more) {
    this.columns = first.columns;
    this.codes = first.codes;
    this.count = first.count + more.size();
    this.labels = new ArrayList<>();
    this.keys = new int[columns.size()][];
    for (int c = 0; c < keys.length; c++) {
      Map<String, Integer> places = new LinkedHashMap<>();
      first.labels.get(c).forEach(label -> places.put(label, places.size()));
      keys[c] = Arrays.copyOf(first.keys[c], count);
      for (int i = 0; i < more.size(); i++) {
        keys[c][first.count + i] =
            places.computeIfAbsent(more.get(i).get(c), label -> places.size());
      }
      labels.add(List.copyOf(places.keySet()));
    }
  }

  /** Refuses a missing label. No columns at all make one level. */
  public static Levels of(List<String> columns, Table table) {
    return of(columns, table.rows(), name -> table.column(name).factor());
  }

  /** The same from each column's labels. */
  public static Levels of(List<String> columns, int rows, Function<String, Factor> labelsOf) {
    List<List<String>> labels = new ArrayList<>();
    int[][] rowKeys = new int[columns.size()][];
    for (int c = 0; c < rowKeys.length; c++) {
      Factor factor = labelsOf.apply(columns.get(c));
      labels.add(factor.levels());
      rowKeys[c] = IntStream.range(0, rows).map(factor::code).toArray();
    }
    return new Levels(columns, labels, rowKeys, rows);
  }

  /** The levels of some of the columns, with these levels as their rows. */
  public Levels coarsened(List<String> some) {
    int[] places = some.stream().mapToInt(columns::indexOf).toArray();
    return new Levels(
        some,
        Arrays.stream(places).mapToObj(labels::get).toList(),
        Arrays.stream(places).mapToObj(c -> keys[c]).toArray(int[][]::new),
        count);
  }

  /** These levels, and after them those of some keys that they lack. No row is in one of those. */
  public Levels extended(List<List<String>> all) {
    Set<List<String>> present = new HashSet<>(keys());
    return new Levels(this, all.stream().filter(present::add).toList());
  }

  public List<List<String>> keys() {
    return IntStream.range(0, count).mapToObj(this::key).toList();
  }

  public List<String> columns() {
    return columns;
  }

  public int count() {
    return count;
  }

  /** Each row's level. */
  public int[] codes() {
    return codes;
  }

  /** A level's label in each column. */
  public List<String> key(int level) {
    return key(level, labels);
  }

  private List<String> key(int level, List<List<String>> spellings) {
    return IntStream.range(0, keys.length)
        .mapToObj(c -> spellings.get(c).get(keys[c][level]))
        .toList();
  }

  /** Its key without zero padding, letter case and spaces. */
  public List<String> looseKey(int level) {
    return key(level).stream().map(Labels::loose).toList();
  }

  /** Such as {@code 549:Alameda}. */
  public String label(int level) {
    return String.join(":", key(level));
  }

  public List<String> labels() {
    return IntStream.range(0, count).mapToObj(this::label).toList();
  }

  /** Each level's place among other levels of the same columns, or {@link #ABSENT}. */
  public int[] among(Levels others) {
    Map<List<String>, Integer> known = new HashMap<>();
    IntStream.range(0, others.count).forEach(level -> known.put(others.key(level), level));
    List<List<String>> respelt =
        IntStream.range(0, keys.length)
            .mapToObj(c -> Truth.respelt(labels.get(c), others.labels.get(c)))
            .toList();
    return IntStream.range(0, count)
        .map(level -> known.getOrDefault(key(level, respelt), ABSENT))
        .toArray();
  }

  /** The level of each row of another table, or {@link #ABSENT}. */
  public int[] match(Table table) {
    Levels theirs = of(columns, table);
    return Vectors.pick(theirs.among(this), theirs.codes);
  }

  /** A sentence on a new row whose label is nearly a known one, or nothing. */
  public String misspelling(Table table, int row) {
    String label = of(columns, table.select(new int[] {row})).label(0);
    return Labels.lookalike(label, labels())
        .map(known -> " If \"%s\" means \"%s\", spell it so.".formatted(label, known))
        .orElse("");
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
