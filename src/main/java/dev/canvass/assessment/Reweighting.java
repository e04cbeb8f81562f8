package dev.canvass.assessment;

import dev.canvass.diagnostics.ParetoSmoothing;
import dev.canvass.math.RadixSort;
import dev.canvass.math.Vectors;
import dev.canvass.parallel.Progress;
import dev.canvass.posterior.Posterior;
import java.util.Arrays;
import java.util.List;

/** Leaves units out by importance sampling, a cluster at a time. Threads may share it. */
final class Reweighting {
  /** The Pareto k up to which the weights have a variance. */
  private static final double FINITE_VARIANCE = 0.5;

  /**
   * With counts, integrating a cluster's effects out is costly. It is left undone for a unit whose
   * leverage, and whose weights' variance, are within this. Pareto's k is too noisy to tell.
   */
  private static final double SLIGHT_INFLUENCE = 0.1;

  final DeletedUnit[] deleted;

  /** {@code [unit][stored draw]}. */
  final double[][] logLikelihood;

  private final List<Unit> units;
  private final int[] stored;
  private final Replicates replicates;
  private final boolean hasCounts;
  private final DrawArrays integrated;
  private final DrawArrays asDrawn;
  private final boolean[] evenlyWeighted;

  Reweighting(Posterior posterior, List<Unit> units, int[] stored, Replicates replicates) {
    this.replicates = replicates;
    this.units = units;
    this.stored = stored;
    this.hasCounts = posterior.sample().hasDiscrete();
    this.integrated = new DrawArrays(posterior, posterior.sample().clusterTerms());
    this.asDrawn = hasCounts ? new DrawArrays(posterior, new int[0]) : integrated;
    this.deleted = new DeletedUnit[units.size()];
    this.logLikelihood = new double[units.size()][];
    this.evenlyWeighted = new boolean[units.size()];
  }

  /** The cluster is its units' places. */
  void delete(int[] cluster, RadixSort sorter, Progress progress) {
    List<Unit> members = Arrays.stream(cluster).mapToObj(units::get).toList();
    ClusterDeletion cheap = hasCounts ? new ClusterDeletion(asDrawn, members) : null;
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
            forecast -> replicates.draw(i, forecast));
  }

  private ParetoSmoothing weigh(int i, double[] values, RadixSort sorter) {
    logLikelihood[i] = Vectors.pick(values, stored);
    int n = values.length;
    double[] logRatios = new double[n];
    Vectors.addScaled(logRatios, -1, values, n);
    ParetoSmoothing smoothed = ParetoSmoothing.of(logRatios, sorter);
    double[] weights = smoothed.weights();
    evenlyWeighted[i] = hasCounts && n * Vectors.dot(weights, weights, n) - 1 <= SLIGHT_INFLUENCE;
    // An answer that is nearly certain at every draw has weights of nearly 1, whose tail is no
    // harm.
    return evenlyWeighted[i]
        ? new ParetoSmoothing(weights, Math.min(smoothed.k(), FINITE_VARIANCE))
        : smoothed;
  }
}
