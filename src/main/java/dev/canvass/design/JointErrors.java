package dev.canvass.design;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The sampling errors of the direct estimates of a breakdown's cells, with their covariances. */
public final class JointErrors {
  private final SamplingVariance variance;
  private final List<Linearised> cells;

  /** For each cell, the sd of an independent error that brings it up to its standard error. */
  private final double[] shortfalls;

  /** A cell's standard error exceeds the one of this variance if it comes from another guess. */
  JointErrors(SamplingVariance variance, List<Linearised> cells, double[] standardErrors) {
    this.variance = variance;
    this.cells = cells;
    this.shortfalls = new double[cells.size()];
    Arrays.setAll(
        shortfalls,
        cell -> {
          double own = cells.get(cell).standardError();
          double given = standardErrors[cell];
          return given > own ? Math.sqrt((given - own) * (given + own)) : 0;
        });
  }

  /** One draw of all cells' errors, in a time that is linear in the sample. */
  public double[] draw(RandomGenerator random) {
    ToDoubleFunction<Deviations> drawn = variance.drawErrors(random);
    double[] errors = new double[cells.size()];
    Arrays.setAll(
        errors,
        cell ->
            cells.get(cell).errorIn(drawn)
                + (shortfalls[cell] > 0 ? shortfalls[cell] * random.nextGaussian() : 0));
    return errors;
  }

  /**
   * Vectors over the cells, whose sum with standard normal weights is such a draw. They take memory
   * for each pair of cells.
   */
  public double[][] vectors() {
    int count = cells.size();
    CovarianceRoot root =
        new CovarianceRoot(
            count,
            (a, b) ->
                a == b
                    ? Math.pow(cells.get(a).standardError(), 2) + Math.pow(shortfalls[a], 2)
                    : cells.get(a).covariance(cells.get(b)));
    return IntStream.range(0, count)
        .filter(column -> root.row(column)[column] > 0)
        .mapToObj(
            column ->
                IntStream.range(0, count)
                    .mapToDouble(cell -> cell < column ? 0 : root.row(cell)[column])
                    .toArray())
        .toArray(double[][]::new);
  }
}
