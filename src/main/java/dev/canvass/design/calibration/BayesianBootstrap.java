package dev.canvass.design.calibration;

import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Random factors for the fitted rows' weights, which follow the design (after Rubin 1981). The rows
 * of one sampling unit share a gamma variate, over all responses and occasions, and each stratum
 * keeps its total weight. In a stratum of n units the shape is 1 - 2 / n, which gives a mean the
 * unbiased variance.
 *
 * <p>Where a random term has the sampling units as its levels, its effects carry their variation.
 * The units within them are then resampled in their place.
 */
final class BayesianBootstrap {
  /** A stratum of two units would have a shape of 0, and give one of them all the weight. */
  private static final double LEAST_SHAPE = 0.1;

  private final double[] weights;
  private final int[] unitOfRow;
  private final int[] stratumOfUnit;
  private final double[] weightOfUnit;
  private final double[] totals;
  private final double[] shapes;

  /** The arrays run over the rows. The strata that have one unit are resampled together. */
  BayesianBootstrap(double[] weights, int[] units, int[] strata) {
    this.weights = weights;
    int[][] members = Ordering.runs(Ordering.by(units), units);
    this.unitOfRow = new int[weights.length];
    int[] given = new int[members.length];
    for (int unit = 0; unit < members.length; unit++) {
      given[unit] = strata[members[unit][0]];
      for (int row : members[unit]) {
        unitOfRow[row] = unit;
      }
    }
    int ofLoneUnits = Arrays.stream(given).max().orElseThrow() + 1;
    double[] ones = Vectors.ones(given.length);
    double[] drawn = Vectors.sumByClass(ones, given, ofLoneUnits);
    this.stratumOfUnit = Arrays.stream(given).map(h -> drawn[h] == 1 ? ofLoneUnits : h).toArray();
    this.shapes =
        Arrays.stream(Vectors.sumByClass(ones, stratumOfUnit, ofLoneUnits + 1))
            .map(n -> Math.max(LEAST_SHAPE, 1 - 2 / n))
            .toArray();
    this.weightOfUnit = Vectors.sumByClass(weights, unitOfRow, members.length);
    this.totals = Vectors.sumByClass(weightOfUnit, stratumOfUnit, shapes.length);
  }

  /** One draw of the rows' weights. */
  double[] draw(RandomGenerator random) {
    double[] factors = new double[weightOfUnit.length];
    double[] sums = new double[totals.length];
    for (int unit = 0; unit < factors.length; unit++) {
      int stratum = stratumOfUnit[unit];
      factors[unit] = Math.max(Variates.gamma(shapes[stratum], random), 1e-100);
      sums[stratum] += factors[unit] * weightOfUnit[unit];
    }
    double[] drawn = new double[weights.length];
    for (int row = 0; row < drawn.length; row++) {
      int stratum = stratumOfUnit[unitOfRow[row]];
      drawn[row] = weights[row] * factors[unitOfRow[row]] * totals[stratum] / sums[stratum];
    }
    return drawn;
  }
}
