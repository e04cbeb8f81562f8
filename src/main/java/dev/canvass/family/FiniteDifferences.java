package dev.canvass.family;

/** Central differences of a family's log kernel in one predictor. */
final class FiniteDifferences {
  private static final double STEP = 1e-4;

  private FiniteDifferences() {}

  /** See {@link Family#differentiate}. A curvature is 0 where the kernel is convex. */
  static double differentiate(
      Family family, FamilyRows rows, int predictor, double[] score, double[] curvature) {
    boolean hasUnits = predictor == 0 && family.link() == Link.IDENTITY;
    double sum = 0;
    for (int row = 0; row < rows.size(); row++) {
      double y = rows.values()[row];
      Given given = rows.given(row);
      double step = STEP * (hasUnits ? typicalResidual(family, y, given) : 1);
      double here = family.logKernel(y, given);
      double above = family.logKernel(y, moved(given, predictor, step));
      double below = family.logKernel(y, moved(given, predictor, -step));
      score[row] = (above - below) / (2 * step);
      curvature[row] = Math.max(0, (2 * here - above - below) / (step * step));
      sum += here;
    }
    return sum;
  }

  /** The family's sd, or where that is infinite the size of the value's own residual. */
  private static double typicalResidual(Family family, double y, Given given) {
    double sd = Math.sqrt(family.variance(given));
    return Double.isFinite(sd) ? sd : Math.abs(y - given.predictor()) + 1e-3 * (1 + Math.abs(y));
  }

  private static Given moved(Given given, int predictor, double amount) {
    if (predictor == 0) {
      return given.withPredictor(given.predictor() + amount);
    }
    double[] further = given.furtherPredictors().clone();
    further[predictor - 1] += amount;
    return new Given(given.units(), given.predictor(), further, given.parameters());
  }
}
