package dev.canvass.population;

import java.util.Arrays;

/**
 * The population as groups of units that are alike, in the order of their clusters. A member is one
 * sampled unit, one unit of a census, or what is left of a cell.
 *
 * @param visits how many rows a member can have: the occasions of a panel, otherwise 1
 * @param frameRows by member, then visit; -1 where it is not in the population
 * @param sampleRows likewise; -1 where it was not sampled. Empty if no member was.
 * @param counts each member's units; empty if all are single
 */
record Members(int visits, int[] frameRows, int[] sampleRows, int[] counts) {
  static final int NONE = -1;

  int size() {
    return frameRows.length / visits;
  }

  int frameRow(int member, int visit) {
    return frameRows[member * visits + visit];
  }

  int anyFrameRow(int member) {
    int at = member * visits;
    while (frameRows[at] == NONE) {
      at++;
    }
    return frameRows[at];
  }

  int sampleRow(int member, int visit) {
    return sampleRows.length == 0 ? NONE : sampleRows[member * visits + visit];
  }

  int count(int member) {
    return counts.length == 0 ? 1 : counts[member];
  }

  /** Each sample row's row in the frame, where the members tell. */
  int[] frameRowsOfSample(int sampleSize) {
    int[] rows = new int[sampleSize];
    Arrays.fill(rows, NONE);
    for (int at = 0; at < sampleRows.length; at++) {
      if (sampleRows[at] != NONE) {
        rows[sampleRows[at]] = frameRows[at];
      }
    }
    return rows;
  }
}
