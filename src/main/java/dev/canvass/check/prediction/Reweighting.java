package dev.canvass.check.prediction;

import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.ParetoSmoothing;
import dev.canvass.numerics.math.Ordering;
import dev.canvass.numerics.math.RadixSort;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.runtime.parallel.Progress;
import dev.canvass.runtime.parallel.Workers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Leaves units out by importance sampling, a cluster at a time. */
final class Reweighting {
  /** The Pareto k up to which the weights have a variance. */
  private static final double FINITE_VARIANCE = 0.5;

  /**
   * Under a family, integrating a cluster's effects out is costly. It is skipped for a unit whose
   * leverage and whose weights' variance are both at most this. Pareto's k is too noisy to decide
   * by.
   */
  private static final double SLIGHT_INFLUENCE = 0.1;

  /**
   * Receives each unit's log likelihood and forecast, on any thread. A unit that is left out a
   * second time, more thoroughly, is reported again.
   */
  interface Listener {
    Listener NONE = new Listener() {};

    default void logLikelihood(int unit, double[] atDraws) {}

    default void forecast(int unit, Forecast forecast) {}
  }

  private final DeletedUnit[] deleted;
  private final List<ObservedUnit> units;
  private final Listener listener;
  private final boolean hasFamilies;
  private final DrawArrays integrated;
  private final DrawArrays asDrawn;
  private final boolean[] evenlyWeighted;

  Reweighting(Posterior posterior, List<ObservedUnit> units, Listener listener) {
    this.units = units;
    this.listener = listener;
    this.hasFamilies = !posterior.sample().isGaussian();
    this.integrated = new DrawArrays(posterior, posterior.sample().clusterTerms());
    this.asDrawn = hasFamilies ? new DrawArrays(posterior, new int[0]) : integrated;
    this.deleted = new DeletedUnit[units.size()];
    this.evenlyWeighted = new boolean[units.size()];
  }

  /** The sample's units in the order of their first rows. */
  static List<ObservedUnit> unitsOf(Sample sample) {
    return Arrays.stream(sample.units())
        .map(rows -> ObservedUnit.of(sample, rows))
        .sorted(Comparator.comparingInt(unit -> unit.row()[0]))
        .toList();
  }

  DeletedUnit[] deleteAll(int threads, DoubleConsumer progressListener) {
    Sample sample = integrated.sample;
    int[][] clusters =
        Ordering.groups(
            units.stream().mapToInt(ObservedUnit::cluster).toArray(),
            sample.terms().get(sample.clusterTerm()).sampled());
    Progress progress = new Progress(units.size(), 0, progressListener);
    Workers.forEachWithWorkspace(
        clusters.length,
        threads,
        () -> {
          RadixSort sorter = new RadixSort();
          return cluster -> delete(clusters[cluster], sorter, progress);
        });
    return deleted;
  }

  /** Leaves out each unit of a cluster, which is given as its units' places. */
  private void delete(int[] cluster, RadixSort sorter, Progress progress) {
    List<ObservedUnit> members = Arrays.stream(cluster).mapToObj(units::get).toList();
    ClusterDeletion cheap = hasFamilies ? new ClusterDeletion(asDrawn, members) : null;
    ClusterDeletion thorough = null;
    for (int i : cluster) {
      if (cheap != null && asDrawn.leverage(units.get(i)) <= SLIGHT_INFLUENCE) {
        delete(cheap, i, sorter);
      }
      if (!evenlyWeighted[i]) {
        thorough = thorough == null ? new ClusterDeletion(integrated, members) : thorough;
        delete(thorough, i, sorter);
      }
      progress.step();
    }
  }

  private void delete(ClusterDeletion deletion, int i, RadixSort sorter) {
    deleted[i] =
        deletion.delete(
            units.get(i),
            i % integrated.draws,
            null,
            values -> weigh(i, values, sorter),
            forecast -> listener.forecast(i, forecast));
  }

  private ParetoSmoothing weigh(int i, double[] values, RadixSort sorter) {
    listener.logLikelihood(i, values);
    int n = values.length;
    double[] logRatios = new double[n];
    Vectors.addScaled(logRatios, -1, values, n);
    ParetoSmoothing smoothed = ParetoSmoothing.of(logRatios, sorter);
    double[] weights = smoothed.weights();
    evenlyWeighted[i] = hasFamilies && n * Vectors.dot(weights, weights, n) - 1 <= SLIGHT_INFLUENCE;
    // An answer that is nearly certain at every draw has weights of nearly 1, whose tail is no
    // harm.
    return evenlyWeighted[i]
        ? new ParetoSmoothing(weights, Math.min(smoothed.k(), FINITE_VARIANCE))
        : smoothed;
  }
}
