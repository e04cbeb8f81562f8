package dev.canvass.check.prediction;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.diagnostics.ParetoSmoothing;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How one sampled unit compares with its prediction from all the others. The arrays run over its
 * items, on the transformed scale. A discrete item's are on its own, with a randomised quantile
 * residual.
 *
 * @param value g(y); for a censored or rounded item, one draw of its latent value
 * @param predictor the deleted predictor e of Nandram's (3.6)
 * @param residual his (3.5): L^-1 (t - e), where L L' is the deleted covariance. Levels with
 *     variances of their own lengthen its tails, so there it is one of the {@link
 *     QuantileResiduals}.
 * @param pit the deleted predictive probability of a smaller y
 * @param shrinkage in an area-level model, the sampling error's share of the deleted variance on
 *     the transformed scale
 * @param logCpo the log deleted predictive density of the unit, on the original scale
 * @param refitted whether it comes from a fit without the unit, and not from importance sampling
 */
public record DeletedUnit(
    ObservedUnit unit,
    double[] value,
    double[] predictor,
    double[] sd,
    double[] residual,
    double[] pit,
    double[] shrinkage,
    double logCpo,
    double paretoK,
    boolean refitted) {
  public static final double OUTLIER = 3;

  /**
   * Reweights the draws to leave the unit out.
   *
   * @param latentDraw the draw whose latent values stand for censored and rounded ones
   * @param unseen see {@link LatentLikelihood#of}
   * @param weigher gives the draws' weights from the unit's log likelihood at each
   */
  static DeletedUnit of(
      DrawArrays arrays,
      ObservedUnit unit,
      ClusterPredictor.Prediction prediction,
      int latentDraw,
      @Nullable RandomGenerator unseen,
      Function<double[], ParetoSmoothing> weigher) {
    int n = unit.items();
    double[][] gaps = prediction.excess();
    double[] logLikelihood =
        IntStream.range(0, n).anyMatch(item -> arrays.isLatent(unit, item))
            ? LatentLikelihood.of(
                IntStream.range(0, n)
                    .mapToObj(item -> interval(arrays, unit, item, gaps[item]))
                    .toArray(LatentLikelihood.ItemInterval[]::new),
                prediction.covariance(),
                unseen)
            : prediction.logDensity();
    double[] value = new double[n];
    double[] beyond = new double[n];
    for (int item = 0; item < n; item++) {
      double[] bound = arrays.transformed(unit, item);
      if (arrays.isLatent(unit, item)) {
        double[] overshoot = arrays.latent(unit, item);
        Vectors.addScaled(overshoot, -1, bound, bound.length);
        Vectors.addScaled(gaps[item], -1, overshoot, bound.length);
        beyond[item] = overshoot[latentDraw];
      }
      value[item] = Moments.mean(bound) + beyond[item];
    }
    double jacobian = arrays.addJacobians(unit, logLikelihood);
    Vectors.setAffine(logLikelihood, 1, logLikelihood, jacobian, arrays.draws);
    ParetoSmoothing weights = weigher.apply(logLikelihood);
    double logCpo = weights.logMeanExp(logLikelihood);

    double[] residual = new double[n];
    double[] predictor = new double[n];
    double[] pit = new double[n];
    for (int item = 0; item < n; item++) {
      double gap = weights.mean(gaps[item]);
      residual[item] = gap + beyond[item];
      predictor[item] = value[item] - residual[item];
      double below =
          probabilityBelow(weights, gaps[item], beyond[item], prediction.covariance()[item][item]);
      pit[item] =
          arrays.sample.scales().get(unit.response()[item]).transformation().increases()
              ? below
              : 1 - below;
      Vectors.setAffine(gaps[item], 1, gaps[item], -gap, arrays.draws);
    }
    double[] covariance = covariance(weights, gaps, prediction.covariance());
    double[] sd =
        IntStream.range(0, n).mapToDouble(item -> Math.sqrt(covariance[item * n + item])).toArray();
    if (Dense.cholesky(covariance, covariance, n)) {
      Dense.solveLower(covariance, residual, n);
    } else {
      Arrays.fill(residual, Double.NaN);
    }
    if (arrays.sample.spread().hasLevels()) {
      for (int item = 0; item < n; item++) {
        Vectors.setAffine(gaps[item], 1, gaps[item], value[item] - predictor[item], arrays.draws);
      }
      QuantileResiduals.replace(residual, gaps, prediction.covariance(), weights.weights());
    }
    double[] shrinkage = new double[n];
    for (int item = 0; arrays.sample.layout().areaLevel() && item < n; item++) {
      shrinkage[item] =
          Math.pow(arrays.sample.errors()[unit.response()[item]][unit.row()[item]] / sd[item], 2);
    }
    return new DeletedUnit(
        unit, value, predictor, sd, residual, pit, shrinkage, logCpo, weights.k(), false);
  }

  /** Returns a unit whose arrays the caller is to fill. */
  static DeletedUnit blank(ObservedUnit unit, double logCpo, double paretoK) {
    int n = unit.items();
    return new DeletedUnit(
        unit,
        new double[n],
        new double[n],
        new double[n],
        new double[n],
        new double[n],
        new double[n],
        logCpo,
        paretoK,
        false);
  }

  /**
   * Joins parts that each hold some of a unit's items. All were computed with the whole unit's
   * weights.
   */
  static DeletedUnit joined(ObservedUnit unit, List<DeletedUnit> parts) {
    DeletedUnit whole = blank(unit, parts.get(0).logCpo, parts.get(0).paretoK);
    for (DeletedUnit part : parts) {
      for (int i = 0; i < part.unit.items(); i++) {
        int item = Arrays.binarySearch(unit.outcome(), part.unit.outcome()[i]);
        whole.value[item] = part.value[i];
        whole.predictor[item] = part.predictor[i];
        whole.sd[item] = part.sd[i];
        whole.residual[item] = part.residual[i];
        whole.pit[item] = part.pit[i];
        whole.shrinkage[item] = part.shrinkage[i];
      }
    }
    return whole;
  }

  DeletedUnit asRefitted() {
    return new DeletedUnit(
        unit, value, predictor, sd, residual, pit, shrinkage, logCpo, paretoK, true);
  }

  public boolean isOutlier(int item) {
    return Math.abs(residual[item]) > OUTLIER;
  }

  /** Whether the importance weights from this many draws are too uneven to trust. */
  public boolean isUnreliable(int draws) {
    return !refitted && !(paretoK <= ParetoSmoothing.limit(draws));
  }

  private static LatentLikelihood.ItemInterval interval(
      DrawArrays arrays, ObservedUnit unit, int item, double[] excess) {
    double[] latent = arrays.latent(unit, item);
    double[] from = arrays.overDraws(unit, item, ResponseScale::latentFrom);
    double[] to = arrays.overDraws(unit, item, ResponseScale::latentTo);
    for (int draw = 0; draw < excess.length; draw++) {
      from[draw] += excess[draw] - latent[draw];
      to[draw] += excess[draw] - latent[draw];
    }
    return new LatentLikelihood.ItemInterval(from, to, excess);
  }

  /**
   * The normal cdf, which is interpolated in the centre and exact in the tails, where its relative
   * error matters.
   */
  static double cdf(double z) {
    return Math.abs(z) < OUTLIER ? Normal.roughCdf(z) : Normal.cdf(z);
  }

  private static double probabilityBelow(
      ParetoSmoothing weights, double[] gaps, double beyond, double[] variances) {
    double probability = 0;
    for (int draw = 0; draw < gaps.length; draw++) {
      double z = (gaps[draw] + beyond) / Math.sqrt(variances[draw]);
      probability += weights.weights()[draw] * cdf(z);
    }
    return Math.min(probability, 1);
  }

  /** The mean of the covariances plus the covariance of the means. */
  private static double[] covariance(
      ParetoSmoothing weights, double[][] centred, double[][][] within) {
    int n = centred.length;
    double[] covariance = new double[n * n];
    for (int a = 0; a < n; a++) {
      for (int b = 0; b <= a; b++) {
        double[] terms = within[a][b].clone();
        Vectors.addProduct(terms, centred[a], centred[b], terms.length);
        covariance[a * n + b] = weights.mean(terms);
      }
    }
    return covariance;
  }
}
