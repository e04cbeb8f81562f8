package dev.canvass.population.frame;

import java.util.Arrays;

/**
 * The population as sets of units that are alike, in the order of their groups. A member is one
 * sampled row, one unit of a census, or what is left of a cell.
 *
 * @param waves how many rows a member can have: the occasions of a panel, otherwise 1
 * @param frameRows each member's row of the frame in each wave, or -1 where it is not in the
 *     population
 * @param sampleRows each member's row of the sample in each wave, or -1 where it was not sampled.
 *     It is empty if no member was.
 * @param counts each member's units; empty if all are single
 */
public record Members(int waves, int[] frameRows, int[] sampleRows, double[] counts) {
  public static final int NONE = -1;

  public int size() {
    return frameRows.length / waves;
  }

  public int frameRow(int member, int wave) {
    return frameRows[member * waves + wave];
  }

  public int anyFrameRow(int member) {
    int at = member * waves;
    while (frameRows[at] == NONE) {
      at++;
    }
    return frameRows[at];
  }

  public int sampleRow(int member, int wave) {
    return sampleRows.length == 0 ? NONE : sampleRows[member * waves + wave];
  }

  public double count(int member) {
    return counts.length == 0 ? 1 : counts[member];
  }

  /** Each sample row's row in the frame, where the members tell. */
  public int[] frameRowsOfSample(int sampleSize) {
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
