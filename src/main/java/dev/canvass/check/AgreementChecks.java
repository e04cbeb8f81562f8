package dev.canvass.check;

import dev.canvass.check.finding.Tail;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.response.Calibrated;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.RadixSort;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.fill.Calibrations;
import dev.canvass.population.statistic.Indicator;
import dev.canvass.runtime.parallel.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Whether one outcome's direct estimates agree with the model as often as their errors imply.
 *
 * <p>The estimated standard errors cannot tell, since those of small domains are noisy or missing,
 * and the model has seen the same units. Instead, each of a few draws gives 39 replicates. If the
 * model is true, a posterior draw is as good as the true parameters, so the sample and the
 * replicates of one draw are exchangeable. A domain's direct estimate then lies within the range of
 * its replicates with a probability of 38 / 40, however small or skewed the domain is. Averaging
 * over the draws removes noise, and makes the test err on the side of passing.
 */
final class AgreementChecks {
  private static final int REPLICATES_OF_DRAW = 39;
  private static final int MOST_DRAWS = 10;

  /** So many further replicates tell what informative weights add to the errors. */
  private static final int REPLICATES_FOR_WEIGHTS = 4;

  private final OutcomeSimulator simulator;
  private final DomainStatistics direct;

  /** The weights are those of the direct estimates, for all fitted rows. */
  AgreementChecks(OutcomeSimulator simulator, List<Published> published, double[] weights) {
    this.simulator = simulator;
    this.direct =
        DomainStatistics.direct(
            simulator, published.stream().filter(this::hasDirectEstimates).toList(), weights);
  }

  /** An area-level sample has those of its own areas' means alone. */
  private boolean hasDirectEstimates(Published each) {
    int[] domain = Vectors.pick(each.domains().ofRow(), simulator.rows);
    return !each.by().isEmpty()
        && Arrays.stream(domain).anyMatch(code -> code > 0)
        && (!simulator.sample.layout().areaLevel()
            || (each.indicator() instanceof Indicator.Sum
                && Arrays.stream(domain).distinct().count() == domain.length));
  }

  /** The posterior and the calibrations are those that the estimates rest on. */
  List<Agreement> run(Posterior posterior, Calibrations calibrations, long seed, int threads) {
    if (direct.published.isEmpty()) {
      return List.of();
    }
    int draws = Math.min(MOST_DRAWS, simulator.replicates() / REPLICATES_OF_DRAW);
    double[][] observed = direct.of(simulator.observed(), new RadixSort());
    Comparison[][] comparisons = new Comparison[observed.length][draws];
    Workers.forEach(
        draws,
        threads,
        index -> {
          int draw = (int) ((long) index * posterior.draws() / draws);
          Calibrated calibrated = calibrations.of(draw, 1).get(0).outcomes().get(simulator.outcome);
          RandomStream random =
              new RandomStream(
                  seed,
                  RandomStream.Purpose.AGREEMENT,
                  (long) simulator.outcome * MOST_DRAWS + index);
          Function<RandomGenerator, double[]> replicate = simulator.at(posterior, draw, calibrated);
          double[][][] sets = replicates(replicate, random);
          double[] inflations =
              direct.inflations(
                  simulator.observed(),
                  Stream.generate(() -> replicate.apply(random))
                      .limit(REPLICATES_FOR_WEIGHTS)
                      .toList());
          for (int i = 0; i < observed.length; i++) {
            comparisons[i][index] = Comparison.of(observed[i], sets[i], inflations[i]);
          }
        });
    return IntStream.range(0, observed.length)
        .filter(i -> observed[i].length > 0)
        .mapToObj(i -> agreement(direct.published.get(i), observed[i].length, comparisons[i]))
        .toList();
  }

  /** Returns their direct estimates, as {@code [statistic][replicate][domain]}. */
  private double[][][] replicates(
      Function<RandomGenerator, double[]> replicate, RandomGenerator random) {
    RadixSort sorter = new RadixSort();
    double[][][] sets = new double[direct.published.size()][REPLICATES_OF_DRAW][];
    for (int set = 0; set < REPLICATES_OF_DRAW; set++) {
      double[][] statistics = direct.of(replicate.apply(random), sorter);
      for (int i = 0; i < sets.length; i++) {
        sets[i][set] = statistics[i];
      }
    }
    return sets;
  }

  private Agreement agreement(Published published, int domains, Comparison[] ofDraws) {
    List<Comparison> all = List.of(ofDraws);
    return new Agreement(
        simulator.scale.name(),
        simulator.occasion(),
        published.indicator().label(),
        published.by(),
        domains,
        domains - all.stream().mapToDouble(Comparison::outside).average().orElseThrow(),
        domains - all.stream().mapToDouble(Comparison::byChance).average().orElseThrow(),
        Tail.upper(
            all.stream().mapToDouble(Comparison::discrepancy).average().orElseThrow(),
            all.stream().flatMapToDouble(each -> Arrays.stream(each.ofReplicates)).toArray()));
  }

  /**
   * One statistic at one draw. The discrepancies are measured from the mean of all sets'.
   *
   * @param outside the domains whose direct estimate lies beyond all its replicates
   * @param byChance the mean of that count over all sets, if each were taken for the sample
   */
  private record Comparison(
      int outside, double byChance, double discrepancy, double[] ofReplicates) {
    /** The sample's estimates are first drawn towards the replicates, to undo their inflation. */
    static Comparison of(double[] observed, double[][] replicates, double inflation) {
      int sample = replicates.length;
      double[][] sets = Arrays.copyOf(replicates, sample + 1);
      double[][] byDomain = Vectors.transpose(replicates);
      sets[sample] = new double[observed.length];
      Arrays.setAll(
          sets[sample],
          d ->
              observed[d]
                  + (1 - 1 / Math.sqrt(inflation)) * (Moments.mean(byDomain[d]) - observed[d]));
      int outside = 0;
      int ofAll = 0;
      for (double[] values : Vectors.transpose(sets)) {
        double[] sorted = Moments.sorted(values);
        ofAll += (sorted[0] < sorted[1] ? 1 : 0) + (sorted[sample] > sorted[sample - 1] ? 1 : 0);
        outside += values[sample] < sorted[1] || values[sample] > sorted[sample - 1] ? 1 : 0;
      }
      double[] discrepancies = DomainStatistics.discrepancies(sets);
      Vectors.setAffine(discrepancies, 1, discrepancies, -Moments.mean(discrepancies), sets.length);
      return new Comparison(
          outside,
          (double) ofAll / sets.length,
          discrepancies[sample],
          Arrays.copyOf(discrepancies, sample));
    }
  }
}
