package dev.canvass.population.frame;

import dev.canvass.model.Layout;
import dev.canvass.numerics.diagnostics.Moments;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A column of the design whose values differ between the sample and the population. Coefficients
 * that were learnt from one measurement of a covariate do not hold for another.
 *
 * @param rows the population's rows in which it differs
 */
record DifferingTerm(String name, int[] rows) {
  /** Covariates that agree to this share of their sd were merely rounded differently. */
  private static final double ROUNDING = 1e-3;

  /**
   * Compares the written columns of two designs, which are {@code [column][row]}.
   *
   * @param sampleRow the sampled row that matches each listed row, or a negative number
   */
  static List<DifferingTerm> find(
      Layout layout, double[][] listed, double[][] sampled, int[] sampleRow) {
    List<String> names = layout.designColumns();
    List<DifferingTerm> found = new ArrayList<>();
    for (int c = 0; c < listed.length; c++) {
      double[] inList = listed[c];
      double[] inSample = sampled[c];
      double tolerance = ROUNDING * Moments.sd(inSample);
      int[] rows =
          IntStream.range(0, sampleRow.length)
              .filter(row -> sampleRow[row] >= 0)
              .filter(row -> Math.abs(inList[row] - inSample[sampleRow[row]]) > tolerance)
              .toArray();
      if (rows.length > 0 && layout.isWritten(c) && names.indexOf(names.get(c)) == c) {
        found.add(new DifferingTerm(names.get(c), rows));
      }
    }
    return found;
  }
}
