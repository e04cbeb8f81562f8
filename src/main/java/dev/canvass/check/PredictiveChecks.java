package dev.canvass.check;

import dev.canvass.check.finding.Evidence;
import dev.canvass.check.finding.Remedy;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.Calibrated;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.RadixSort;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.runtime.parallel.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One outcome's posterior predictive checks: its moments, and each statistic that is to be
 * published from its values alone. All units weigh alike, in the sample and in its replicates.
 */
final class PredictiveChecks {
  /** A published statistic may be out by this much of a unit's variance: a fiftieth of its sd. */
  private static final double SLIGHT_BIAS = 0.0004;

  private static final List<String> MOMENTS = List.of("mean", "sd", "skewness", "share on a bound");

  private final OutcomeSimulator simulator;
  private final ResponseScale scale;
  private final DomainStatistics statistics;
  private final double units;

  PredictiveChecks(OutcomeSimulator simulator, List<Published> published) {
    this.simulator = simulator;
    this.scale = simulator.scale;
    this.statistics = DomainStatistics.unweighted(simulator, published);
    this.units =
        Vectors.sum(
            simulator.sample.trials(simulator.response, simulator.rows), 0, simulator.rows.length);
  }

  static boolean isMoment(String statistic) {
    return MOMENTS.contains(statistic);
  }

  /** Only the mean among the moments is published. */
  static Evidence evidence(PredictiveCheck check, Remedy remedy) {
    return check.evidence(
        MOMENTS.indexOf(check.statistic()) > 0 || !check.by().isEmpty()
            ? Evidence.SLIGHT
            : SLIGHT_BIAS,
        remedy);
  }

  List<PredictiveCheck> run(Posterior posterior, long seed, int threads) {
    int count = simulator.replicates();
    List<Published> published = statistics.published;
    // [replicate][statistic][domain], and the sample's last.
    double[][][] values = new double[count + 1][][];
    Workers.forEachWithWorkspace(
        count,
        threads,
        () -> {
          RadixSort sorter = new RadixSort();
          return index -> {
            int draw = (int) ((long) index * posterior.draws() / count);
            RandomStream random =
                new RandomStream(
                    seed,
                    RandomStream.Purpose.PREDICTION,
                    (long) simulator.outcome * count + index);
            values[index] =
                statistics(simulator.at(posterior, draw, Calibrated.NOT).apply(random), sorter);
          };
        });
    values[count] = statistics(simulator.observed(), new RadixSort());
    List<PredictiveCheck> checks = new ArrayList<>();
    for (int i = 0; i < moments(); i++) {
      int moment = i;
      checks.add(
          check(
              MOMENTS.get(i),
              "",
              Arrays.stream(values).mapToDouble(each -> each[published.size()][moment]).toArray()));
    }
    for (int i = 0; i < published.size(); i++) {
      int which = i;
      double[][] own = Arrays.stream(values).map(each -> each[which]).toArray(double[][]::new);
      String by = published.get(i).by();
      checks.add(
          check(
              published.get(i).indicator().label(),
              by,
              by.isEmpty()
                  ? Arrays.stream(own).mapToDouble(each -> each[0]).toArray()
                  : DomainStatistics.discrepancies(own)));
    }
    return checks;
  }

  /** How many of them are checked. A share of successes fixes the others. */
  private int moments() {
    return scale.isYesOrNo() ? 1 : MOMENTS.size() - (scale.isBounded() ? 0 : 1);
  }

  private PredictiveCheck check(String statistic, String by, double[] values) {
    return new PredictiveCheck(
        scale.name(),
        simulator.occasion(),
        statistic,
        by,
        values[values.length - 1],
        Arrays.copyOf(values, values.length - 1),
        simulator.rows.length);
  }

  /** Each published statistic in each of its domains, and then the moments. */
  private double[][] statistics(double[] values, RadixSort sorter) {
    double[][] all = Arrays.copyOf(statistics.of(values, sorter), statistics.published.size() + 1);
    all[all.length - 1] = moments(values);
    return all;
  }

  private double[] moments(double[] values) {
    int n = values.length;
    double mean =
        scale.trials().isPresent() ? Vectors.sum(values, 0, n) / units : Moments.mean(values);
    double second = 0;
    double third = 0;
    double onBound = 0;
    for (double value : values) {
      second += (value - mean) * (value - mean);
      third += (value - mean) * (value - mean) * (value - mean);
      onBound += value == scale.lower() || value == scale.upper() ? 1 : 0;
    }
    return new double[] {
      mean,
      Math.sqrt(second / (n - 1)),
      second == 0 ? 0 : third / n / Math.pow(second / n, 1.5),
      onBound / n
    };
  }
}
