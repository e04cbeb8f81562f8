package dev.canvass.assessment;

import dev.canvass.diagnostics.Moments;
import dev.canvass.math.RandomStream;
import dev.canvass.math.Variates;
import dev.canvass.parallel.Workers;
import dev.canvass.survey.Layout;
import dev.canvass.survey.Posterior;
import dev.canvass.survey.ResponseScale;
import dev.canvass.survey.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A statistic of one response on one occasion, in the sample and in replicates of it. A replicate
 * has the same clusters, covariates and missing items, and one draw's parameters and effects.
 */
public record PredictiveCheck(
    String response, String occasion, String statistic, double observed, double[] replicates) {
  private static final List<String> STATISTICS =
      List.of("mean", "sd", "skewness", "share on a bound");
  private static final int MOST_REPLICATES = 1000;
  private static final double SURPRISING = 0.005;

  static List<PredictiveCheck> all(Posterior posterior, long seed, int threads) {
    Sample sample = posterior.sample();
    Layout layout = sample.layout();
    int count = Math.min(MOST_REPLICATES, posterior.draws());
    List<PredictiveCheck> checks = new ArrayList<>();
    for (int s = 0; s < layout.slots(); s++) {
      int slot = s;
      int response = layout.responseOf(slot);
      int[] rows = sample.rowsOf(slot);
      ResponseScale scale = sample.scales().get(response);
      double[][] replicated = new double[count][];
      Workers.forEach(
          count,
          threads,
          index -> {
            RandomStream random =
                new RandomStream(
                    seed, RandomStream.Purpose.PREDICTION, (long) slot * count + index);
            int draw = (int) ((long) index * posterior.draws() / count);
            replicated[index] = statistics(replicate(posterior, draw, slot, rows, random), scale);
          });
      double[] observed = statistics(Sample.pick(sample.y()[response], rows), scale);
      boolean bounded =
          Double.isFinite(scale.latentLower()) || Double.isFinite(scale.latentUpper());
      for (int i = 0; i < STATISTICS.size() - (bounded ? 0 : 1); i++) {
        int which = i;
        checks.add(
            new PredictiveCheck(
                scale.name(),
                layout.occasions().get(layout.occasionOf(slot)),
                STATISTICS.get(i),
                observed[i],
                Arrays.stream(replicated).mapToDouble(values -> values[which]).toArray()));
      }
    }
    return checks;
  }

  /** The share of replicates above the sample's value, with ties counted half. */
  public double tailProbability() {
    return Arrays.stream(replicates)
        .map(value -> value > observed ? 1 : value == observed ? 0.5 : 0)
        .average()
        .orElseThrow();
  }

  public boolean isSurprising() {
    return Math.min(tailProbability(), 1 - tailProbability()) < SURPRISING;
  }

  /** Such as "skewness of workup, 1978". */
  public String label() {
    return statistic + " of " + response + (occasion.isEmpty() ? "" : ", " + occasion);
  }

  private static double[] replicate(
      Posterior posterior, int draw, int slot, int[] rows, RandomGenerator random) {
    Sample sample = posterior.sample();
    ResponseScale scale = posterior.scale(draw, sample.layout().responseOf(slot));
    double sd = Math.sqrt(posterior.unitVariance(draw, slot));
    double lower = scale.latentLower();
    double upper = scale.latentUpper();
    double[] beta = posterior.beta(draw);
    double[] values = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      double mean = posterior.effectOn(draw, slot, sample.cluster()[rows[i]], sample.z(), rows[i]);
      for (int c = 0; c < sample.x().length; c++) {
        mean += sample.x()[c][rows[i]] * beta[posterior.places().beta(slot, c)];
      }
      values[i] =
          mean
              + sd
                  * (scale.truncated()
                      ? Variates.truncatedNormal((lower - mean) / sd, (upper - mean) / sd, random)
                      : random.nextGaussian());
    }
    scale.toOriginal(values, new double[values.length], values.length);
    return values;
  }

  private static double[] statistics(double[] values, ResponseScale scale) {
    double mean = Moments.mean(values);
    double second = 0;
    double third = 0;
    double onBound = 0;
    for (double value : values) {
      second += (value - mean) * (value - mean);
      third += (value - mean) * (value - mean) * (value - mean);
      onBound += value == scale.lower() || value == scale.upper() ? 1 : 0;
    }
    int n = values.length;
    return new double[] {
      mean,
      Math.sqrt(second / (n - 1)),
      second == 0 ? 0 : third / n / Math.pow(second / n, 1.5),
      onBound / n
    };
  }
}
