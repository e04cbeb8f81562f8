package dev.canvass.numerics.diagnostics;

import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.RadixSort;
import java.util.Arrays;

/** The order of several chains' draws among them all. The chains have one length. */
public final class Ranking {
  /**
   * The normal scores of untied ranks. They are kept because all of a fit's quantities have the
   * same number of draws.
   */
  private static volatile double[] sharedScores = {};

  final double[] sorted;

  private final int chains;

  /** Where each sorted value lies in the chains, end to end. */
  private final int[] places;

  Ranking(double[][] draws) {
    chains = draws.length;
    sorted = Moments.pool(draws);
    places = new int[sorted.length];
    new RadixSort().sort(sorted, sorted.length, sorted, places);
  }

  /** The normal scores of some values' ranks. */
  public static double[] normalScores(double[] values) {
    return new Ranking(new double[][] {values}).normalScores()[0];
  }

  /**
   * {@code [chain][draw]}: the normal score of each rank, which is averaged over ties. It is NaN
   * for a draw that is not finite.
   */
  double[][] normalScores() {
    int n = sorted.length;
    double[] untied = untiedScores(n);
    double[] pooled = new double[n];
    for (int from = 0, to = 1; from < n; from = to++) {
      while (to < n && sorted[to] == sorted[from]) {
        to++;
      }
      double score = to == from + 1 ? untied[from] : score((from + 1 + to) / 2.0, n);
      for (int i = from; i < to; i++) {
        pooled[places[i]] = Double.isFinite(sorted[i]) ? score : Double.NaN;
      }
    }
    double[][] scores = new double[chains][];
    for (int chain = 0, length = n / chains; chain < chains; chain++) {
      scores[chain] = Arrays.copyOfRange(pooled, chain * length, (chain + 1) * length);
    }
    return scores;
  }

  private static double[] untiedScores(int n) {
    double[] scores = sharedScores;
    if (scores.length != n) {
      scores = new double[n];
      for (int i = 0; i < (n + 1) / 2; i++) {
        scores[i] = score(i + 1, n);
        scores[n - 1 - i] = -scores[i];
      }
      sharedScores = scores;
    }
    return scores;
  }

  /** Returns the normal score of a rank that counts from 1, with Blom's offset of 3/8. */
  private static double score(double rank, int n) {
    return Normal.quantile((rank - 0.375) / (n + 0.25));
  }
}
