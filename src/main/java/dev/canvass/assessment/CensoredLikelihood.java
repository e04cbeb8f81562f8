package dev.canvass.assessment;

import dev.canvass.diagnostics.Moments;
import dev.canvass.math.Dense;
import dev.canvass.math.Normal;
import dev.canvass.math.Orthant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A censored unit's likelihood given the others: the density of its exact items, times the
 * probability given them that the censored ones lie at or beyond their bounds.
 */
final class CensoredLikelihood {
  private CensoredLikelihood() {}

  /**
   * The log likelihood at each draw.
   *
   * @param gaps {@code [item][draw]}: how far each value or bound lies above its mean
   * @param sides each item's {@link Sample#censoring}
   */
  static double[] of(double[][] gaps, double[][][] covariance, int[] sides) {
    int n = sides.length;
    // The exact items, then the censored ones from the least likely.
    int[] order =
        IntStream.range(0, n)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    item ->
                        sides[item] == 0
                            ? Double.NEGATIVE_INFINITY
                            : -sides[item]
                                * Moments.mean(gaps[item])
                                / Math.sqrt(Moments.mean(covariance[item][item]))))
            .mapToInt(Integer::intValue)
            .toArray();
    int exact = (int) Arrays.stream(sides).filter(side -> side == 0).count();
    int[] censored = IntStream.range(exact, n).toArray();
    // A change of sign makes every bound a lower one.
    int[] signs = Arrays.stream(order).map(item -> sides[item] < 0 ? -1 : 1).toArray();
    double[] root = new double[n * n];
    double[] tailRoot = new double[n * n];
    double[] whitened = new double[n];
    double[] edges = new double[n];
    double[] logLikelihood = new double[gaps[0].length];
    for (int draw = 0; draw < logLikelihood.length; draw++) {
      for (int i = 0; i < n * n; i++) {
        root[i] = signs[i / n] * signs[i % n] * covariance[order[i / n]][order[i % n]][draw];
      }
      double log = Dense.cholesky(root, root, n) ? 0 : Double.NaN;
      for (int i = 0; i < n; i++) {
        double rest =
            signs[i] * gaps[order[i]][draw]
                - Dense.dot(root, i * n, whitened, 0, Math.min(i, exact));
        if (i < exact) {
          whitened[i] = rest / root[i * n + i];
          log += Normal.logDensity(whitened[i]) - Math.log(root[i * n + i]);
        } else {
          edges[i - exact] = rest;
        }
      }
      Dense.select(root, n, censored, tailRoot);
      logLikelihood[draw] = log + Orthant.logProbability(tailRoot, edges, censored.length);
    }
    return logLikelihood;
  }
}
