package dev.canvass.design.benchmark;

import dev.canvass.numerics.math.Ordering;
import dev.canvass.population.frame.Breakdown;
import dev.canvass.population.frame.SamplingFrame;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How one breakdown's cells lie within another's.
 *
 * @param cells {@code [outer cell][]}: the inner cells
 */
record Nest(int inner, int outer, int[][] cells) {

  /** Returns nothing if some inner domain spans several outer ones. */
  static Optional<Nest> of(SamplingFrame frame, int inner, int outer) {
    Breakdown small = frame.breakdowns().get(inner);
    Breakdown large = frame.breakdowns().get(outer);
    int occasions = small.occasions();
    return small
        .within(large)
        .map(
            domain ->
                IntStream.range(0, small.cells())
                    .map(cell -> large.cell(domain[cell / occasions], cell % occasions))
                    .toArray())
        .map(cells -> new Nest(inner, outer, Ordering.groups(cells, large.cells())));
  }

  /** Each outer cell's sum of the inner cells' values. */
  double[] sum(double[] values) {
    double[] sums = new double[cells.length];
    Arrays.setAll(sums, at -> Arrays.stream(cells[at]).mapToDouble(cell -> values[cell]).sum());
    return sums;
  }
}
