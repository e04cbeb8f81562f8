package dev.canvass.numerics.diagnostics;

import java.util.Arrays;

/** One quantity's draws as R's posterior package summarises them. What is undefined is NaN. */
public record Summary(
    String variable,
    double mean,
    double median,
    double sd,
    double mad,
    double q5,
    double q95,
    double rhat,
    double essBulk,
    double essTail,
    double mcseMean) {
  /** Makes the median absolute deviation estimate a normal distribution's sd. */
  private static final double MAD_CONSTANT = 1.4826;

  public static Summary of(String variable, double[][] chains) {
    Ranking ranking = new Ranking(Convergence.split(chains));
    double[][] scores = ranking.normalScores();
    double[] sorted = sorted(chains, ranking);
    if (Double.isNaN(sorted[sorted.length - 1])) {
      Arrays.fill(sorted, Double.NaN);
    }
    double median = Moments.quantile(sorted, 0.5);
    double sd = Moments.sd(sorted);
    double q5 = Moments.quantile(sorted, 0.05);
    double q95 = Moments.quantile(sorted, 0.95);
    double[][] folded = Convergence.fold(chains, median);
    Ranking foldedRanking = new Ranking(Convergence.split(folded));
    double bulkRhat = Convergence.rhat(scores);
    double tailRhat = Convergence.rhat(foldedRanking.normalScores());
    return new Summary(
        variable,
        Moments.mean(sorted),
        median,
        sd,
        MAD_CONSTANT * Moments.quantile(sorted(folded, foldedRanking), 0.5),
        q5,
        q95,
        // Two-valued draws can fold to a constant, which must not hide the bulk's verdict.
        Double.isNaN(tailRhat) ? bulkRhat : Math.max(bulkRhat, tailRhat),
        Convergence.ess(scores),
        Double.isFinite(sd)
            ? Math.min(Convergence.shareEss(chains, q5), Convergence.shareEss(chains, q95))
            : Double.NaN,
        sd / Math.sqrt(Convergence.meanEss(chains)));
  }

  /** Returns a summary in which every figure is NaN. */
  public static Summary undefined(String variable) {
    double none = Double.NaN;
    return new Summary(variable, none, none, none, none, none, none, none, none, none, none);
  }

  /**
   * Returns all draws in order. The halves' ranking serves unless the chains' length is odd, when
   * it lacks their middle draws.
   */
  private static double[] sorted(double[][] chains, Ranking ofHalves) {
    return chains[0].length % 2 == 0 ? ofHalves.sorted : Moments.sorted(Moments.pool(chains));
  }

  public boolean isConstant() {
    return sd == 0;
  }

  public Summary withMean(double other) {
    return new Summary(variable, other, median, sd, mad, q5, q95, rhat, essBulk, essTail, mcseMean);
  }
}
