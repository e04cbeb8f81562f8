package dev.canvass.design.weighting;

import dev.canvass.design.Influence;
import dev.canvass.design.Linearised;
import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One equation's {@link Calibration}, applied to the draws.
 *
 * <p>Its <em>components</em> are what the design's variance is matched in: the estimating
 * equations, whitened so that the first is the mean's, and for a normal response the log of its
 * variance.
 */
final class WeightedEquation {
  /**
   * Leverages are capped here, since a row that alone decides a coefficient has no residual to
   * inflate.
   */
  private static final double MOST_LEVERAGE = 0.9;

  final int components;

  private final Posterior posterior;
  private final Calibration calibration;
  private final FittedRows fitted;
  private final double[][] shifts;
  private final double[] slopes;
  private final double[] root;

  /** {@code [component][row]}: the root's inverse times x. */
  private final double[][] whitened;

  /**
   * {@code [stage][row]}: the derivatives of w m in that stage's predictor, and in its variance.
   */
  private final double[][] onPredictor;

  private final double[][] onVariance;

  /** The place in a draw of each level's intercept, as {@code [grouping][level]}. */
  private final int[][] intercepts;

  /** A normal row's expected squared residual after the shifts, over its variance. */
  private final double[] squares;

  private final double meanSquare;
  private final double logVarianceRatio;

  WeightedEquation(Posterior posterior, Calibration calibration) {
    this.posterior = posterior;
    this.calibration = calibration;
    this.fitted = calibration.fitted;
    int p = calibration.x.length;
    this.components = p + (fitted.draws.followsFamily ? 0 : 1);
    this.shifts = calibration.shifts();
    this.slopes = calibration.slopes(shifts);
    this.root = calibration.informationRoot(slopes);
    this.whitened = new double[p][fitted.size];
    this.onPredictor = new double[fitted.lastStage + 1][fitted.size];
    this.onVariance = new double[fitted.lastStage + 1][fitted.size];
    this.intercepts =
        calibration.groupings.stream()
            .map(grouping -> grouping.intercepts(posterior, fitted.draws.equation))
            .toArray(int[][]::new);
    double answered = calibration.sum(this::observedWeight);
    double rate = answered / calibration.sum(i -> calibration.weights[i]);
    IntStream.range(0, fitted.size).forEach(i -> linearise(i, observedWeight(i) / rate));
    this.squares =
        IntStream.range(0, fitted.size)
            .mapToDouble(i -> square(i, shifts[fitted.lastStage][i]))
            .toArray();
    this.meanSquare = calibration.sum(i -> observedWeight(i) * squares[i]) / answered;
    this.logVarianceRatio =
        Math.log(
            meanSquare
                / IntStream.range(0, fitted.size)
                    .filter(i -> fitted.observed[i])
                    .mapToDouble(i -> square(i, 0))
                    .average()
                    .orElseThrow());
  }

  /**
   * The design's error of each component: a sandwich. Residuals are divided by 1 - their leverage,
   * as a jackknife would.
   */
  List<Linearised> errors(Representation representation) {
    Sample sample = posterior.sample();
    int response = fitted.draws.response;
    int[] rows = fitted.draws.rows;
    double[] residuals = new double[fitted.size];
    double[] spreads = new double[fitted.size];
    for (int i = 0; i < fitted.size; i++) {
      double leverage = 0;
      for (double[] column : whitened) {
        leverage += calibration.weights[i] * slopes[i] * column[i] * column[i];
      }
      double residual =
          fitted.y[i] - fitted.expected(0, i, shifts[0][i], calibration.newVariance(0, i));
      double draws = representation.drawsTrials() ? Math.max(1, fitted.units[i]) : 1;
      double inflation = 1 / (1 - Math.min(leverage / draws, MOST_LEVERAGE));
      residuals[i] = inflation * residual;
      if (fitted.observed[i] && fitted.units[i] > 1) {
        spreads[i] =
            inflation * Influence.Trials.spread(sample.y()[response][rows[i]], fitted.units[i]);
      }
    }
    // The effects that the fill-in adds leave these with a sum that is no sampling error.
    double centre =
        calibration.sum(i -> calibration.weights[i] * residuals[i])
            / calibration.sum(i -> calibration.weights[i] * slopes[i]);
    double answered = calibration.sum(this::observedWeight);
    List<Linearised> errors = new ArrayList<>();
    for (int c = 0; c < components; c++) {
      double[] values = new double[fitted.size];
      double[] within = new double[fitted.size];
      for (int i = 0; i < fitted.size; i++) {
        if (c < whitened.length) {
          values[i] = calibration.scale * whitened[c][i] * (residuals[i] - slopes[i] * centre);
          within[i] = calibration.scale * whitened[c][i] * spreads[i];
        } else if (fitted.observed[i]) {
          values[i] = calibration.scale * (squares[i] / meanSquare - 1) / answered;
        }
      }
      errors.add(representation.error(response, rows, values, within));
    }
    return errors;
  }

