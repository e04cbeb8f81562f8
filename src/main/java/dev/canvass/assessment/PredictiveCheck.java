package dev.canvass.assessment;

import dev.canvass.diagnostics.Moments;
import dev.canvass.math.RandomStream;
import dev.canvass.math.Vectors;
import dev.canvass.model.Layout;
import dev.canvass.model.LinearPredictor;
import dev.canvass.model.family.ResponseScale;
import dev.canvass.parallel.Workers;
import dev.canvass.posterior.Posterior;
import dev.canvass.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A statistic of one response on one occasion, in the sample and in replicates of it. A replicate
 * has the same levels, covariates and missing items, and one draw's parameters and effects.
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
    for (int s = 0; s < layout.outcomes(); s++) {
      int outcome = s;
      int response = layout.responseOf(outcome);
      int[] rows = sample.rowsOf(outcome);
      if (rows.length < 2) {
        continue;
      }
      double[][] design = Vectors.pick(sample.design(), rows);
      int[][] levels = sample.levelsOf(rows);
      ResponseScale scale = sample.scales().get(response);
      double[][] replicated = new double[count][];
      Workers.forEach(
          count,
          threads,
          index -> {
            RandomStream random =
                new RandomStream(
                    seed, RandomStream.Purpose.PREDICTION, (long) outcome * count + index);
            int draw = (int) ((long) index * posterior.draws() / count);
            replicated[index] =
                statistics(replicate(posterior, draw, outcome, design, levels, random), scale);
          });
      double[] observed = statistics(Vectors.pick(sample.y()[response], rows), scale);
      boolean bounded =
          Double.isFinite(scale.latentLower()) || Double.isFinite(scale.latentUpper());
      for (int i = 0; i < STATISTICS.size() - (bounded ? 0 : 1); i++) {
        int which = i;
        checks.add(
            new PredictiveCheck(
                scale.name(),
                layout.occasions().get(layout.occasionOf(outcome)),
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
      Posterior posterior,
      int draw,
      int outcome,
      double[][] design,
      int[][] levels,
      RandomGenerator random) {
    Layout layout = posterior.sample().layout();
    int equation = layout.equationOf(outcome);
    double[] values = new double[levels[0].length];
    new LinearPredictor(layout)
        .add(
            equation,
            design,
            levels,
            posterior.beta(draw),
            posterior.effects(posterior.at(draw), equation),
            values);
    posterior
        .scale(draw, layout.responseOf(outcome))
        .family()
        .simulate(
            values,
            Arrays.stream(values)
                .map(x -> Math.sqrt(posterior.unitVariance(draw, outcome)))
                .toArray(),
            random);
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
