package dev.canvass.design.weighting;

import dev.canvass.input.InputException;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The shifts that make one equation agree with the weighted sample. The coefficients solve
 *
 * <pre>sum w x (y - m) = 0,    m = sum over stages k of (kappa_k - kappa_k+1) E(y | stage k)</pre>
 *
 * <p>where m is what the fill-in gives the units that a row stands for, with kappa_0 = 1 and each
 * other a {@link Grouping#ownShare}. So a filled-in total is the regression estimator's. A discrete
 * equation keeps its prior. The variances are scaled by their weighted over their plain moments.
 */
final class Calibration {
  private static final int MOST_STEPS = 100;
  private static final double TOLERANCE = 1e-8;

  /** A Newton step changes a discrete row's predictor by at most this. */
  private static final double LONGEST_STEP = 2;

  final FittedRows fitted;
  final List<Grouping> groupings;

  /** {@code [column][row]}. */
  final double[][] x;

  /** {@code [grouping][row]}. */
  final int[][] levels;

  /**
   * The rows' weights, scaled to sum to the effective sample size so that the prior has its proper
   * influence.
   */
  final double[] weights;

  /** The factor by which the weights were scaled. */
  final double scale;

  final double[] coefficientShifts;
  final LevelShifts[] levelShifts;

  /** The factor by which each grouping's variances are multiplied. */
  final double[] effectRatios;

  private final double[] priorPrecisions;
  private final double[] coefficients;

  /**
   * Solves for the shifts. {@code precisions} holds the prior precision of every coefficient of the
   * model.
   */
  Calibration(
      Posterior posterior, FittedRows fitted, Representation representation, double[] precisions) {
    Sample sample = posterior.sample();
    int[] rows = fitted.draws.rows;
    int equation = fitted.draws.equation;
    this.fitted = fitted;
    this.groupings = representation.groupings;
    this.x = Vectors.pick(sample.x(), rows);
    this.levels =
        groupings.stream()
            .map(grouping -> Vectors.pick(grouping.level(), rows))
            .toArray(int[][]::new);
    this.weights = Vectors.pick(representation.weights, rows);
    this.scale =
        sum(i -> weights[i] * fitted.units[i])
            / sum(i -> weights[i] * weights[i] * fitted.units[i]);
    Vectors.scale(weights, scale, weights.length);
    int[] places =
        IntStream.range(0, x.length).map(c -> sample.layout().coefficient(equation, c)).toArray();
    this.priorPrecisions = Vectors.pick(precisions, places);
    this.coefficients = Arrays.stream(places).mapToDouble(posterior::mean).toArray();
    this.coefficientShifts = new double[x.length];
    this.levelShifts =
        groupings.stream()
            .map(grouping -> LevelShifts.none(grouping.levels()))
            .toArray(LevelShifts[]::new);
    this.effectRatios = Vectors.ones(groupings.size());

    solve();
    int[] unitOfRow = sample.unitOfRow();
    for (int k = 0; k < levelShifts.length; k++) {
      if (groupings.get(k).intercepts(posterior, equation).length > 0) {
        levelShifts[k] = LevelShifts.of(fitted, representation, k, unitOfRow, shifts()[k]);
      }
      boolean independent =
          Arrays.stream(groupings.get(k).terms())
              .allMatch(term -> sample.terms().get(term).structure().isIndependent());
      effectRatios[k] = independent ? effectRatio(k) : 1;
    }
    solve();
  }

  /** {@code [stage][row]}: what the shifts add to the predictor. */
  double[][] shifts() {
    double[][] shifts = new double[fitted.lastStage + 1][fitted.size];
    IntStream.range(0, x.length)
        .forEach(c -> Vectors.addScaled(shifts[0], coefficientShifts[c], x[c], fitted.size));
    for (int k = 0; k < levels.length; k++) {
      Vectors.gather(shifts[k + 1], levelShifts[k].shift(), levels[k]);
      Vectors.addScaled(shifts[k + 1], 1, shifts[k], fitted.size);
    }
    return shifts;
  }

  /** kappa_k - kappa_k+1. */
  double share(int stage, int i) {
    int row = fitted.draws.rows[i];
    return (stage == 0 ? 1 : groupings.get(stage - 1).ownShare()[row])
        - (stage == fitted.lastStage ? 0 : groupings.get(stage).ownShare()[row]);
  }

  /** The variance of the new levels' effects at a stage. */
  double newVariance(int stage, int i) {
    double variance = 0;
    for (int k = stage; k < fitted.lastStage; k++) {
      variance += effectRatios[k] * fitted.newVariance[k][i];
    }
    return variance;
  }

  /** The Cholesky factor of sum w (dm / d eta) x x', plus the prior's precision. */
  double[] informationRoot(double[] slopes) {
    int p = x.length;
    double[] root = new double[p * p];
    double[] weighted = new double[fitted.size];
    for (int a = 0; a < p; a++) {
      Vectors.multiply(weighted, weights, slopes, fitted.size);
      Vectors.multiply(weighted, weighted, x[a], fitted.size);
      for (int b = 0; b < p; b++) {
        root[a * p + b] =
            Vectors.dot(weighted, x[b], fitted.size) + (a == b ? priorPrecisions[a] : 0);
      }
    }
    if (!Dense.cholesky(root, root, p)) {
      throw unsolvable();
    }
    return root;
  }

  /** dm / d eta for a unit in new levels. */
  double[] slopes(double[][] shifts) {
    return IntStream.range(0, fitted.size)
        .mapToDouble(i -> fitted.slope(0, i, shifts[0][i], newVariance(0, i)))
        .toArray();
  }

  private void solve() {
    int p = x.length;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      double[][] shifts = shifts();
      double[] root = informationRoot(slopes(shifts));
      double[] residuals =
          IntStream.range(0, fitted.size)
              .mapToDouble(i -> weights[i] * (fitted.y[i] - filledIn(shifts, i)))
              .toArray();
      double[] step = new double[p];
      Arrays.setAll(
          step,
          c ->
              Vectors.dot(x[c], residuals, fitted.size)
                  - priorPrecisions[c] * (coefficients[c] + coefficientShifts[c]));
      Dense.solveLower(root, step, p);
      double distance = Vectors.dot(step, step, p);
      Dense.solveLowerTransposed(root, step, p);
      Vectors.addScaled(coefficientShifts, damping(step), step, p);
      if (!fitted.draws.followsFamily || distance < TOLERANCE) {
        return;
      }
    }
    throw unsolvable();
  }

  private double damping(double[] step) {
    double[] moves = new double[fitted.size];
    IntStream.range(0, x.length)
        .forEach(c -> Vectors.addScaled(moves, step[c], x[c], moves.length));
    return fitted.draws.followsFamily
        ? Math.min(1, LONGEST_STEP / Arrays.stream(moves).map(Math::abs).max().orElseThrow())
        : 1;
  }

  private double filledIn(double[][] shifts, int i) {
    double mean = 0;
    for (int stage = 0; stage <= fitted.lastStage; stage++) {
      mean +=
          share(stage, i)
              * fitted.expected(
                  stage, i, shifts[stage][i] + fitted.elsewhere[i], newVariance(stage, i));
    }
    return mean;
  }

  /**
   * Returns the weighted over the unweighted variance of a grouping's effects. A level counts by
   * its rows' mean weight, which is about the inverse of its chance to be drawn.
   */
  private double effectRatio(int k) {
    int[] rowsOfLevel = new int[groupings.get(k).levels()];
    Arrays.stream(levels[k]).forEach(level -> rowsOfLevel[level]++);
    double plain =
        effectMoment(k, i -> 1.0 / rowsOfLevel[levels[k][i]], new double[rowsOfLevel.length]);
    double weighted =
        effectMoment(k, i -> weights[i] / rowsOfLevel[levels[k][i]], levelShifts[k].shift());
    return plain > 0 && weighted > 0 ? weighted / plain : 1;
  }

  private double effectMoment(int k, IntToDoubleFunction weight, double[] shift) {
    IntToDoubleFunction effect = i -> fitted.effect(k, i) + shift[levels[k][i]];
    double total = sum(weight);
    double centre = sum(i -> weight.applyAsDouble(i) * effect.applyAsDouble(i)) / total;
    return sum(
            i ->
                weight.applyAsDouble(i)
                    * (Math.pow(effect.applyAsDouble(i) - centre, 2) + fitted.effectVariance[k][i]))
        / total;
  }

  double sum(IntToDoubleFunction ofRow) {
    return IntStream.range(0, fitted.size).mapToDouble(ofRow).sum();
  }

  private static InputException unsolvable() {
    return new InputException(
        "weighted_fit finds no coefficients that agree with the weighted sample, as when a few rows"
            + " have nearly all the weight. Trim the largest weights, or use fewer covariates.");
  }
}
