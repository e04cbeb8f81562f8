package dev.canvass.data.table;

import java.util.Map;

/**
 * What is known of a column beyond its cells.
 *
 * @param valueLabels the label of each code that has one, both in their one form
 */
record Codebook(Map<String, String> valueLabels, Doubts asLabels, Doubts asNumbers) {
  static final Codebook EMPTY = of(Map.of());

  /**
   * What stands in the way of one use.
   *
   * @param notice what to tell the user; empty for nothing
   * @param refusals the cause and the remedy, by the text of a cell that is refused
   */
  record Doubts(String notice, Map<String, String> refusals) {
    static final Doubts NONE = telling("");

    static Doubts telling(String notice) {
      return new Doubts(notice, Map.of());
    }
  }

  static Codebook of(Map<String, String> valueLabels) {
    return new Codebook(valueLabels, Doubts.NONE, Doubts.NONE);
  }
}
