package dev.canvass.numerics.diagnostics;

import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * A chain's autocovariances, with divisor n. Good chains need only the first few lags, which are
 * summed directly; a long lag brings them all by the Fourier transform.
 */
final class Autocovariance {
  private static final int DIRECT_LAGS = 100;

  private final double[] centred;
  private double[] allLags = {};

  Autocovariance(double[] chain) {
    centred = new double[chain.length];
    Vectors.setAffine(centred, 1, chain, -Moments.mean(chain), chain.length);
  }

  double at(int lag) {
    int n = centred.length;
    if (lag < DIRECT_LAGS) {
      return Dense.dot(centred, 0, centred, lag, n - lag) / n;
    }
    if (allLags.length == 0) {
      int padded = 4 * Integer.highestOneBit(n);
      double[][] parts = {Arrays.copyOf(centred, padded), new double[padded]};
      FastFourierTransformer.transformInPlace(
          parts, DftNormalization.STANDARD, TransformType.FORWARD);
      for (int i = 0; i < padded; i++) {
        parts[0][i] = parts[0][i] * parts[0][i] + parts[1][i] * parts[1][i];
        parts[1][i] = 0;
      }
      FastFourierTransformer.transformInPlace(
          parts, DftNormalization.STANDARD, TransformType.INVERSE);
      allLags = parts[0];
    }
    return allLags[lag] / n;
  }
}
