package dev.canvass.output.report;

import dev.canvass.check.prediction.DeletedUnit;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;

/**
 * Nandram's Figure 1b. The i-th smallest of n standard normal values is the normal quantile of a
 * Beta(i, n + 1 - i) value, which gives exact pointwise bands.
 */
final class NormalPlot {
  private static final int BAND_POINTS = 25;
  private static final double QUANTILE_ACCURACY = 1e-12;

  private NormalPlot() {}

  /** Draws every outlier, and at most so many of the other residuals. */
  static Chart of(double[] sorted, int most) {
    int n = sorted.length;
    IntStream outliers =
        IntStream.range(0, n).filter(i -> Math.abs(sorted[i]) > DeletedUnit.OUTLIER);
    int[] drawn = IntStream.concat(outliers, evenInScore(n, most)).distinct().sorted().toArray();
    int[] banded = evenInScore(n, BAND_POINTS).toArray();
    return new Chart("normal")
        .with("limit", DeletedUnit.OUTLIER)
        .with("score", Arrays.stream(drawn).mapToDouble(i -> score(i, n)).toArray())
        .with("residual", Vectors.pick(sorted, drawn))
        .with("bandScore", Arrays.stream(banded).mapToDouble(i -> score(i, n)).toArray())
        .with("bandLower", Arrays.stream(banded).mapToDouble(i -> band(i, n, 0.025)).toArray())
        .with("bandUpper", Arrays.stream(banded).mapToDouble(i -> band(i, n, 0.975)).toArray());
  }

  /** Blom's normal score of a rank that counts from 0. */
  private static double score(int rank, int n) {
    return Normal.quantile((rank + 0.625) / (n + 0.25));
  }

  private static double band(int rank, int n, double probability) {
    return Normal.quantile(
        new BetaDistribution(null, rank + 1, n - rank, QUANTILE_ACCURACY)
            .inverseCumulativeProbability(probability));
  }

  /** Ranks that are evenly spaced along the plot's axis, so that the tails keep their detail. */
  private static IntStream evenInScore(int n, int most) {
    if (n <= most) {
      return IntStream.range(0, n);
    }
    double end = score(n - 1, n);
    return IntStream.range(0, most)
        .mapToDouble(i -> Normal.cdf(end * (2.0 * i / (most - 1) - 1)))
        .mapToInt(share -> (int) Math.round(share * (n + 0.25) - 0.625))
        .distinct();
  }
}
