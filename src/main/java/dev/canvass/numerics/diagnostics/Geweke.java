package dev.canvass.numerics.diagnostics;

import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Geweke's (1992) z: the mean of a chain's first tenth less that of its last half, over its
 * standard error. As in R's coda, each part's spectral density at zero comes from an autoregression
 * whose order AIC chooses.
 */
public final class Geweke {
  private static final int LEAST_DRAWS = 20;

  private Geweke() {}

  /** Returns NaN for a chain that is constant, very short or not finite. */
  public static double z(double[] chain) {
    int n = chain.length;
    if (n < LEAST_DRAWS) {
      return Double.NaN;
    }
    double[] first = Arrays.copyOfRange(chain, 0, (int) Math.ceil(1 + 0.1 * (n - 1)));
    double[] last = Arrays.copyOfRange(chain, (int) Math.floor(n - 0.5 * (n - 1)) - 1, n);
    return (Moments.mean(first) - Moments.mean(last))
        / Math.sqrt(spectrumAtZero(first) / first.length + spectrumAtZero(last) / last.length);
  }

  /** v / (1 - sum phi)^2, with Yule-Walker coefficients from the Levinson-Durbin recursion. */
  private static double spectrumAtZero(double[] values) {
    int n = values.length;
    Autocovariance autocovariance = new Autocovariance(values);
    double[] covariances =
        IntStream.rangeClosed(0, (int) Math.min(n - 2, 10 * Math.log10(n)))
            .mapToDouble(autocovariance::at)
            .toArray();
    double variance = covariances[0];
    double[] phi = {};
    double leastAic = n * Math.log(variance);
    double spectrum = variance * n / (n - 1);
    for (int order = 1; order < covariances.length && variance > 0; order++) {
      double reflection = covariances[order];
      for (int j = 0; j < phi.length; j++) {
        reflection -= phi[j] * covariances[order - 1 - j];
      }
      reflection /= variance;
      double[] next = Arrays.copyOf(phi, order);
      for (int j = 0; j < phi.length; j++) {
        next[j] -= reflection * phi[order - 2 - j];
      }
      next[order - 1] = reflection;
      phi = next;
      variance *= 1 - reflection * reflection;
      double aic = n * Math.log(variance) + 2.0 * order;
      if (aic < leastAic) {
        leastAic = aic;
        spectrum = variance * n / (n - order - 1) / Math.pow(1 - Vectors.sum(phi, 0, order), 2);
      }
    }
    return spectrum;
  }
}
