package dev.canvass.check.prediction;

import dev.canvass.check.prediction.DrawArrays.Loading;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Predicts the normal items of each unit of one cluster from the other units, at every draw, with
 * the cluster's effects integrated out: the inner expectation of Nandram's (3.6). Other terms'
 * effects are taken at the draw's values, and count in B'x.
 *
 * <p>Given all its units the {@link ClusterEffects} are N(m, C^-1). Without one, that unit's latent
 * values are normal with precision K = P - P Z C^-1 Z' P, and exceed their mean by K^-1 P (t - B'x
 * - Z m). The others' censored and rounded values are taken at the draw's latent ones.
 */
final class ClusterPredictor {
  /**
   * One unit's distribution given the others.
   *
   * @param excess {@code [item][draw]}: how far its latent values lie above their mean
   * @param logDensity the log density of its latent values at each draw
   */
  record Prediction(double[][] excess, double[][][] covariance, double[] logDensity) {}

  /** The matrices that are the same for all units with the same outcomes and loadings. */
  private record DeletedCovariance(
      int[] outcomes,
      List<Loading> loadings,
      double[][][] precision,
      double[][][] covariance,
      double[] logDeterminant) {}

  private final DrawArrays arrays;
  private final int draws;

  private final ClusterEffects effects;
  private final double[][] effectMean;
  private final Deque<DeletedCovariance> recent = new ArrayDeque<>();

  /** The effects must not change while this predictor is in use. */
  ClusterPredictor(DrawArrays arrays, ClusterEffects effects) {
    this.arrays = arrays;
    this.draws = arrays.draws;
    this.effects = effects;
    this.effectMean = effects.mean();
  }

  /**
   * Predicts a unit that the effects are not conditioned on, whose covariance is P^-1 + Z C^-1 Z'.
   * This costs an inversion for each unit, but K would lose all its digits where an area's error is
   * tiny.
   */
  Prediction predictUnseen(ObservedUnit unit) {
    List<Loading> loadings = arrays.loadings(unit);
    double[][][] covariance = Stacks.invert(arrays.precision(unit), new double[draws]);
    effects.addCovariance(covariance, loadings);
    double[] logDeterminant = new double[draws];
    double[][][] precision = Stacks.invert(covariance, logDeterminant);
    Vectors.scale(logDeterminant, -1, draws);
    double[][] excess = residuals(unit, loadings);
    return prediction(excess, Stacks.times(precision, excess), covariance, logDeterminant);
  }

  Prediction predict(ObservedUnit unit) {
    DeletedCovariance shared = deletedCovariance(unit);
    double[][] weighted = Stacks.times(shared.precision(), residuals(unit, shared.loadings()));
    return prediction(
        Stacks.times(shared.covariance(), weighted),
        weighted,
        shared.covariance(),
        shared.logDeterminant().clone());
  }

  /**
   * Completes a prediction. On entry {@code logDensity} holds the log determinant of the precision,
   * and {@code weighted} the precision times the excess.
   */
  private Prediction prediction(
      double[][] excess, double[][] weighted, double[][][] covariance, double[] logDensity) {
    for (int item = 0; item < excess.length; item++) {
      Vectors.subtractProduct(logDensity, excess[item], weighted[item], draws);
    }
    Vectors.setAffine(logDensity, 0.5, logDensity, -excess.length * Normal.LOG_ROOT_TWO_PI, draws);
    return new Prediction(excess, covariance, logDensity);
  }

  /** t - B'x - Z m. */
  private double[][] residuals(ObservedUnit unit, List<Loading> loadings) {
    double[][] residuals = arrays.residuals(unit);
    for (Loading a : loadings) {
      Vectors.addScaled(residuals[a.item()], -a.z(), effectMean[a.effect()], draws);
    }
    return residuals;
  }

  private DeletedCovariance deletedCovariance(ObservedUnit unit) {
    List<Loading> loadings = arrays.loadings(unit);
    for (DeletedCovariance shared : recent) {
      if (Arrays.equals(shared.outcomes(), unit.outcome()) && shared.loadings().equals(loadings)) {
        return shared;
      }
    }
    int items = unit.items();
    double[][][] spread = new double[items][items][draws];
    effects.addCovariance(spread, loadings);
    double[][][] p = arrays.precision(unit);
    double[][][] deleted = Stacks.copy(p);
    for (int a = 0; a < items; a++) {
      double[][] row = Stacks.times(p, Stacks.times(spread, p[a]));
      for (int b = 0; b < items; b++) {
        Vectors.addScaled(deleted[a][b], -1, row[b], draws);
      }
    }
    double[] logDeterminant = new double[draws];
    DeletedCovariance shared =
        new DeletedCovariance(
            unit.outcome(), loadings, p, Stacks.invert(deleted, logDeterminant), logDeterminant);
    recent.addFirst(shared);
    // Under a spread, units share no precision.
    if (recent.size() > (arrays.sample.spread().varies() ? 0 : 8)) {
      recent.removeLast();
    }
    return shared;
  }
}
