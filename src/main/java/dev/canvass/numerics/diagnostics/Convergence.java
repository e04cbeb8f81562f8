package dev.canvass.numerics.diagnostics;

import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * R-hat and effective sample sizes of Vehtari et al. (2021), for {@code [chain][draw]} arrays. Each
 * is NaN where the draws are constant, too few or not all finite.
 */
public final class Convergence {
  private Convergence() {}

  /** The effective size for the centre of the distribution. */
  public static double bulkEss(double[][] chains) {
    return ess(new Ranking(split(chains)).normalScores());
  }

  /** The effective size for the mean. */
  public static double meanEss(double[][] chains) {
    return ess(split(chains));
  }

  /** The mean over chains of the autocorrelations at lags from 0; NaN where there is none. */
  public static double[] autocorrelations(double[][] chains, int lags) {
    double[] correlations = new double[lags + 1];
    for (double[] chain : chains) {
      Autocovariance autocovariance = new Autocovariance(chain);
      double variance = autocovariance.at(0);
      for (int lag = 0; lag <= lags; lag++) {
        correlations[lag] +=
            lag < chain.length ? autocovariance.at(lag) / variance / chains.length : Double.NaN;
      }
    }
    return correlations;
  }

  /** The effective size for the probability of lying at or below a value. */
  static double shareEss(double[][] chains, double value) {
    double[][] halves = split(chains);
    for (double[] half : halves) {
      for (int i = 0; i < half.length; i++) {
        half[i] = half[i] <= value ? 1 : 0;
      }
    }
    return ess(halves);
  }

  /** Each chain's halves as two chains, without the middle draw of an odd length. */
  static double[][] split(double[][] chains) {
    double[][] halves = new double[2 * chains.length][];
    for (int chain = 0; chain < chains.length; chain++) {
      int n = chains[chain].length;
      halves[2 * chain] = Arrays.copyOfRange(chains[chain], 0, n / 2);
      halves[2 * chain + 1] = Arrays.copyOfRange(chains[chain], n - n / 2, n);
    }
    return halves;
  }

  static double[][] fold(double[][] chains, double median) {
    double[][] folded = new double[chains.length][chains[0].length];
    for (int chain = 0; chain < chains.length; chain++) {
      for (int i = 0; i < folded[chain].length; i++) {
        folded[chain][i] = Math.abs(chains[chain][i] - median);
      }
    }
    return folded;
  }

  static double rhat(double[][] chains) {
    if (isUndefined(chains)) {
      return Double.NaN;
    }
    int n = chains[0].length;
    double within = Moments.mean(Arrays.stream(chains).mapToDouble(Moments::variance).toArray());
    return Math.sqrt((n - 1.0) / n + Moments.variance(means(chains)) / within);
  }

  /** Geyer's initial monotone sequence estimator, over all chains. */
  static double ess(double[][] chains) {
    if (isUndefined(chains)) {
      return Double.NaN;
    }
    int n = chains[0].length;
    IntToDoubleFunction correlation = autocorrelation(chains);
    double even = 1;
    double pair = even + correlation.applyAsDouble(1);
    double monotonePair = pair;
    double sum = 0;
    int lag = 0;
    while (lag < n - 5 && pair > 0) {
      monotonePair = Math.min(monotonePair, pair);
      sum += monotonePair;
      lag += 2;
      even = correlation.applyAsDouble(lag);
      pair = even + correlation.applyAsDouble(lag + 1);
    }
    double last = even > 0 || pair >= 0 ? even : 0;
    double time = -1 + 2 * (lag == 0 ? 1 : sum) + last;
    double draws = (double) n * chains.length;
    // Antithetic chains can give a time near 0; the cap keeps their estimate stable.
    return draws / Math.max(time, 1 / Math.log10(draws));
  }

  /** The autocorrelation at each lag, with differences between the chains counted against it. */
  private static IntToDoubleFunction autocorrelation(double[][] chains) {
    int n = chains[0].length;
    Autocovariance[] each =
        Arrays.stream(chains).map(Autocovariance::new).toArray(Autocovariance[]::new);
    IntToDoubleFunction pooled =
        lag -> {
          double sum = 0;
          for (Autocovariance chain : each) {
            sum += chain.at(lag);
          }
          return sum / each.length;
        };
    double lagZero = pooled.applyAsDouble(0);
    double within = lagZero * n / (n - 1);
    double total = lagZero + (chains.length > 1 ? Moments.variance(means(chains)) : 0);
    return lag -> 1 - (within - pooled.applyAsDouble(lag)) / total;
  }

  private static boolean isUndefined(double[][] chains) {
    if (chains[0].length < 3) {
      return true;
    }
    boolean varies = false;
    for (double[] chain : chains) {
      if (!Double.isFinite(Vectors.sum(chain, 0, chain.length))) {
        return true;
      }
      for (int i = 0; !varies && i < chain.length; i++) {
        varies = chain[i] != chains[0][0];
      }
    }
    return !varies;
  }

  private static double[] means(double[][] chains) {
    double[] means = new double[chains.length];
    for (int chain = 0; chain < means.length; chain++) {
      means[chain] = Moments.mean(chains[chain]);
    }
    return means;
  }
}
