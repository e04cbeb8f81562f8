package dev.canvass.assessment;

import dev.canvass.diagnostics.ParetoSmoothing;
import dev.canvass.math.Normal;
import dev.canvass.math.Ordering;
import dev.canvass.math.RadixSort;
import dev.canvass.math.Vectors;
import dev.canvass.parallel.Progress;
import dev.canvass.parallel.Workers;
import dev.canvass.posterior.Posterior;
import dev.canvass.sample.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Every sampled unit predicted from the others, by importance sampling over the posterior draws.
 *
 * @param units in the order of their first rows
 * @param logLikelihood {@code [unit][chain, stored draw]}: log p(y_i | other units, parameters)
 * @param stride one in so many of each chain's draws is stored there, so that it fits the heap
 */
public record LeaveOneOut(
    List<DeletedUnit> units, double[][] logLikelihood, int stride, int draws) {
  private static final long MOST_STORED = 1 << 24;

  /** The Pareto k up to which the weights have a variance. */
  private static final double FINITE_VARIANCE = 0.5;

  /**
   * With counts, integrating a cluster's effects out is costly. It is left undone for a unit whose
   * leverage, and whose weights' variance, are within this. Pareto's k is too noisy to tell.
   */
  private static final double SLIGHT_INFLUENCE = 0.1;

  public static LeaveOneOut of(
      Posterior posterior, Refits.Sampling sampling, int threads, DoubleConsumer listener) {
    Sample sample = posterior.sample();
    List<Unit> units =
        Arrays.stream(sample.units())
            .map(rows -> Unit.of(sample, rows))
            .sorted(Comparator.comparingInt(unit -> unit.row()[0]))
            .toList();
    int[][] clusters =
        Ordering.groups(units.stream().mapToInt(Unit::cluster).toArray(), sample.clusters().size());
    int perChain = posterior.drawsPerChain();
    int stride =
        (int) Math.min(perChain, ((long) units.size() * posterior.draws() - 1) / MOST_STORED + 1);
    int[] stored =
        IntStream.range(0, posterior.draws())
            .filter(draw -> draw % perChain % stride == 0)
            .toArray();
    DrawArrays integrated = new DrawArrays(posterior, sample.clusterTerms());
    DrawArrays drawn = sample.hasDiscrete() ? new DrawArrays(posterior, new int[0]) : integrated;
    DeletedUnit[] deleted = new DeletedUnit[units.size()];
    double[][] logLikelihood = new double[units.size()][];
    double[] unevenness = new double[units.size()];
    Progress progress = new Progress(units.size(), 0, listener);
    Workers.forEachWithWorkspace(
        clusters.length,
        threads,
        () -> {
          RadixSort sorter = new RadixSort();
          return cluster -> {
            List<Unit> members = Arrays.stream(clusters[cluster]).mapToObj(units::get).toList();
            ClusterDeletion cheap = new ClusterDeletion(drawn, members);
            List<Integer> influential = new ArrayList<>();
            BiConsumer<ClusterDeletion, Integer> delete =
                (deletion, i) ->
                    deleted[i] =
                        deletion.delete(
                            units.get(i),
                            i % posterior.draws(),
                            null,
                            values -> {
                              logLikelihood[i] = Vectors.pick(values, stored);
                              ParetoSmoothing weights = smooth(values, sorter);
                              unevenness[i] = unevenness(weights);
                              return sample.hasDiscrete() && unevenness[i] <= SLIGHT_INFLUENCE
                                  ? excused(weights)
                                  : weights;
                            });
            for (int i : clusters[cluster]) {
              delete.accept(cheap, i);
              if (sample.hasDiscrete()
                  && !(unevenness[i] <= SLIGHT_INFLUENCE
                      && drawn.leverage(units.get(i)) <= SLIGHT_INFLUENCE)) {
                influential.add(i);
              } else {
                progress.step();
              }
            }
            if (!influential.isEmpty()) {
              ClusterDeletion thorough = new ClusterDeletion(integrated, members);
              for (int i : influential) {
                delete.accept(thorough, i);
                progress.step();
              }
            }
          };
        });
    Refits.mend(deleted, posterior, sampling, threads);
    return new LeaveOneOut(List.of(deleted), logLikelihood, stride, posterior.draws());
  }

  /**
   * An answer that is nearly certain at every draw has weights of nearly 1, whose tail is no harm.
   */
  private static ParetoSmoothing excused(ParetoSmoothing even) {
    return new ParetoSmoothing(even.weights(), Math.min(even.k(), FINITE_VARIANCE));
  }

  /** The variance of weights whose mean is 1. */
  private static double unevenness(ParetoSmoothing smoothed) {
    double[] weights = smoothed.weights();
    return Vectors.dot(weights, weights, weights.length) * weights.length - 1;
  }

  private static ParetoSmoothing smooth(double[] logLikelihood, RadixSort sorter) {
    double[] logRatios = new double[logLikelihood.length];
    Vectors.addScaled(logRatios, -1, logLikelihood, logRatios.length);
    return ParetoSmoothing.of(logRatios, sorter);
  }

  /** The expected log predictive density, on the original scale. */
  public Elpd elpd() {
    return Elpd.of(units.stream().mapToDouble(DeletedUnit::logCpo).toArray());
  }

  /** The findings, in a sentence or two each. */
  public List<String> describe() {
    int values = units.stream().mapToInt(unit -> unit.unit().items()).sum();
    long outliers =
        units.stream()
            .mapToLong(
                unit -> IntStream.range(0, unit.unit().items()).filter(unit::isOutlier).count())
            .sum();
    long unreliable = units.stream().filter(unit -> unit.isUnreliable(draws)).count();
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT,
            "Leave-one-out elpd on the original scale: %.1f, with standard error %.1f.",
            elpd().estimate(),
            elpd().standardError()));
    lines.add(
        String.format(
            Locale.ROOT,
            "Deleted residuals beyond 3: %d of %d, where the model expects %.1f.",
            outliers,
            values,
            2 * values * Normal.cdf(-DeletedUnit.OUTLIER)));
    long refitted = units.stream().filter(DeletedUnit::refitted).count();
    if (refitted > 0) {
      lines.add(
          "Influential units whose residuals come from refits without them: %d."
              .formatted(refitted));
    }
    if (unreliable > 0) {
      lines.add(
          String.format(
              Locale.ROOT,
              "Units with a Pareto k over %.2f, whose residuals and share of the elpd are"
                  + " unreliable: %d. Refit without such a unit to see its influence.",
              ParetoSmoothing.limit(draws),
              unreliable));
    }
    return lines;
  }
}
