package dev.canvass.numerics.hull;

import dev.canvass.numerics.math.ColumnBasis;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The generalised independent variable hull: the rows x whose fitted mean has a variance x' C x no
 * larger than at some training row. C is the coefficients' covariance in the model on the augmented
 * design [X Z].
 *
 * <p>Every row, old or new, is judged without its group's effect. That effect's variance says how
 * small the group is, and would hide how far the covariates are from the data.
 *
 * <p>Designs are {@code [column][row]}, with at least one column. A hull is immutable.
 */
public final class Hull {
  /** Keeps the outermost training row inside when its values have been rounded. */
  private static final double SLACK = 1e-7;

  private static final double NULL_PIVOT = 1e-13;

  /** F, where C = F' F. */
  private final double[][] factor;

  private final @Nullable ColumnBasis span;
  private final double limit;

  private Hull(double[][] design, double[][] factor, @Nullable ColumnBasis span) {
    this.factor = factor;
    this.span = span;
    this.limit = Arrays.stream(squaredLengths(factor, design)).max().orElseThrow();
  }

  /**
   * The hull of a model with a random intercept, with variances in units of the residual's. Columns
   * may be aliased.
   *
   * @param groups each row's group, from 0
   * @param varianceRatio the groups' variance over the residual's; 0 gives Cook's leverage hull
   */
  public static Hull ofRandomIntercept(double[][] design, int[] groups, double varianceRatio) {
    int count = Arrays.stream(groups).max().orElseThrow() + 1;
    int[][] members = Ordering.groups(groups, count);
    // V^-1/2 X subtracts a share of each group's mean.
    double[][] whitened = Vectors.copy(design);
    for (double[] column : whitened) {
      for (int[] rows : members) {
        double share = 1 - 1 / Math.sqrt(1 + varianceRatio * rows.length);
        double mean = Arrays.stream(rows).mapToDouble(row -> column[row]).average().orElse(0);
        for (int row : rows) {
          column[row] -= share * mean;
        }
      }
    }
    ColumnBasis basis = new ColumnBasis(whitened);
    double[][] factor = basis.weights();
    for (double[] row : factor) {
      Arrays.setAll(row, c -> row[c] / Math.sqrt(groups.length));
    }
    return new Hull(design, factor, basis.aliased().isEmpty() ? null : basis);
  }

  /** The hull of any model whose coefficients have this covariance, which may be singular. */
  public static Hull ofCovariance(double[][] design, double[][] covariance) {
    List<double[]> factor = new ArrayList<>();
    for (int c = 0; c < covariance.length; c++) {
      double[] rest = covariance[c].clone();
      for (double[] earlier : factor) {
        Vectors.addScaled(rest, -earlier[c], earlier, rest.length);
      }
      double pivot = rest[c];
      if (pivot > NULL_PIVOT * covariance[c][c]) {
        Arrays.fill(rest, 0, c, 0);
        factor.add(Arrays.stream(rest).map(value -> value / Math.sqrt(pivot)).toArray());
      }
    }
    return new Hull(design, factor.toArray(double[][]::new), null);
  }

  /** The largest variance at a training row. */
  public double limit() {
    return limit;
  }

  /** Each row's variance: infinite where the training rows cannot estimate its mean. */
  public double[] variances(double[][] rows) {
    double[] variances = squaredLengths(factor, rows);
    for (int row = 0; span != null && row < variances.length; row++) {
      if (!span.spans(rows, row)) {
        variances[row] = Double.POSITIVE_INFINITY;
      }
    }
    return variances;
  }

  public boolean contains(double variance) {
    return variance <= limit * (1 + SLACK);
  }

  private static double[] squaredLengths(double[][] factor, double[][] rows) {
    double[] sum = new double[rows[0].length];
    for (double[] weights : factor) {
      double[] coordinate = ColumnBasis.combine(weights, rows);
      Vectors.addProduct(sum, coordinate, coordinate, sum.length);
    }
    return sum;
  }
}
