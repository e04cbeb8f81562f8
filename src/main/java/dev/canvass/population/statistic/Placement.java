package dev.canvass.population.statistic;

import dev.canvass.model.ResponsePattern;

/**
 * Where some units' values count.
 *
 * @param weights how many units each one stands for; empty if all are 1
 * @param countsAreTotals whether a discrete item's value is already that of all those units
 */
public record Placement(
    ResponsePattern pattern,
    int units,
    double[] weights,
    boolean countsAreTotals,
    DomainRange[] ranges) {
  /**
   * Neighbouring units in the same cells.
   *
   * @param cells {@code [wave][breakdown]}; -1 where the units are in no domain
   */
  public record DomainRange(int from, int to, int[][] cells) {}
}
