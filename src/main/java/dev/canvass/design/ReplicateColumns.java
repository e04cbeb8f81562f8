package dev.canvass.design;

import dev.canvass.data.table.Column;
import dev.canvass.data.table.Numbers;
import dev.canvass.data.table.Spelling;
import dev.canvass.data.table.Table;
import dev.canvass.input.InputException;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the replicates of the weights among the columns that a pattern matches. Over the
 * replicates, a row's whole weights average about its weight, and its factors about 1.
 */
final class ReplicateColumns {
  /** Replicate weights whose total is this many times off the weights' are something else. */
  private static final double FAR = 1.5;

  /** No replicate makes all the weights that it keeps this many times larger or smaller. */
  private static final double STRAY = 4;

  /**
   * The squared error of a row's mean over its own replicates is about their variance over their
   * number. A series that is this many times further off belongs to another weight.
   */
  private static final double MISFIT = 4;

  /** Files round their factors by up to so much. */
  private static final double ROUNDING = 1e-3;

  final List<String> names;

  /** {@code [replicate][row]}: whole weights. */
  final double[][] replicates;

  final boolean wereFactors;

  private final Table table;
  private final DesignSettings.Replicates settings;
  private final String weight;
  private final double[] weights;
  private final int[] rows;

  /** The rows are those that enter an estimate or a calibration, and have positive weights. */
  ReplicateColumns(
      Table table,
      DesignSettings design,
      String weight,
      double[] weights,
      int[] rows,
      Consumer<String> warnings) {
    this.table = table;
    this.settings = Objects.requireNonNull(design.replicates());
    this.weight = table.column(weight).name();
    this.weights = weights;
    this.rows = rows;
    List<String> matched =
        design.replicateColumns(table).stream().filter(name -> !name.equals(this.weight)).toList();
    if (matched.size() < 2) {
      throw new InputException(
          "replicates = %s matches %d of the columns of %s, which are %s. Give a pattern that is found in the name of each replicate weight, such as \"^repw\"."
              .formatted(
                  Spelling.quote(settings.pattern()),
                  matched.size(),
                  table.source(),
                  Spelling.list(table.names())));
    }
    this.names = settings.scales().size() == matched.size() ? matched : series(matched, warnings);
    if (settings.scales().size() > 1 && settings.scales().size() != names.size()) {
      throw new InputException(
          "replicate_scale has %d numbers, and replicates matches %d columns. Give one number, or one for each."
              .formatted(settings.scales().size(), names.size()));
    }
    Table used = table.select(rows);
    for (String name : names) {
      Column column = used.column(name);
      column.refuse(
          column::isMissing,
          row -> "is missing. Fill it in, with 0 if this replicate leaves the row out.");
    }
    this.replicates = read(names);
    this.wereFactors = makeWhole(replicates);
    List<String> strays =
        IntStream.range(0, names.size()).filter(this::isStray).mapToObj(names::get).toList();
    if (strays.isEmpty() || strays.size() == names.size()) {
      requireTheirTotals();
    }
    if (!strays.isEmpty()) {
      throw new InputException(
          "replicates also matches %s, which cannot be a replicate of the weights \"%s\": its values do not follow theirs. Narrow the pattern, as in \"^repw[0-9]+$\"."
              .formatted(Spelling.list(strays), weight));
    }
  }

