package dev.canvass.data.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The columns that the user says are factors, each with its labels in order. */
record StatedLevels(Map<String, List<String>> byColumn) {
  static final StatedLevels NONE = new StatedLevels(Map.of());

  /** A column's stated levels, or none. */
  List<String> of(ColumnCells column, Function<String, List<ColumnCells>> named) {
    return byColumn.entrySet().stream()
        .filter(stated -> named.apply(stated.getKey()).contains(column))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(List.of());
  }

  /** The factor with its labels in the stated order. Others, as in new rows, come last. */
  static Factor reorder(Factor sorted, Column column) {
    int[] places = places(sorted, column);
    List<String> levels =
        IntStream.range(0, places.length)
            .boxed()
            .sorted(
                Comparator.comparingInt(
                    level -> places[level] < 0 ? Integer.MAX_VALUE : places[level]))
            .map(sorted.levels()::get)
            .toList();
    return new Factor(levels, sorted.recode(Factor.positions(sorted.levels(), levels)));
  }

  /** All the stated labels, where those that the factor has are spelt as it spells them. */
  static List<String> respelt(Factor factor, Column column) {
    List<String> labels = new ArrayList<>(column.statedLevels());
    int[] places = places(factor, column);
    IntStream.range(0, places.length)
        .filter(level -> places[level] >= 0)
        .forEach(level -> labels.set(places[level], factor.levels().get(level)));
    return List.copyOf(labels);
  }

  /**
   * Each level's place among the stated labels, or -1. A date or a number may be stated as the file
   * writes it.
   */
  static int[] places(Factor factor, Column column) {
    Map<String, Integer> stated = new HashMap<>();
    column.statedLevels().forEach(label -> stated.putIfAbsent(label, stated.size()));
    int[] places =
        Factor.positions(
            Truth.respelt(factor.levels(), column.statedLevels()), column.statedLevels());
    for (int row = 0; row < column.rows(); row++) {
      if (places[factor.code(row)] < 0) {
        places[factor.code(row)] = stated.getOrDefault(Labels.canonical(column.asWritten(row)), -1);
      }
    }
    return places;
  }
}
