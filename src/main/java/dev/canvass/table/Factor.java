package dev.canvass.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A label for each row, coded by its place among the sorted distinct labels. */
public final class Factor {
  private final List<String> levels;
  private final int[] codes;

  Factor(List<String> levels, int[] codes) {
    this.levels = levels;
    this.codes = codes;
  }

  static Factor of(List<String> texts, int[] textCodes) {
    List<String> labels = texts.stream().map(Labels::canonical).toList();
    List<String> levels = Labels.sorted(labels);
    int[] recoded = positions(labels, levels);
    int[] codes = new int[textCodes.length];
    for (int row = 0; row < codes.length; row++) {
      codes[row] = recoded[textCodes[row]];
    }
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
    int[] recoded = positions(levels, otherLevels);
    int[] result = new int[codes.length];
    for (int row = 0; row < codes.length; row++) {
      result[row] = recoded[codes[row]];
    }
    return result;
  }

  private static int[] positions(List<String> labels, List<String> among) {
    Map<String, Integer> index = new HashMap<>();
    for (String level : among) {
      index.put(level, index.size());
    }
    return labels.stream().mapToInt(label -> index.getOrDefault(label, -1)).toArray();
  }
}
