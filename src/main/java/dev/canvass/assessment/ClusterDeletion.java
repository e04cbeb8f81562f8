package dev.canvass.assessment;

import dev.canvass.diagnostics.ParetoSmoothing;
import dev.canvass.math.Normal;
import dev.canvass.math.RandomStream;
import dev.canvass.math.Vectors;
import dev.canvass.model.Layout;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Leaves out each unit of one cluster in turn. */
final class ClusterDeletion {
  /** The smallest tail that a count's cdf resolves, which is a residual of 7.3. */
  private static final double LEAST_TAIL = 1e-13;

  private final DrawArrays arrays;
  private final Layout layout;
  private final ClusterEffects all;
  private final ClusterPredictor predictor;

  ClusterDeletion(DrawArrays arrays, List<Unit> units) {
    this.arrays = arrays;
    this.layout = arrays.sample.layout();
    this.all = new ClusterEffects(arrays);
    units.forEach(unit -> all.add(unit, 1));
    this.predictor = new ClusterPredictor(arrays, all);
  }

  /** See {@link DeletedUnit#of}. */
  DeletedUnit delete(
      Unit unit,
      int latentDraw,
      @Nullable RandomGenerator unseen,
      Function<double[], ParetoSmoothing> weigher) {
    Unit counts = unit.part(layout, true);
    if (counts.items() == 0) {
      return DeletedUnit.of(arrays, unit, predictor.predict(unit), latentDraw, unseen, weigher);
    }
    Unit normal = unit.part(layout, false);
    ClusterEffects given = all.copy();
    given.add(counts, -1);
    double[] ofCounts = logLikelihood(counts, given.copy());
    List<ParetoSmoothing> weights = new ArrayList<>();
    List<DeletedUnit> parts = new ArrayList<>();
    if (normal.items() == 0) {
      weights.add(weigher.apply(ofCounts));
    } else {
      parts.add(
          DeletedUnit.of(
              arrays,
              normal,
              new ClusterPredictor(arrays, given).predict(normal),
              latentDraw,
              unseen,
              logLikelihood -> {
                Vectors.addScaled(logLikelihood, 1, ofCounts, ofCounts.length);
                weights.add(weigher.apply(logLikelihood));
                return weights.get(0);
              }));
      given.add(normal, -1);
    }
    double logCpo = parts.isEmpty() ? weights.get(0).logMeanExp(ofCounts) : parts.get(0).logCpo();
    parts.add(counts(counts, given, weights.get(0), logCpo, unit.items() == 1));
    return DeletedUnit.joined(unit, parts);
  }

  /** Each count's given those before it. */
  private double[] logLikelihood(Unit counts, ClusterEffects given) {
    double[] sum = new double[arrays.draws];
    for (int item = 0; item < counts.items(); item++) {
      if (item > 0) {
        given.addCount(counts, item - 1, 1);
      }
      Vectors.addScaled(
          sum, 1, given.predict(counts, item).logProbabilities(y(counts, item)), sum.length);
    }
    return sum;
  }

  /** Dunn and Smyth's residuals: the probability is drawn evenly between P(Y < y) and P(Y <= y). */
  private DeletedUnit counts(
      Unit counts, ClusterEffects others, ParetoSmoothing weights, double logCpo, boolean alone) {
    int n = counts.items();
    DeletedUnit deleted = DeletedUnit.blank(counts, logCpo, weights.k());
    RandomStream random =
        new RandomStream(0, RandomStream.Purpose.QUANTILE_RESIDUALS, counts.row()[0]);
    for (int item = 0; item < n; item++) {
      double y = y(counts, item);
      CountMixture mixture = others.predict(counts, item);
      double[] moments = mixture.moments(weights.weights());
      double mass = Math.exp(alone ? logCpo : weights.logMeanExp(mixture.logProbabilities(y)));
      double below =
          y == mixture.family().most(mixture.trials())
              ? 1 - mass
              : mixture.cdf(y - 1, weights.weights());
      // From the nearer tail, since the two probabilities have errors of their own.
      if (below > 0.5 && y < mixture.family().most(mixture.trials())) {
        below = mixture.cdf(y, weights.weights()) - mass;
      }
      double pit =
          Math.max(LEAST_TAIL, Math.min(1 - LEAST_TAIL, below + mass * random.nextDouble()));
      deleted.value()[item] = y;
      deleted.predictor()[item] = moments[0];
      deleted.sd()[item] = moments[1];
      deleted.pit()[item] = pit;
      deleted.residual()[item] = Normal.quantile(pit);
    }
    return deleted;
  }

  private double y(Unit unit, int item) {
    return arrays.sample.y()[unit.response()[item]][unit.row()[item]];
  }
}
