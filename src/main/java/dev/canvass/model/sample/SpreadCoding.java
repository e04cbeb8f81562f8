package dev.canvass.model.sample;

import dev.canvass.data.table.Table;
import dev.canvass.formula.Coding;
import dev.canvass.formula.Levels;
import dev.canvass.formula.SpreadFormula;
import dev.canvass.formula.variable.Constants;
import dev.canvass.input.InputException;
import dev.canvass.model.Layout;
import dev.canvass.model.Spread;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Makes the spread's covariates of any table, centred on their means in the sample. */
public final class SpreadCoding {
  final Coding coding;
  private final SpreadFormula formula;
  private final double[] centre;

  SpreadCoding(SpreadFormula formula, Table sample, Constants constants) {
    this.formula = formula;
    this.coding = new Coding(formula.terms(), sample, constants);
    this.centre = Arrays.stream(uncentred(sample)).mapToDouble(Moments::mean).toArray();
  }

  Layout.SpreadLabels labels() {
    return new Layout.SpreadLabels(
        coding.names().stream().skip(1).toList(),
        Layout.RidgeGroup.written(
            coding.ridges().stream()
                .map(ridge -> ridge.stream().map(column -> column - 1).toList())
                .toList()),
        String.join(":", formula.grouping()));
  }

  /** The covariates that are read as numbers. */
  public List<String> measurements() {
    return formula.terms().columns().stream()
        .filter(name -> !coding.factorColumns().contains(name))
        .toList();
  }

  /** The written covariates, and then the added ones. */
  double[][] matrix(Table table, double[][] added) {
    double[][] w = uncentred(table);
    for (int c = 0; c < w.length; c++) {
      for (int row = 0; row < w[c].length; row++) {
        w[c][row] -= centre[c];
      }
    }
    return Stream.concat(Arrays.stream(w), Arrays.stream(added)).toArray(double[][]::new);
  }

  /** Refuses covariates that the sample cannot tell apart, and a grouping with one level. */
  Spread of(Table sample, double[][] added, Levels groups) {
    double[][] w = matrix(sample, added);
    List<Integer> aliased = Orthogonaliser.aliased(w);
    if (!aliased.isEmpty()) {
      throw new InputException(
          "In %s, the spread's column \"%s\" is constant, or a combination of earlier ones. Remove it from the spread."
              .formatted(sample.source(), labels().columns().get(aliased.get(0))));
    }
    double[] sds = Arrays.stream(w).mapToDouble(Moments::sd).toArray();
    if (formula.grouping().isEmpty()) {
      return new Spread(w, sds, List.of(), new int[0]);
    }
    Levels levels = groups.coarsened(formula.grouping());
    if (levels.count() < 2) {
      throw new InputException(
          "%s has only one level of \"%s\", so nothing shows how the spread varies by it. Remove that term from the spread."
              .formatted(sample.source(), labels().grouping()));
    }
    return new Spread(w, sds, levels.labels(), Vectors.pick(levels.codes(), groups.codes()));
  }

  private double[][] uncentred(Table table) {
    return formula.terms().terms().isEmpty()
        ? new double[0][]
        : Arrays.stream(coding.matrix(table)).skip(1).toArray(double[][]::new);
  }
}