  /**
   * Names that differ only in their numbers are a series. Beside one, flags and the series of other
   * weights are left out.
   */
  private List<String> series(List<String> matched, Consumer<String> warnings) {
    List<List<String>> all =
        List.copyOf(
            matched.stream()
                .collect(
                    Collectors.groupingBy(
                        name -> name.replaceAll("[0-9]+", "0"),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values());
    if (all.size() == 1 || all.size() == matched.size()) {
      return matched;
    }
    List<List<String>> possible =
        all.stream().filter(some -> !some.stream().allMatch(this::isFlagOrCopy)).toList();
    List<List<String>> own =
        possible.size() == 1
            ? possible
            : possible.stream().filter(some -> some.size() == 1 || fits(some)).toList();
    if (own.size() != 1 || own.get(0).size() == 1) {
      throw new InputException(
          "replicates = %s matches more than one series of columns, which begin with %s, and nothing tells which are the replicates of \"%s\". Narrow the pattern, as in \"^repw[0-9]+$\". If all of them are, give replicate_scale a number for each."
              .formatted(
                  Spelling.quote(settings.pattern()),
                  Spelling.list(all.stream().map(some -> some.get(0)).toList()),
                  weight));
    }
    List<String> kept = own.get(0);
    warnings.accept(
        "replicates also matches %s. Only the %d columns from \"%s\" to \"%s\" are replicates of \"%s\", so the others are left out."
            .formatted(
                Spelling.list(matched.stream().filter(name -> !kept.contains(name)).toList()),
                kept.size(),
                kept.get(0),
                kept.get(kept.size() - 1),
                weight));
    return kept;
  }

  /** Whether a column holds labels, only 0 and 1, one value throughout, or the weights again. */
  private boolean isFlagOrCopy(String name) {
    Column column = table.select(rows).column(name);
    if (!column.looksNumeric()) {
      return true;
    }
    double[] values = column.numbers();
    return Arrays.stream(values).allMatch(value -> value == values[0])
        || Arrays.stream(values).allMatch(value -> Double.isNaN(value) || value == 0 || value == 1)
        || Arrays.equals(values, Vectors.pick(weights, rows));
  }

  private boolean fits(List<String> series) {
    double[][] columns = read(series);
    makeWhole(columns);
    double[] means = means(columns);
    double variances = 0;
    for (double[] column : columns) {
      variances += sumOfSquares(row -> (column[row] - means[row]) / weights[row]) / columns.length;
    }
    return sumOfSquares(row -> means[row] / weights[row] - 1)
        <= MISFIT * variances / columns.length;
  }

  /**
   * Multiplies the columns by the weights if they are factors, and returns whether they were. Means
   * that follow the weights are no factors, even if they are near 1.
   */
  private boolean makeWhole(double[][] columns) {
    double[] means = means(columns);
    double level = Arrays.stream(rows).mapToDouble(row -> means[row]).sum() / rows.length;
    double ratio = ratioToWeights(means);
    boolean factors =
        isNear(level)
            && sumOfSquares(row -> means[row] - 1)
                < sumOfSquares(row -> means[row] / weights[row] - 1)
            && sumOfSquares(row -> means[row] / level - 1)
                <= MISFIT * sumOfSquares(row -> means[row] / (ratio * weights[row]) - 1)
                    + rows.length * ROUNDING * ROUNDING;
    if (factors) {
      for (double[] column : columns) {
        Vectors.multiply(column, column, weights, column.length);
      }
    }
    return factors;
  }

  private void requireTheirTotals() {
    double ratio = ratioToWeights(means(replicates));
    if (!isNear(ratio)) {
      throw new InputException(
          "The replicate weights %s add up to %s times the weights \"%s\". They must be whole weights in the same units, or factors that average 1. Check the weights, and that the pattern matches no other column."
              .formatted(Spelling.list(names), Numbers.significant(ratio, 2), weight));
    }
  }

  /**
   * A replicate that keeps under half of the rows is not judged, since a small extract of a survey
   * can have any factors there.
   */
  private boolean isStray(int r) {
    double[] replicate = replicates[r];
    int[] kept = Arrays.stream(rows).filter(row -> replicate[row] > 0).toArray();
    DoubleSummaryStatistics factors =
        Arrays.stream(kept).mapToDouble(row -> replicate[row] / weights[row]).summaryStatistics();
    boolean flag =
        Arrays.stream(kept).allMatch(row -> replicate[row] == 1)
            && factors.getMax() > FAR * factors.getMin();
    return flag
        || (2 * kept.length > rows.length
            && (factors.getMax() < 1 / STRAY || factors.getMin() > STRAY));
  }

  /** The other rows get 0, whatever their cells hold. */
  private double[][] read(List<String> some) {
    Table used = table.select(rows);
    double[][] columns = new double[some.size()][weights.length];
    for (int r = 0; r < columns.length; r++) {
      Vectors.scatterScaled(columns[r], rows, 1, used.column(some.get(r)).numbers());
    }
    return columns;
  }

  private double[] means(double[][] columns) {
    double[] means = new double[weights.length];
    for (double[] column : columns) {
      Vectors.addScaled(means, 1.0 / columns.length, column, means.length);
    }
    return means;
  }

  private double ratioToWeights(double[] column) {
    return Arrays.stream(Vectors.pick(column, rows)).sum()
        / Arrays.stream(Vectors.pick(weights, rows)).sum();
  }

  private double sumOfSquares(IntToDoubleFunction ofRow) {
    return Arrays.stream(rows).mapToDouble(ofRow).map(value -> value * value).sum();
  }

  private static boolean isNear(double ratio) {
    return ratio > 1 / FAR && ratio < FAR;
  }
}