  /** Returns the components at a draw, including its levels' noise, up to a constant. */
  double[] componentsAt(int draw, double[] normals) {
    EquationDraws.At at = fitted.draws.at(draw);
    double[] moves = new double[fitted.size];
    double[] noise = at.elsewhere();
    for (int stage = 0; stage <= fitted.lastStage; stage++) {
      if (stage > 0) {
        int[] level = calibration.levels[stage - 1];
        double[] drawn = calibration.levelShifts[stage - 1].draw(level, normals);
        Arrays.setAll(noise, i -> noise[i] + drawn[level[i]]);
      }
      Vectors.addProduct(moves, onPredictor[stage], at.eta()[stage], fitted.size);
      Vectors.addProduct(moves, onPredictor[stage], noise, fitted.size);
      for (int k = stage; fitted.draws.followsFamily && k < fitted.lastStage; k++) {
        for (int i = 0; i < fitted.size; i++) {
          moves[i] += onVariance[stage][i] * calibration.effectRatios[k] * at.variances()[k][i];
        }
      }
    }
    return IntStream.range(0, components)
        .mapToDouble(
            c ->
                c < whitened.length
                    ? Vectors.dot(whitened[c], moves, fitted.size)
                    : fitted.draws.logVariance(draw))
        .toArray();
  }

  /**
   * Shifts a copy of a draw, and adds the levels' noise and the {@code extra} noise of each
   * component.
   */
  void apply(int draw, double[] normals, double[] extra, double[] values) {
    Layout layout = posterior.sample().layout();
    int equation = fitted.draws.equation;
    double unit = fitted.draws.unit(draw);
    int p = whitened.length;
    double[] moves = Arrays.copyOf(extra, p);
    Dense.solveLowerTransposed(root, moves, p);
    for (int c = 0; c < p; c++) {
      values[layout.coefficient(equation, c)] +=
          unit * (calibration.coefficientShifts[c] + moves[c]);
    }
    for (int k = 0; k < intercepts.length; k++) {
      LevelShifts levels = calibration.levelShifts[k];
      double[] noise = levels.draw(calibration.levels[k], normals);
      for (int level = 0; level < intercepts[k].length; level++) {
        values[intercepts[k][level]] += unit * (levels.shift()[level] + noise[level]);
      }
      for (int term : calibration.groupings.get(k).terms()) {
        for (int column = 0; column < layout.width(term); column++) {
          int effect = layout.effect(term, equation, column);
          scaleVariance(
              values,
              calibration.effectRatios[k],
              effect,
              layout.effects(term),
              other -> posterior.places().delta(term, effect, other));
        }
      }
    }
    if (!fitted.draws.followsFamily) {
      int block = layout.blockOf(layout.occasionOf(equation));
      for (int outcome : layout.outcomesOfBlock(block)) {
        int component = layout.componentOf(outcome);
        if (layout.equationOf(outcome) == equation) {
          scaleVariance(
              values,
              Math.exp(logVarianceRatio + extra[p]),
              component,
              layout.blockSize(),
              other -> posterior.places().sigma(block, component, other));
        }
      }
    }
  }

  /** Multiplies one variance of a covariance matrix by a ratio, and keeps the correlations. */
  private static void scaleVariance(
      double[] values, double ratio, int own, int size, IntUnaryOperator place) {
    for (int other = 0; other < size; other++) {
      values[place.applyAsInt(other)] *= other == own ? ratio : Math.sqrt(ratio);
    }
  }

  private void linearise(int i, double weight) {
    double[] covariates = Arrays.stream(calibration.x).mapToDouble(column -> column[i]).toArray();
    Dense.solveLower(root, covariates, covariates.length);
    IntStream.range(0, covariates.length).forEach(c -> whitened[c][i] = covariates[c]);
    double step = 1e-3;
    for (int stage = 0; stage <= fitted.lastStage; stage++) {
      double share = weight * calibration.share(stage, i);
      double shift = shifts[stage][i];
      double variance = calibration.newVariance(stage, i);
      onPredictor[stage][i] = share * fitted.slope(stage, i, shift, variance);
      // The heat equation: d / d variance is half the second derivative in the mean.
      onVariance[stage][i] =
          share
              * (fitted.slope(stage, i, shift + step, variance)
                  - fitted.slope(stage, i, shift - step, variance))
              / (4 * step);
    }
  }

  private double square(int i, double shift) {
    int last = fitted.lastStage;
    return fitted.draws.followsFamily
        ? 1
        : (Math.pow(fitted.mean[last][i] + shift, 2) + fitted.variance[last][i])
            / fitted.unitVariance[i];
  }

  private double observedWeight(int i) {
    return fitted.observed[i] ? calibration.weights[i] : 0;
  }
}
