package dev.canvass.family;

/**
 * What one row's distribution depends on. A family must not change the arrays.
 *
 * @param units how many units the value is the total of. It is 1 unless the family is {@link
 *     AdditiveFamily additive}.
 * @param predictor the first linear predictor, with any offset
 * @param furtherPredictors in the order of {@link Family#furtherPredictors}
 * @param parameters in the order of {@link Family#parameters}
 */
public record Given(
    double units, double predictor, double[] furtherPredictors, double[] parameters) {
  private static final double[] NONE = {};

  /** For a family with one predictor. */
  public static Given of(double units, double predictor, double... parameters) {
    return new Given(units, predictor, NONE, parameters);
  }

  /** With one row of some predictors, which are {@code [predictor][row]} from the first. */
  public static Given at(double units, double[][] predictors, int row, double[] parameters) {
    double[] further = predictors.length == 1 ? NONE : new double[predictors.length - 1];
    for (int k = 0; k < further.length; k++) {
      further[k] = predictors[k + 1][row];
    }
    return new Given(units, predictors[0][row], further, parameters);
  }

  public double furtherPredictor(int index) {
    return furtherPredictors[index];
  }

  public double parameter(int index) {
    return parameters[index];
  }

  public Given withUnits(double others) {
    return new Given(others, predictor, furtherPredictors, parameters);
  }

  public Given withPredictor(double other) {
    return new Given(units, other, furtherPredictors, parameters);
  }
}
