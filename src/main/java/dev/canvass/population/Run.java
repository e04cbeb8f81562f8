package dev.canvass.population;

/**
 * Units of one cluster that lie in the same cells.
 *
 * @param stream distinguishes it from the cluster's other runs
 * @param cells {@code [visit][grouping]}; -1 where the units are in no domain
 * @param design {@code [visit * columns + column]}: a value for each unit, or one for all
 * @param observed {@code [known item][unit]}
 * @param sampleRows {@code [known item][unit]}
 * @param weight how many units each one stands for, as their mean
 */
record Run(
    int cluster,
    long stream,
    int units,
    int[][] cells,
    double[][] design,
    double[][] observed,
    int[][] sampleRows,
    double weight) {
  static double at(double[] column, int unit) {
    return column[column.length == 1 ? 0 : unit];
  }

  Run resized(int size, long otherStream) {
    return new Run(cluster, otherStream, size, cells, design, observed, sampleRows, weight);
  }
}
