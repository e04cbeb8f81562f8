package dev.canvass.data.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A label for each row, coded by its place among the sorted distinct labels. */
public final class Factor {
  private final List<String> levels;
  private final int[] codes;

  Factor(List<String> levels, int[] codes) {
    this.levels = levels;
    this.codes = codes;
  }

  /** Sorts distinct labels, and changes the rows' codes among them to suit. */
  static Factor of(List<String> labels, int[] codes) {
    List<String> levels = Labels.sorted(labels);
    int[] places = positions(labels, levels);
    Arrays.setAll(codes, row -> places[codes[row]]);
    return new Factor(levels, codes);
  }

  /** A factor whose levels keep the order given. */
  public static Factor coded(List<String> levels, int[] codes) {
    return new Factor(levels, codes);
  }

  /** The same label on every row. */
  public static Factor constant(String label, int rows) {
    return new Factor(List.of(label), new int[rows]);
  }

  public List<String> levels() {
    return levels;
  }

  public int code(int row) {
    return codes[row];
  }

  public String label(int row) {
    return levels.get(codes[row]);
  }

  /** Each row's place among other levels, or -1 where its label is not one of them. */
  public int[] codesAmong(List<String> otherLevels) {
    return recode(positions(Truth.respelt(levels, otherLevels), otherLevels));
  }

  /** For each row, the entry that belongs to its level. */
  int[] recode(int[] ofLevel) {
    return Arrays.stream(codes).map(code -> ofLevel[code]).toArray();
  }

  static int[] positions(List<String> labels, List<String> among) {
    return positions(labels.stream(), among);
  }

  /** Each label's place among others, or -1. */
  static int[] positions(Stream<String> labels, List<String> among) {
    Map<String, Integer> index = new HashMap<>();
    for (int place = 0; place < among.size(); place++) {
      index.putIfAbsent(among.get(place), place);
    }
    return labels.mapToInt(label -> index.getOrDefault(label, -1)).toArray();
  }
}
