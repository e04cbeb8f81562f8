package dev.canvass.design.calibration;

import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.Variates;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Random factors for the fitted rows' weights, which follow the design (after Rubin 1981). The rows
 * of one sampling unit share a gamma variate, over all responses and occasions, and each stratum
 * keeps its total weight. In a stratum whose units have Kish's effective number n, the shape is 1 -
 * 2 / n, which gives a mean the unbiased variance.
 */
final class BayesianBootstrap {
  /** A stratum of two units would have a shape of 0, and give one of them all the weight. */
  private static final double LEAST_SHAPE = 0.1;

  private static final double FEWEST_DEGREES = 3;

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
    this.weightOfUnit = Vectors.sumByClass(weights, unitOfRow, members.length);
    this.totals = Vectors.sumByClass(weightOfUnit, stratumOfUnit, ofLoneUnits + 1);
    double[] squares = new double[totals.length];
    Vectors.scatterProduct(squares, stratumOfUnit, weightOfUnit, weightOfUnit);
    this.shapes = new double[totals.length];
    Arrays.setAll(shapes, h -> 1 - 2 * squares[h] / (totals[h] * totals[h]));
  }

  /** One draw of the rows' weights. */
  double[] draw(RandomGenerator random) {
    return draw(1, random);
  }

  /**
   * The same, with a variance that is itself uncertain, as Student's is. Its degrees of freedom are
   * Satterthwaite's, which are few where a few clusters have most of the weight.
   */
  double[] drawStudentised(RandomGenerator random) {
    double squares = Arrays.stream(weightOfUnit).map(weight -> weight * weight).sum();
    double fourthPowers = Arrays.stream(weightOfUnit).map(weight -> Math.pow(weight, 4)).sum();
    double degrees = Math.max(FEWEST_DEGREES, squares * squares / fourthPowers);
    return draw(Variates.chiSquare(degrees, random) / degrees, random);
  }

  private double[] draw(double precision, RandomGenerator random) {
    double[] factors = new double[weightOfUnit.length];
    double[] sums = new double[totals.length];
    for (int unit = 0; unit < factors.length; unit++) {
      int stratum = stratumOfUnit[unit];
      factors[unit] =
          Math.max(
              Variates.gamma(Math.max(LEAST_SHAPE, precision * shapes[stratum]), random), 1e-100);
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
