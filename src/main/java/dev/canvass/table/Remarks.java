package dev.canvass.table;

import dev.canvass.table.file.Remark;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Counts a file's remarks on the cells of one column. */
final class Remarks {
  private final Map<Remark, RowCounts> counts = new EnumMap<>(Remark.class);

  void add(Remark remark, String subject) {
    counts.computeIfAbsent(remark, key -> new RowCounts()).add(subject);
  }

  /** What to tell of any use of the column, or only of its use as labels. May be empty. */
  String notice(boolean ofLabels) {
    return counts.entrySet().stream()
        .filter(entry -> entry.getKey().concernsLabels() == ofLabels)
        .map(entry -> entry.getKey().about(entry.getValue().toString()))
        .collect(Collectors.joining(" Also, "));
  }
}
