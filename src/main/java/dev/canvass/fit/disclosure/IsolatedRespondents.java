package dev.canvass.fit.disclosure;

import dev.canvass.numerics.math.ColumnBasis;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the few respondents whom one equation's fixed terms set apart from all others, as a
 * factor's level of one does. A set S is isolated if Xv is 0 outside S for some v. A combination of
 * the coefficients is then a combination of the values in S alone, whatever the contrasts.
 *
 * <p>With the hat matrix H and R = I - H, S is isolated if R is singular on it. The leverages in S
 * then add up to at least 1, which leaves few rows to start from. From each, a pivoted Cholesky
 * factorisation of R adds the respondent whose residual is most correlated with that row's. In an
 * isolated pair that correlation is 1 or -1.
 */
final class IsolatedRespondents {
  /** A residual's variance below this is 0 but for rounding. */
  private static final double SINGULAR = 1e-8;

  private final double[][] x;
  private final int[] respondent;
  private final int[][] rowsOfRespondent;
  private final double[] sizes;
  private final int least;
  private final ColumnBasis basis;
  private final double[][] weights;
  private final double[] leverages;

  /**
   * @param x the fixed columns, {@code [column][row]}
   * @param respondent each row's, which the rows of a panel's unit share
   * @param sizes how many respondents each row stands for
   */
  IsolatedRespondents(double[][] x, int[] respondent, double[] sizes, int least) {
    this.x = x;
    this.respondent = respondent;
    this.rowsOfRespondent =
        Ordering.groups(respondent, Arrays.stream(respondent).max().orElse(0) + 1);
    this.sizes = sizes;
    this.least = least;
    this.basis = new ColumnBasis(x);
    this.weights = basis.weights();
    this.leverages = new double[respondent.length];
    for (double[] each : weights) {
      double[] column = ColumnBasis.combine(each, x);
      Vectors.addProduct(leverages, column, column, leverages.length);
    }
    Vectors.scale(leverages, 1.0 / leverages.length, leverages.length);
  }

  /** The span of all other respondents' rows; empty if nobody is isolated. */
  Optional<ColumnBasis> spanOfOthers() {
    BitSet isolated = new BitSet();
    for (int[] rows : rowsOfRespondent) {
      if (Arrays.stream(rows).mapToDouble(row -> leverages[row]).sum() * (least - 1)
          > 1 - SINGULAR) {
        for (int row : rows) {
          if (!isolated.get(row)) {
            isolated.or(isolatedWith(row));
          }
        }
      }
    }
    if (isolated.isEmpty()) {
      return Optional.empty();
    }
    double[][] others = Vectors.copy(x);
    for (double[] column : others) {
      isolated.stream().forEach(row -> column[row] = 0);
    }
    return Optional.of(new ColumnBasis(others));
  }

  /** The rows of too few respondents that are isolated together with this one, or none. */
  private BitSet isolatedWith(int start) {
    BitSet taken = new BitSet();
    List<double[]> factor = new ArrayList<>();
    double[] variances = Arrays.stream(leverages).map(leverage -> 1 - leverage).toArray();
    double room = least;
    for (int next = start; next >= 0 && sizeOf(next) < room; ) {
      room -= sizeOf(next);
      for (int row : rowsOfRespondent[respondent[next]]) {
        taken.set(row);
        if (row != start && variances[row] > SINGULAR) {
          double[] column = covariances(row, factor);
          Vectors.scale(column, 1 / Math.sqrt(variances[row]), column.length);
          Vectors.subtractProduct(variances, column, column, column.length);
          factor.add(column);
        }
      }
      if (variances[start] < SINGULAR) {
        return taken;
      }
      next = mostCorrelated(covariances(start, factor), variances, taken, room);
    }
    return new BitSet();
  }

  /** Among the rows of respondents who fit in the room that is left; -1 if there is none. */
  private int mostCorrelated(double[] covariances, double[] variances, BitSet taken, double room) {
    int best = -1;
    double most = 0;
    for (int row = 0; row < variances.length; row++) {
      double explained = covariances[row] * covariances[row] / variances[row];
      if (variances[row] > SINGULAR && explained > most && !taken.get(row) && sizeOf(row) < room) {
        best = row;
        most = explained;
      }
    }
    return best;
  }

  /** A column of R, less the part that the factor's columns account for. */
  private double[] covariances(int row, List<double[]> factor) {
    double[] ofRow = Arrays.stream(x).mapToDouble(column -> column[row]).toArray();
    double[] combination = new double[x.length];
    for (double[] each : weights) {
      Vectors.addScaled(
          combination, -Vectors.dot(each, ofRow, x.length) / leverages.length, each, x.length);
    }
    double[] column = ColumnBasis.combine(combination, x);
    column[row] += 1;
    factor.forEach(earlier -> Vectors.addScaled(column, -earlier[row], earlier, column.length));
    return column;
  }

  private double sizeOf(int row) {
    return Arrays.stream(rowsOfRespondent[respondent[row]])
        .mapToDouble(own -> sizes[own])
        .max()
        .orElseThrow();
  }

  /** The columns whose coefficients the whole sample identifies, and the others' span does not. */
  IntStream columnsOutside(ColumnBasis others) {
    double[][] unitRows = new double[x.length][x.length];
    for (int c = 0; c < x.length; c++) {
      unitRows[c][c] = Math.sqrt(Vectors.dot(x[c], x[c], leverages.length) / leverages.length);
    }
    return IntStream.range(0, x.length)
        .filter(c -> basis.spans(unitRows, c) && !others.spans(unitRows, c));
  }
}
