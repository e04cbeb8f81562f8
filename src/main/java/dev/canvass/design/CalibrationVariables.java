package dev.canvass.design;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Table;
import dev.canvass.formula.Coding;
import dev.canvass.formula.Terms;
import dev.canvass.formula.variable.Constants;
import dev.canvass.model.sample.AllRows;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The variables x whose totals the weights were made to match, on each occasion apart. A row keeps
 * only its values that are not 0, since most columns mark a category.
 */
final class CalibrationVariables {
  /** So many rows are coded at a time, which bounds the memory of the dense matrix. */
  private static final int BLOCK = 4096;

  /** Files round their weights, so those that agree within this share are the same. */
  private static final double ROUNDING = 1e-3;

  final int count;

  /** For each occasion, the rows that have a positive weight. */
  final int[][] rows;

  private final String text;
  private final double[] units;

  /** For each row, the columns in which it is not 0. */
  private final int[][] columns;

  private final double[][] values;

  CalibrationVariables(AllRows all, String text, int[] occasion, int occasions, double[] weights) {
    this.text = text.strip();
    Terms terms = DesignSettings.calibrationTerms(text);
    int[] weighed =
        IntStream.range(0, weights.length)
            .filter(row -> weights[row] > 0 && occasion[row] != AllRows.UNKNOWN)
            .toArray();
    this.rows = new int[occasions][];
    Arrays.setAll(rows, j -> Arrays.stream(weighed).filter(row -> occasion[row] == j).toArray());
    Table table = all.table().select(weighed);
    for (String name : terms.columns()) {
      Column column = table.column(name);
      column.refuse(
          column::isMissing,
          row -> "is missing, and calibrated names it. Give the value that the calibration used.");
    }
    Coding coding = new Coding(terms, table, new Constants(table));
    this.count = coding.names().size();
    this.units =
        IntStream.range(0, weights.length)
            .mapToDouble(row -> StageUnits.unitsIn(all.trials(), row))
            .toArray();
    this.columns = new int[weights.length][0];
    this.values = new double[weights.length][0];
    double[] origin = new double[count];
    for (int start = 0; start < weighed.length; start += BLOCK) {
      int[] block = IntStream.range(start, Math.min(start + BLOCK, weighed.length)).toArray();
      double[][] x = coding.matrix(table.select(block));
      if (start == 0 && terms.intercept()) {
        // A variable far from 0, such as a year, would be hard to tell from the intercept.
        Arrays.setAll(
            origin, c -> c > 0 && Arrays.stream(x[c]).allMatch(v -> v != 0) ? x[c][0] : 0);
      }
      for (int i = 0; i < block.length; i++) {
        int at = i;
        int row = weighed[block[i]];
        columns[row] = IntStream.range(0, count).filter(c -> x[c][at] != origin[c]).toArray();
        values[row] = Arrays.stream(columns[row]).mapToDouble(c -> x[c][at] - origin[c]).toArray();
      }
    }
  }

  /** The sum of x over some rows, each times a factor that is given by its place among them. */
  double[] totals(int[] some, IntToDoubleFunction factorAt) {
    double[] totals = new double[count];
    for (int i = 0; i < some.length; i++) {
      Vectors.scatterScaled(totals, columns[some[i]], factorAt.applyAsDouble(i), values[some[i]]);
    }
    return totals;
  }

  /** The root of an occasion's sum of w x x', to which each trial of a row adds. */
  CovarianceRoot crossProducts(int occasion, double[] weights) {
    double[][] products = new double[count][count];
    for (int row : rows[occasion]) {
      for (int a = 0; a < columns[row].length; a++) {
        double factor = weights[row] * units[row] * values[row][a];
        Vectors.scatterScaled(products[columns[row][a]], columns[row], factor, values[row]);
      }
    }
    return new CovarianceRoot(count, (a, b) -> products[a][b]);
  }

  /** The sum of x'b over a row's trials. */
  double fitted(int row, double[] coefficients) {
    return units[row] * predictor(row, coefficients);
  }

  /** The influence of each variable's total on one occasion. */
  List<Influence> influences(int occasion) {
    int[] left = new int[count];
    Arrays.stream(rows[occasion])
        .flatMap(row -> Arrays.stream(columns[row]))
        .forEach(c -> left[c]++);
    List<Influence> influences =
        Arrays.stream(left)
            .mapToObj(n -> Influence.ofTotal(occasion, new int[n], new double[n], null))
            .toList();
    for (int row : rows[occasion]) {
      for (int a = 0; a < columns[row].length; a++) {
        int column = columns[row][a];
        int place = --left[column];
        influences.get(column).rows()[place] = row;
        influences.get(column).values()[place] = units[row] * values[row][a];
      }
    }
    return influences;
  }

  /** Multiplies other weights by 1 + x'b, with the b that gives them the totals of the weights. */
  void calibrate(double[] other, double[] weights) {
    for (int j = 0; j < rows.length; j++) {
      int[] own = rows[j];
      double[] missed = totals(own, i -> units[own[i]] * (weights[own[i]] - other[own[i]]));
      double[] coefficients = crossProducts(j, other).solve(missed);
      for (int row : own) {
        other[row] *= 1 + predictor(row, coefficients);
      }
    }
  }

  /** Whether the weights are the earlier ones times a linear function of x on each occasion. */
  boolean leadFrom(double[] earlier, double[] weights) {
    double[] reached = earlier.clone();
    for (int[] own : rows) {
      double ratio =
          Arrays.stream(own).mapToDouble(row -> weights[row]).sum()
              / Arrays.stream(own).mapToDouble(row -> earlier[row]).sum();
      Arrays.stream(own).forEach(row -> reached[row] *= ratio);
    }
    calibrate(reached, weights);
    return Arrays.stream(rows)
        .flatMapToInt(Arrays::stream)
        .allMatch(row -> Math.abs(reached[row] / weights[row] - 1) < ROUNDING);
  }

  /** The end of a design's description. */
  String describe() {
    return ", calibrated on " + text.substring(1).strip();
  }

  private double predictor(int row, double[] coefficients) {
    double sum = 0;
    for (int a = 0; a < columns[row].length; a++) {
      sum += values[row][a] * coefficients[columns[row][a]];
    }
    return sum;
  }
}
