package dev.canvass.check.residual;

import dev.canvass.formula.Nesting;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.Arrays;
import java.util.Optional;

/**
 * Whether values v are alike within levels: a score test of a variance for each level's slope on x.
 *
 * <p>A level is made of <em>blocks</em>, such as units, and a block has the sum a of its x v. The
 * statistic is the sum of w a a' over each level's pairs of blocks, over the root of the sum of
 * their squares. No block meets itself, so long tails and unequal variances do not pass for
 * likeness. Wilson and Hilferty's cube root makes it nearly normal, from its skewness under random
 * signs.
 *
 * <p>A level with the information I has the weight w = (1 + I / mean I)^-2. That is best for a
 * variance which the average level just shows, where equal weights would leave all to the largest.
 */
final class Likeness {
  private final int[] block;
  private final int[] levelOfBlock;

  /** Their pairs are pooled. An empty one is an intercept. */
  private final double[][] columns;

  /** {@code [column][level]}. */
  private final double[][] weights;

  private Likeness(int[] block, int[] levelOfBlock, double[][] columns) {
    this.block = block;
    this.levelOfBlock = levelOfBlock;
    this.columns = columns;
    this.weights = Arrays.stream(columns).map(this::weights).toArray(double[][]::new);
  }

  /**
   * For an intercept. Both are codes for each row. A block is cut where it spans levels. Empty
   * without pairs.
   */
  static Optional<Likeness> of(int[] level, int[] blocks) {
    int[] block = Codes.crossed(level, blocks);
    int levels = Codes.distinct(level);
    return levels > 1 && Codes.count(block) > levels
        ? Optional.of(new Likeness(block, Nesting.parents(level, block), new double[1][0]))
        : Optional.empty();
  }

  Likeness ofSlopes(double[][] x) {
    return new Likeness(block, levelOfBlock, x);
  }

  double[] measure(double[] values) {
    double products = 0;
    double variance = 0;
    double thirdMoment = 0;
    double information = 0;
    double meanSquare = 0;
    for (int c = 0; c < columns.length; c++) {
      double[] x = columns[c];
      double[] sums = new double[levelOfBlock.length];
      for (int row = 0; row < values.length; row++) {
        sums[block[row]] += x.length == 0 ? values[row] : x[row] * values[row];
      }
      // Blocks come level by level. These sums are over the level's earlier blocks, and their
      // pairs.
      double sum = 0;
      double squares = 0;
      double pairs = 0;
      for (int b = 0; b < sums.length; b++) {
        if (b > 0 && levelOfBlock[b] != levelOfBlock[b - 1]) {
          sum = 0;
          squares = 0;
          pairs = 0;
        }
        double w = weights[c][levelOfBlock[b]];
        double a = sums[b];
        double added = a * a * squares;
        products += w * a * sum;
        information += w * added;
        variance += w * w * added;
        thirdMoment += 6 * w * w * w * a * a * pairs;
        meanSquare += a * a;
        sum += a;
        squares += a * a;
        pairs += added;
      }
    }
    double sd = Math.sqrt(variance);
    return new double[] {
      sd > 0 ? normalised(products / sd, thirdMoment / (sd * variance)) : 0,
      products,
      information,
      meanSquare / levelOfBlock.length
    };
  }

  /** The variance that a level's blocks share, over a block's own. */
  static double size(Probe.Measured measured) {
    return measured.expected(2) > 0
        ? Math.max(0, measured.excess(1) * measured.expected(3) / measured.expected(2))
            * measured.sizeFactor()
        : 0;
  }

  /**
   * Values below the mean are mapped linearly, since the root is steep near a gamma variable's
   * lower end.
   */
  private static double normalised(double value, double skewness) {
    return value < 0 || skewness < 1e-6
        ? value
        : 6 / skewness * (Math.cbrt(1 + skewness * value / 2) - 1);
  }

  private double[] weights(double[] x) {
    double[] information = new double[Codes.count(levelOfBlock)];
    if (x.length == 0) {
      Arrays.stream(levelOfBlock).forEach(level -> information[level]++);
    }
    for (int row = 0; row < x.length; row++) {
      information[levelOfBlock[block[row]]] += x[row] * x[row];
    }
    double mean = Moments.mean(information);
    return Arrays.stream(information).map(own -> Math.pow(1 + own / mean, -2)).toArray();
  }
}
