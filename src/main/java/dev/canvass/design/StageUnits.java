package dev.canvass.design;

import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The sampling units of one stage, over all occasions. They are numbered in the order of their
 * parents, which are the strata or the units of the stage before.
 *
 * @param ofRow each row's unit
 * @param parent each unit's
 * @param size how many draws each unit is: 1, or the trials of a row whose trials were drawn
 * @param trials {@code [response][row]}, as in {@link SampleDesign}; empty unless they were drawn
 */
record StageUnits(int[] ofRow, int[] parent, int parents, double[] size, double[][] trials) {
  /** The same id in two parents is two units. */
  static StageUnits of(int[] parentOfRow, int[] ids) {
    int[] ofRow = new int[ids.length];
    int[] order = Ordering.by(parentOfRow, ids);
    for (int i = 1; i < order.length; i++) {
      int row = order[i];
      int last = order[i - 1];
      boolean same = parentOfRow[row] == parentOfRow[last] && ids[row] == ids[last];
      ofRow[row] = ofRow[last] + (same ? 0 : 1);
    }
    int[] parent = new int[ofRow[order[order.length - 1]] + 1];
    Arrays.stream(order).forEach(row -> parent[ofRow[row]] = parentOfRow[row]);
    return new StageUnits(
        ofRow, parent, parent[parent.length - 1] + 1, Vectors.ones(parent.length), new double[0][]);
  }

  /** A stage that drew the trials one by one. Nothing follows a trial to another occasion. */
  static StageUnits ofTrials(int[] parentOfRow, double[][] trials) {
    int[] rows = IntStream.range(0, parentOfRow.length).toArray();
    StageUnits each = of(parentOfRow, rows);
    Arrays.stream(rows).forEach(row -> each.size[each.ofRow[row]] = unitsIn(trials, row));
    return new StageUnits(each.ofRow, each.parent, each.parents, each.size, trials);
  }

  /** The most trials that any response has in a row, or 1 if none gives them. */
  static double unitsIn(double[][] trials, int row) {
    return Arrays.stream(trials)
        .filter(column -> column.length > 0 && !Double.isNaN(column[row]))
        .mapToDouble(column -> column[row])
        .max()
        .orElse(1);
  }

  boolean areTrials() {
    return trials.length > 0;
  }

  int parentOfRow(int row) {
    return parent[ofRow[row]];
  }

  /**
   * A response with m of a row's n trials has nothing in the others. Its total t then adds (t times
   * this)^2 = t^2 (1 / m - 1 / n) to the trials' sum of squares about their mean.
   */
  double unansweredSpread(int response, int row) {
    double answered = trials[response].length == 0 ? 1 : trials[response][row];
    return answered > 0 ? Math.sqrt(Math.max(0, 1 / answered - 1 / size[ofRow[row]])) : 0;
  }
}
