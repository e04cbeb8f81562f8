package dev.canvass.population.statistic;

import dev.canvass.model.ResponsePattern;

/**
 * Where a batch's values count. Each statistic adds them up in an order of its own, so that even
 * its rounding does not depend on the other statistics.
 *
 * @param weights {@code [item][unit]}: what multiplies each value; empty for an item with none
 * @param ranges {@code [wave][split]}, for the splits of {@link Quantities#splits}
 * @param rosters by wave; empty if no statistic needs the values together
 */
public record Placement(
    ResponsePattern pattern, int units, double[][] weights, Ranges[][] ranges, Roster[] rosters) {

  /** The cell of units that do not count in a statistic. */
  public static final int NOWHERE = -1;

  /**
   * The units in ranges, within which they share their cell, members and threshold.
   *
   * @param order the units, range after range; empty if they are in that order already
   * @param starts each range's first place in that order. The last range ends with the units.
   */
  public record Ranges(
      int[] order, int[] starts, int[] cells, double[] members, double[] thresholds) {

    public int end(int range, int units) {
      return range + 1 < starts.length ? starts[range + 1] : units;
    }

    public int unitAt(int place) {
      return order.length == 0 ? place : order[place];
    }
  }

  /**
   * The units with an entry for each of their members.
   *
   * @param units each entry's unit; empty if every unit has one member
   * @param cells {@code [breakdown][entry]}; empty for a breakdown that does not need the values
   */
  public record Roster(int size, int[] units, int[][] cells) {}

  /** Places several weighted values where this placement has its only unit. */
  public Placement ofHistograms(int values, double[][] counts) {
    return new Placement(pattern, values, counts, ranges, rosters);
  }
}
