package dev.canvass.model.adaptive;

import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;

/**
 * A least-squares stand-in for the model, which is quick enough to try many scales. It has some
 * columns and an intercept for each cluster and occasion, or for each occasion alone where the
 * clusters are too small.
 */
final class WorkingFit {
  private static final int LEAST_MEAN_CLUSTER = 3;

  /** A ridge of this size on the standardised columns lets them be aliased. */
  private static final double RIDGE = 1e-6;

  /** The rows on which the response is observed. */
  final int[] rows;

  private final int[] level;
  private final double[] sizes;

  /** The columns less their levels' means, over their sds. */
  private final double[][] within;

  private final double[] sds;
  private final double[] root;

  WorkingFit(Sample sample, int response, double[][] columns) {
    this.rows = sample.observedRows(response).toArray();
    int[] occasion = Vectors.pick(sample.occasion(), rows);
    int[] cluster = Vectors.pick(sample.cluster(), rows);
    int[][] cells = Ordering.runs(Ordering.by(cluster, occasion), cluster, occasion);
    if (LEAST_MEAN_CLUSTER * cells.length > rows.length) {
      cells = Ordering.runs(Ordering.by(occasion), occasion);
    }
    this.level = new int[rows.length];
    this.sizes = Arrays.stream(cells).mapToDouble(cell -> cell.length).toArray();
    for (int cell = 0; cell < cells.length; cell++) {
      for (int i : cells[cell]) {
        level[i] = cell;
      }
    }
    int p = columns.length;
    this.within = Vectors.pick(columns, rows);
    this.sds = Arrays.stream(within).mapToDouble(Moments::sd).toArray();
    for (int c = 0; c < p; c++) {
      within[c] = lessLevelMeans(within[c]);
      Vectors.scale(within[c], sds[c] > 0 ? 1 / sds[c] : 0, rows.length);
    }
    this.root = new double[p * p];
    for (int a = 0; a < p; a++) {
      for (int b = 0; b <= a; b++) {
        root[a * p + b] =
            Vectors.dot(within[a], within[b], rows.length) + (a == b ? RIDGE * rows.length : 0);
      }
    }
    Dense.cholesky(root, root, p);
  }

  /** The share of the values' degrees of freedom that the fit leaves. */
  double freeShare() {
    return 1 - (double) (sizes.length + within.length) / rows.length;
  }

  /** The change in the values for one sd of each column. */
  double[] standardisedSlopes(double[] values) {
    double[] centred = lessLevelMeans(values);
    double[] slopes = new double[within.length];
    Arrays.setAll(slopes, c -> Vectors.dot(within[c], centred, centred.length));
    Dense.solveLower(root, slopes, slopes.length);
    Dense.solveLowerTransposed(root, slopes, slopes.length);
    return slopes;
  }

  double[] fitted(double[] values) {
    double[] fitted = values.clone();
    Vectors.addScaled(fitted, -1, lessLevelMeans(values), fitted.length);
    double[] slopes = standardisedSlopes(values);
    for (int c = 0; c < slopes.length; c++) {
      Vectors.addScaled(fitted, slopes[c], within[c], fitted.length);
    }
    return fitted;
  }

  /** The sd of the columns' part of the fitted values, over that of the residuals. */
  double signalToNoise(double[] values) {
    double[] residuals = values.clone();
    Vectors.addScaled(residuals, -1, fitted(values), residuals.length);
    double ratio = Moments.variance(lessLevelMeans(values)) / Moments.variance(residuals);
    return ratio > 1 ? Math.sqrt(ratio - 1) : 0;
  }

  private double[] lessLevelMeans(double[] values) {
    double[] sums = Vectors.sumByClass(values, level, sizes.length);
    double[] centred = new double[values.length];
    Arrays.setAll(centred, i -> values[i] - sums[level[i]] / sizes[level[i]]);
    return centred;
  }
}
