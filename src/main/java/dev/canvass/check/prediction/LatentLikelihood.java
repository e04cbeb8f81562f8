package dev.canvass.check.prediction;

import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Orthant;
import dev.canvass.numerics.math.Variates;
import java.util.Arrays;
import java.util.Comparator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood, given the other units, of a unit with censored or rounded items: the density of
 * its exact items, times the probability given them that the others lie in their intervals.
 *
 * <p>Each rounded item's probability is taken given the latent values of those before it, as in
 * Genz's (1992) method with one point. Where those are the draw's own, the reciprocal is an exact
 * importance ratio for leaving the unit out. Where the fit never saw the unit they are drawn, and
 * the mean over the draws is its probability.
 */
final class LatentLikelihood {
  /**
   * How far the ends of an item's interval, and its latent value, lie above its mean at each draw.
   */
  record ItemInterval(double[] from, double[] to, double[] value) {
    private boolean isExact() {
      return from[0] == to[0];
    }

    private boolean isOneSided() {
      return Double.isInfinite(from[0]) != Double.isInfinite(to[0]);
    }

    /** The sign that turns a censored item's bound into a lower bound. */
    private int sign() {
      return isOneSided() && Double.isInfinite(from[0]) ? -1 : 1;
    }

    private double[] bound() {
      return sign() < 0 ? to : from;
    }
  }

  private LatentLikelihood() {}

  /**
   * The log likelihood at each draw.
   *
   * @param unseen draws the latent values, if the posterior is not given this unit
   */
  static double[] of(
      ItemInterval[] items, double[][][] covariance, @Nullable RandomGenerator unseen) {
    int n = items.length;
    // The exact items, then the rounded ones, then the censored ones from the least likely.
    int[] order =
        IntStream.range(0, n)
            .boxed()
            .sorted(Comparator.comparingDouble(item -> rank(items[item], covariance[item][item])))
            .mapToInt(Integer::intValue)
            .toArray();
    int held = (int) Arrays.stream(items).filter(item -> !item.isOneSided()).count();
    int[] censored = IntStream.range(held, n).toArray();
    int[] signs = Arrays.stream(order).map(item -> items[item].sign()).toArray();
    double[] root = new double[n * n];
    double[] tailRoot = new double[n * n];
    double[] whitened = new double[n];
    double[] edges = new double[n];
    double[] logLikelihood = new double[items[0].value.length];
    for (int draw = 0; draw < logLikelihood.length; draw++) {
      for (int i = 0; i < n * n; i++) {
        root[i] = signs[i / n] * signs[i % n] * covariance[order[i / n]][order[i % n]][draw];
      }
      if (!Dense.cholesky(root, root, n)) {
        logLikelihood[draw] = Double.NaN;
        continue;
      }
      for (int i = 0; i < n; i++) {
        ItemInterval item = items[order[i]];
        double mean = Dense.dot(root, i * n, whitened, 0, Math.min(i, held));
        double sd = root[i * n + i];
        whitened[i] = (item.value[draw] - mean) / sd;
        if (i >= held) {
          edges[i - held] = signs[i] * item.bound()[draw] - mean;
        } else if (item.isExact()) {
          logLikelihood[draw] += Normal.logDensity(whitened[i]) - Math.log(sd);
        } else {
          double from = (item.from[draw] - mean) / sd;
          double to = (item.to[draw] - mean) / sd;
          logLikelihood[draw] += Normal.logBetween(from, to);
          whitened[i] = unseen == null ? whitened[i] : Variates.truncatedNormal(from, to, unseen);
        }
      }
      if (held < n) {
        Dense.select(root, n, censored, tailRoot);
        logLikelihood[draw] += Orthant.logProbability(tailRoot, edges, censored.length);
      }
    }
    return logLikelihood;
  }

  private static double rank(ItemInterval item, double[] variances) {
    return item.isOneSided()
        ? -item.sign() * Moments.mean(item.bound()) / Math.sqrt(Moments.mean(variances))
        : item.isExact() ? Double.NEGATIVE_INFINITY : -Double.MAX_VALUE;
  }
}
