package dev.canvass.numerics.hull;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * The range of each column of a training design. The {@link Hull} can miss rows beyond them: it is
 * an ellipsoid, which reaches far past two clumps of data, and far along any covariate whose
 * coefficient is much more precise than the others.
 */
public final class ColumnRanges {
  /**
   * Each range is widened by this share, which keeps the outermost rows inside when their values
   * are rounded.
   */
  private static final double SLACK = 1e-5;

  private final double[] lower;
  private final double[] upper;

  /** Designs are {@code [column][row]}. */
  public ColumnRanges(double[][] design) {
    lower = new double[design.length];
    upper = new double[design.length];
    for (int c = 0; c < design.length; c++) {
      DoubleSummaryStatistics range = Arrays.stream(design[c]).summaryStatistics();
      double slack = SLACK * (range.getMax() - range.getMin());
      lower[c] = range.getMin() - slack;
      upper[c] = range.getMax() + slack;
    }
  }

  public boolean contains(double[][] design, int row) {
    for (int c = 0; c < lower.length; c++) {
      if (isBeyond(c, design[c][row])) {
        return false;
      }
    }
    return true;
  }

  /** The columns that are beyond their range in most of these rows. */
  public IntStream mostlyBeyond(double[][] design, int... rows) {
    return IntStream.range(0, lower.length)
        .filter(
            c ->
                2 * Arrays.stream(rows).filter(row -> isBeyond(c, design[c][row])).count()
                    > rows.length);
  }

  private boolean isBeyond(int column, double value) {
    return value < lower[column] || value > upper[column];
  }
}
