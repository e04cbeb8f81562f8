package dev.canvass.check.prediction;

import dev.canvass.numerics.diagnostics.ParetoSmoothing;
import dev.canvass.numerics.math.Unbounded;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** The predictive distribution of a new row's value under a family that has a density. */
final class DensityPredictive implements Predictive {
  private static final int GRID_POINTS = 201;

  /** The grid leaves this probability beyond each end, and adds it to the end's mass. */
  private static final double TAIL = 5e-6;

  private final FamilyMixture mixture;
  private final ParetoSmoothing equal;
  private final Unbounded scale;

  DensityPredictive(FamilyMixture mixture) {
    this.mixture = mixture;
    this.equal = ParetoSmoothing.equal(mixture.means().length, 0);
    this.scale = new Unbounded(mixture.family().support().lower(), mixture.most());
  }

  @Override
  public double[] moments() {
    return mixture.moments(equal.weights());
  }

  @Override
  public double quantile(double probability) {
    UnivariateFunction excess =
        t -> mixture.cdf(scale.toInterval(t), equal.weights()) - probability;
    double centre = scale.fromInterval(mixture.family().mean(mixture.given(0, mixture.means()[0])));
    double reach = 1;
    while (excess.value(centre - reach) > 0 || excess.value(centre + reach) < 0) {
      reach *= 3;
    }
    return scale.toInterval(
        new BrentSolver(1e-12, 1e-9 * reach, 1e-12)
            .solve(1000, excess, centre - reach, centre + reach));
  }

  @Override
  public double massAtLower() {
    return 0;
  }

  @Override
  public double massAtUpper() {
    return 0;
  }

  @Override
  public double logScore(double y) {
    return equal.logMeanExp(mixture.logDensities(y));
  }

  /**
   * The points are even on the unbounded scale, and each has the mass of the values nearest to it.
   */
  @Override
  public List<double[]> grid() {
    double first = scale.fromInterval(quantile(TAIL));
    double step = (scale.fromInterval(quantile(1 - TAIL)) - first) / (GRID_POINTS - 1);
    List<double[]> rows = new ArrayList<>();
    double below = 0;
    for (int point = 0; point < GRID_POINTS; point++) {
      double y = scale.toInterval(first + point * step);
      double edge =
          point == GRID_POINTS - 1
              ? 1
              : Math.max(
                  below,
                  mixture.cdf(scale.toInterval(first + (point + 0.5) * step), equal.weights()));
      rows.add(new double[] {y, Math.exp(logScore(y)), edge - below});
      below = edge;
    }
    return rows;
  }
}
