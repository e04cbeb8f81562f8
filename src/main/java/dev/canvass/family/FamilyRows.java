package dev.canvass.family;

/**
 * Many rows of one response, at one value of the family's parameters. In an {@link AdditiveFamily}
 * a row may be the total of several. A family must not change the arrays.
 *
 * @param predictors {@code [predictor][row]}, from the first predictor
 */
public record FamilyRows(
    double[] values, double[] units, double[][] predictors, double[] parameters) {
  public int size() {
    return values.length;
  }

  public Given given(int row) {
    return Given.at(units[row], predictors, row, parameters);
  }
}
