package dev.canvass.population.fill;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * A run of units of one group that have the same outcomes.
 *
 * @param stream the number that distinguishes its random stream from those of the group's other
 *     runs
 * @param size how many of the population's units each is the mean of, or for a count the total
 * @param weight what each of those counts for: less than 1 in a cell's last fraction of a unit
 * @param sum the place in its batch of the total that it is drawn given, or {@link #NO_SUM}
 * @param talliedElsewhere the breakdowns whose means and totals get these units from another run
 */
record AlikeUnits(
    int group,
    long stream,
    int units,
    RunRows rows,
    double size,
    double weight,
    int sum,
    BitSet talliedElsewhere) {

  static final int NO_SUM = -1;

  /**
   * What the frame and the sample say of the units. Each array over the units has a value for each,
   * or one for all.
   *
   * @param inFrame {@code [wave][unit]}
   * @param design {@code [wave][column][unit]}
   * @param inSample {@code [observed item][unit]}
   * @param observed the observed values, as {@code [observed item][unit]}
   */
  record RunRows(int[][] inFrame, double[][][] design, int[][] inSample, double[][] observed) {}

  /** Single units that are drawn freely, and count once in every statistic. */
  static AlikeUnits plain(int group, long stream, int units, RunRows rows) {
    return new AlikeUnits(group, stream, units, rows, 1, 1, NO_SUM, new BitSet());
  }

  /** Joins one array of each run into an array over all the runs' units. */
  static double[] join(List<AlikeUnits> runs, Function<AlikeUnits, double[]> column) {
    double[] joined = new double[runs.stream().mapToInt(AlikeUnits::units).sum()];
    int at = 0;
    for (AlikeUnits run : runs) {
      double[] values = column.apply(run);
      for (int unit = 0; unit < run.units; unit++) {
        joined[at++] = values[values.length == 1 ? 0 : unit];
      }
    }
    return joined;
  }

  /** Repeats one number of each run for all of that run's units. */
  static double[] repeat(List<AlikeUnits> runs, ToDoubleFunction<AlikeUnits> number) {
    return join(runs, run -> new double[] {number.applyAsDouble(run)});
  }

  /** Factors that change nothing are left out, as an empty array. */
  static double[] unlessAllOne(double[] factors) {
    return Arrays.stream(factors).allMatch(factor -> factor == 1) ? new double[0] : factors;
  }

  AlikeUnits resized(int count, long otherStream) {
    return new AlikeUnits(group, otherStream, count, rows, size, weight, sum, talliedElsewhere);
  }

  AlikeUnits weighted(double other) {
    return new AlikeUnits(group, stream, units, rows, size, other, sum, talliedElsewhere);
  }

  /** Returns the run in which each unit stands for the total of {@code count} units. */
  AlikeUnits asTotal(double count, BitSet without) {
    return new AlikeUnits(group, stream, units, rows, count, weight, NO_SUM, without);
  }

  AlikeUnits givenSum(int place, BitSet without) {
    return new AlikeUnits(group, stream, units, rows, size, weight, place, without);
  }
}
