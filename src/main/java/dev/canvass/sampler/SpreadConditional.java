package dev.canvass.sampler;

import dev.canvass.model.Spread;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Slice;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.sampler.products.PatternUnits;
import dev.canvass.sampler.products.ResidualPrecisions;
import dev.canvass.sampler.products.RowWeights;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * The {@link Spread}'s gamma, a and v given the residuals. gamma and log a move under the {@link
 * SpreadLikelihood}, which has v integrated out, and then v is drawn.
 *
 * <p>The {@link SpreadLaplaceStep} does most of gamma's mixing. It fails far from the mode, and
 * where slopes rest on few rows. So gamma also takes slice steps, each by chance: along directions
 * in which the covariates are uncorrelated, and of each ridge's scale. The chance grows with the
 * sum over the directions of 1 / rows, as does the variance of the quadratic's error.
 */
final class SpreadConditional {
  private static final double SLOPE_WINDOW = 1;
  private static final double SHAPE_WINDOW = 3;
  private static final int SHAPE_STEPS = 2;

  private static final double RESCALING_WINDOW = 6;
  private static final double CHANCE_PER_ERROR = 3;
  private static final double LEAST_CHANCE = 0.1;

  private final Spread spread;
  private final RowWeights weights;
  private final SpreadLikelihood likelihood;
  private final SpreadLaplaceStep laplace;

  /** The chain's prior precisions of gamma. */
  private final double[] slopePrecisions;

  /** {@code [direction][column]}. */
  private final double[][] directions;

  private final double chance;
  private final Ridge[] ridges;

  /** One ridge's slopes, with zeros for the others. */
  private final double[] ofRidge;

  private final DoubleUnaryOperator[] alongScale;
  private final DoubleUnaryOperator[] alongDirection;
  private final DoubleUnaryOperator alongShape = this::logDensityOfShape;

  SpreadConditional(
      Spread spread,
      PatternUnits[] patterns,
      RowWeights weights,
      double[] slopePrecisions,
      List<Ridge> ridges) {
    this.spread = spread;
    this.slopePrecisions = slopePrecisions;
    this.weights = weights;
    this.likelihood = new SpreadLikelihood(spread, patterns, weights);
    this.laplace =
        new SpreadLaplaceStep(
            likelihood,
            weights,
            slopePrecisions,
            ridges,
            Arrays.stream(patterns).mapToInt(units -> units.units).sum());
    this.directions = directions(spread);
    double error =
        Arrays.stream(directions)
            .mapToDouble(direction -> 1 / effectiveRows(spread, direction))
            .sum();
    this.chance = Math.max(LEAST_CHANCE, CHANCE_PER_ERROR * error);
    this.ridges = ridges.toArray(Ridge[]::new);
    this.ofRidge = new double[directions.length];
    this.alongScale = new DoubleUnaryOperator[ridges.size()];
    Arrays.setAll(alongScale, ridge -> change -> logDensityOfScale(this.ridges[ridge], change));
    this.alongDirection = new DoubleUnaryOperator[directions.length];
    Arrays.setAll(alongDirection, direction -> amount -> logDensityOfSlopes(direction, amount));
  }

  void draw(UnitResiduals residuals, ResidualPrecisions precisions, RandomGenerator random) {
    likelihood.setResiduals(residuals, precisions);
    for (int d = 0; d < directions.length; d++) {
      if (random.nextDouble() < chance) {
        likelihood.setLine(weights.slopes(), directions[d]);
        double amount = Slice.move(alongDirection[d], SLOPE_WINDOW, random);
        Vectors.addScaled(weights.editSlopes(), amount, directions[d], directions.length);
      }
    }
    for (int ridge = 0; ridge < ridges.length; ridge++) {
      if (random.nextDouble() < chance) {
        rescale(ridges[ridge], alongScale[ridge], random);
      }
    }
    boolean isEvaluated = directions.length > 0 && laplace.move(random);
    if (spread.hasLevels()) {
      if (!isEvaluated) {
        likelihood.logAt(weights.slopes());
      }
      for (int step = 0; step < SHAPE_STEPS; step++) {
        weights.setShape(weights.shape() * Math.exp(Slice.move(alongShape, SHAPE_WINDOW, random)));
      }
      likelihood.drawVariances(random);
    }
  }

  /** Multiplies a ridge's sd and its slopes by one factor, which lets an sd near zero mix. */
  private void rescale(Ridge ridge, DoubleUnaryOperator logDensity, RandomGenerator random) {
    Arrays.fill(ofRidge, 0);
    for (int j = 0; j < ridge.size(); j++) {
      ofRidge[ridge.member(j)] = weights.slopes()[ridge.member(j)];
    }
    likelihood.setLine(weights.slopes(), ofRidge);
    double change = Slice.move(logDensity, RESCALING_WINDOW, random);
    Vectors.addScaled(weights.editSlopes(), Math.expm1(change), ofRidge, ofRidge.length);
    ridge.setSd(ridge.sd() * Math.exp(change));
  }

  private double logDensityOfScale(Ridge ridge, double change) {
    double sd = ridge.sd() * Math.exp(change);
    return Ridge.allows(sd)
        ? ridge.logPrior(sd) + change + likelihood.logAlongLine(Math.expm1(change))
        : Double.NEGATIVE_INFINITY;
  }

  private double logDensityOfSlopes(int direction, double amount) {
    double log = likelihood.logAlongLine(amount);
    for (int c = 0; c < directions.length; c++) {
      double slope = weights.slopes()[c] + amount * directions[direction][c];
      log -= 0.5 * slopePrecisions[c] * slope * slope;
    }
    return log;
  }

  private double logDensityOfShape(double logChange) {
    double shape = weights.shape() * Math.exp(logChange);
    return shape < 1 || shape > Spread.LARGEST_SHAPE
        ? Double.NEGATIVE_INFINITY
        : likelihood.logAtShape(shape);
  }

  /** Kish's effective size, with each row weighted by the square of its w'direction. */
  private static double effectiveRows(Spread spread, double[] direction) {
    int rows = spread.w()[0].length;
    double[] squares = new double[rows];
    Vectors.addCombination(squares, direction, 0, spread.w(), 0, direction.length);
    Vectors.multiply(squares, squares, squares, rows);
    return Math.pow(Vectors.sum(squares, 0, rows), 2) / Vectors.dot(squares, squares, rows);
  }

  /** The columns of L'^-1, where L L' is W'W with the prior's precision, over the rows. */
  private static double[][] directions(Spread spread) {
    double[][] w = spread.w();
    int m = w.length;
    double[] root = new double[m * m];
    Arrays.setAll(
        root,
        i ->
            (Vectors.dot(w[i / m], w[i % m], w[0].length)
                    + (i / m == i % m ? Math.pow(spread.priorSd(i / m), -2) : 0))
                / w[0].length);
    Dense.cholesky(root, root, m);
    double[][] directions = new double[m][m];
    for (int d = 0; d < m; d++) {
      directions[d][d] = 1;
      Dense.solveLowerTransposed(root, directions[d], m);
    }
    return directions;
  }
}
