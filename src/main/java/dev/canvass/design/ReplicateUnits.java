package dev.canvass.design;

import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sampling units that replicate weights betray. A replicate multiplies the weights of a unit's
 * rows by one factor, which a new calibration or the file's rounding then blurs.
 *
 * @param replicates {@code [replicate][row]}
 * @param scales what multiplies each replicate's squared deviation
 */
record ReplicateUnits(double[] weights, double[][] replicates, double[] scales) {
  /**
   * Take the squared distance between two rows' factors, over the sum of their squared distances
   * from 1. It is about 1 for two units, and at least a half under successive differences.
   */
  private static final double BLUR = 0.25;

  /** Files round their weights, so factors that agree this closely are the same. */
  private static final double ROUNDING = 1e-3;

  /** So many rows show either most of the units, or more than could matter. */
  private static final int MOST_ROWS = 1000;

  boolean areOneUnit(int[] rows) {
    double[] first = changes(rows[0]);
    return Arrays.stream(rows).allMatch(row -> areAlike(first, changes(row)));
  }

  /**
   * Satterthwaite's (tr G)^2 / tr G^2, where G has the scaled products of the units' changes. It is
   * about the number of units less that of strata, or less if there are few replicates. The rank of
   * G would say the same of clean factors, but count every trace of a recalibration.
   */
  double degreesOfFreedom(int[] rows) {
    int count = Math.min(rows.length, MOST_ROWS);
    List<double[]> units = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double[] own = changes(rows[(int) ((long) i * rows.length / count)]);
      if (units.stream().noneMatch(unit -> areAlike(unit, own))) {
        units.add(own);
      }
    }
    double trace = 0;
    double squares = 0;
    double[] scaled = new double[scales.length];
    for (double[] unit : units) {
      Vectors.multiply(scaled, scales, unit, scaled.length);
      trace += Vectors.dot(scaled, unit, scaled.length);
      for (double[] other : units) {
        squares += Math.pow(Vectors.dot(scaled, other, scaled.length), 2);
      }
    }
    return squares > 0 ? Math.min(trace * trace / squares, replicates.length - 1) : 1;
  }

  /**
   * The unit of each of some rows, among all rows. Once the units are too many to search, a row is
   * compared only with the one before it, since files list a unit's rows together.
   */
  int[] codes(int[] rows) {
    int[] codes = new int[weights.length];
    List<double[]> searched = new ArrayList<>();
    int count = 0;
    for (int i = 0; i < rows.length; i++) {
      double[] own = changes(rows[i]);
      int code =
          count < MOST_ROWS
              ? IntStream.range(0, count)
                  .filter(unit -> areAlike(searched.get(unit), own))
                  .findFirst()
                  .orElse(count)
              : areAlike(changes(rows[i - 1]), own) ? codes[rows[i - 1]] : count;
      if (code == count && count++ < MOST_ROWS) {
        searched.add(own);
      }
      codes[rows[i]] = code;
    }
    return codes;
  }

  /** A row's factor in each replicate, less 1. */
  private double[] changes(int row) {
    return Arrays.stream(replicates).mapToDouble(each -> each[row] / weights[row] - 1).toArray();
  }

  /** Rows that the same replicates leave out are one unit, however the others were calibrated. */
  private static boolean areAlike(double[] first, double[] second) {
    int count = first.length;
    double sizes = Vectors.dot(first, first, count) + Vectors.dot(second, second, count);
    double distance = sizes - 2 * Vectors.dot(first, second, count);
    return distance <= BLUR * sizes + count * ROUNDING * ROUNDING
        || (IntStream.range(0, count).allMatch(r -> (first[r] == -1) == (second[r] == -1))
            && Arrays.stream(first).anyMatch(change -> change == -1));
  }
}
