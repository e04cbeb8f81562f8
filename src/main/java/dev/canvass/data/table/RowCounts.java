package dev.canvass.data.table;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** For a message: how many rows each of the first few subjects has, and how many the rest. */
final class RowCounts {
  private static final int MOST_SHOWN = 6;

  private final Map<String, Integer> counts = new TreeMap<>();
  private int others;

  void add(String subject) {
    if (counts.size() < MOST_SHOWN || counts.containsKey(subject)) {
      counts.merge(subject, 1, Integer::sum);
    } else {
      others++;
    }
  }

  boolean isEmpty() {
    return counts.isEmpty();
  }

  @Override
  public String toString() {
    return counts.entrySet().stream()
        .map(count -> count.getKey() + inRows(count.getValue()))
        .collect(Collectors.joining(", ", "", others == 0 ? "" : " and others" + inRows(others)));
  }

  private static String inRows(int rows) {
    return " in " + rows + (rows == 1 ? " row" : " rows");
  }
}
