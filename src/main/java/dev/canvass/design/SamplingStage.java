package dev.canvass.design;

import dev.canvass.data.table.Column;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One stage of one occasion's sample: from each parent, which is a stratum or a unit of the stage
 * before, n of its N units are drawn. A unit with the total t has the deviation
 *
 * <pre>sqrt(F (1 - n / N) n / (n - 1)) (t - the mean of its parent's t)</pre>
 *
 * <p>where F is the product of n / N in the stages before, and N is infinite without a correction.
 * A parent's only unit deviates from the mean of all the stage's units instead, without n / (n -
 * 1).
 */
final class SamplingStage {
  final StageUnits units;
  final @Nullable SamplingStage before;

  /** The units that this occasion has. */
  final BitSet present = new BitSet();

  /** Each parent's n. */
  final double[] drawn;

  /** Each parent's N. */
  final double[] listed;

  /** The sum of n over the parents. */
  final double allDrawn;

  private final int[] rows;
  private final Map<SamplingStage, Overlap> overlaps = new ConcurrentHashMap<>();

  /** The first stage has none before it. */
  SamplingStage(int[] rows, StageUnits units, @Nullable SamplingStage before) {
    this.rows = rows;
    this.units = units;
    this.before = before;
    Arrays.stream(rows).forEach(row -> present.set(units.ofRow()[row]));
    this.drawn = new double[units.parents()];
    present.stream().forEach(unit -> drawn[units.parent()[unit]] += units.size()[unit]);
    this.allDrawn = Vectors.sum(drawn, 0, drawn.length);
    this.listed = new double[drawn.length];
    Arrays.fill(listed, Double.POSITIVE_INFINITY);
  }

  /** Takes N from the numbers of a column. The function names a row's parent. */
  void correct(Column column, double[] counts, IntFunction<String> parent) {
    int[] firstRow = new int[drawn.length];
    BitSet own = new BitSet();
    for (int i = rows.length - 1; i >= 0; i--) {
      firstRow[units.parentOfRow(rows[i])] = rows[i];
      own.set(rows[i]);
    }
    column.refuse(
        row -> own.get(row) && counts[row] != counts[firstRow[units.parentOfRow(row)]],
        row ->
            "is a second population count for %s, which also has %s. fpc is the number of units that there were to draw from, and so the same in all its rows. Correct it, or check strata and psu."
                .formatted(parent.apply(row), column.text(firstRow[units.parentOfRow(row)])));
    column.refuse(
        row -> own.get(row) && counts[row] < drawn[units.parentOfRow(row)],
        row ->
            "is smaller than the sample: %d %s were drawn from %s. fpc is the number of them in its population%s. Correct it, or check strata and psu."
                .formatted(
                    (long) drawn[units.parentOfRow(row)],
                    units.areTrials() ? "trials" : "sampling units",
                    parent.apply(row),
                    counts[row] < 1 ? ", and not the sampling fraction" : ""));
    Arrays.stream(rows).forEach(row -> listed[units.parentOfRow(row)] = counts[row]);
  }

  /** What it has in common with the same stage of an occasion, which may be its own. */
  Overlap overlap(SamplingStage other) {
    return overlaps.computeIfAbsent(other, key -> new Overlap(this, key));
  }

  /** A parent's n / N. */
  double fraction(int parent) {
    return drawn[parent] == 0 ? 0 : drawn[parent] / listed[parent];
  }

  double fractionOfRow(int row) {
    return fraction(units.parentOfRow(row));
  }

  boolean hasOneUnit(int parent) {
    return drawn[parent] == 1;
  }

  /** Whether the row's unit is the only one drawn from a parent that has more, and that matters. */
  boolean isLone(int row) {
    int parent = units.parentOfRow(row);
    return hasOneUnit(parent) && overlap(this).factor[parent] > 0;
  }

  boolean inOneUnit(int[] some) {
    int unit = units.ofRow()[some[0]];
    return units.size()[unit] <= 1
        && Arrays.stream(some).allMatch(row -> units.ofRow()[row] == unit);
  }

  double degreesOfFreedom() {
    return allDrawn - (double) Arrays.stream(drawn).filter(n -> n > 0).count();
  }
}
