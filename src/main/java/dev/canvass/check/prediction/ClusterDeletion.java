package dev.canvass.check.prediction;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.diagnostics.ParetoSmoothing;
import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Leaves out each unit of one cluster in turn. */
final class ClusterDeletion {
  /** The smallest tail that a family's cdf resolves, which is a residual of 7.3. */
  private static final double LEAST_TAIL = 1e-13;

  private final DrawArrays arrays;
  private final Layout layout;
  private final ClusterEffects all;
  private final ClusterPredictor predictor;

  ClusterDeletion(DrawArrays arrays, List<ObservedUnit> units) {
    this.arrays = arrays;
    this.layout = arrays.sample.layout();
    this.all = new ClusterEffects(arrays, arrays.prior.of(units.get(0).row()[0]));
    units.forEach(unit -> all.add(unit, 1));
    this.predictor = new ClusterPredictor(arrays, all);
  }

  /** Predicts a unit from weighted draws of the posterior without it. */
  static DeletedUnit ofUnseen(Posterior without, ObservedUnit unit, ParetoSmoothing weights) {
    Sample sample = without.sample();
    DrawArrays arrays = new DrawArrays(without, sample.clusterTerms());
    List<ObservedUnit> cluster =
        Arrays.stream(sample.units())
            .filter(rows -> sample.cluster()[rows[0]] == unit.cluster())
            .map(rows -> ObservedUnit.of(sample, rows))
            .toList();
    return new ClusterDeletion(arrays, cluster)
        .delete(
            unit,
            0,
            new RandomStream(0, RandomStream.Purpose.DELETION, unit.row()[0]),
            logLikelihood -> weights,
            forecast -> {});
  }

  /**
   * Leaves one unit out, with the arguments of {@link DeletedUnit#of}. The listener receives the
   * forecast that the log likelihood comes from.
   */
  DeletedUnit delete(
      ObservedUnit unit,
      int latentDraw,
      @Nullable RandomGenerator unseen,
      Function<double[], ParetoSmoothing> weigher,
      Consumer<Forecast> listener) {
    ObservedUnit familyItems = unit.part(layout, true);
    if (familyItems.items() == 0) {
      ClusterPredictor.Prediction prediction = predict(unit);
      listener.accept(Forecast.of(arrays, unit, prediction));
      return DeletedUnit.of(arrays, unit, prediction, latentDraw, unseen, weigher);
    }
    ObservedUnit normal = unit.part(layout, false);
    ClusterEffects given = all.copy();
    given.add(familyItems, -1);
    DeletedFamilyItem first = given.predict(familyItems, 0);
    double[] ofFamilyItems = logLikelihood(familyItems, first, given);
    Vectors.setAffine(ofFamilyItems, 1, ofFamilyItems, logJacobian(familyItems), arrays.draws);
    List<ParetoSmoothing> weights = new ArrayList<>();
    List<DeletedUnit> parts = new ArrayList<>();
    Forecast ofNormal = new Forecast(arrays, normal, new double[0][], new double[0][][]);
    if (normal.items() == 0) {
      weights.add(weigher.apply(ofFamilyItems));
    } else {
      ClusterPredictor.Prediction prediction = new ClusterPredictor(arrays, given).predict(normal);
      ofNormal = Forecast.of(arrays, normal, prediction);
      parts.add(
          DeletedUnit.of(
              arrays,
              normal,
              prediction,
              latentDraw,
              unseen,
              logLikelihood -> {
                Vectors.addScaled(logLikelihood, 1, ofFamilyItems, ofFamilyItems.length);
                weights.add(weigher.apply(logLikelihood));
                return weights.get(0);
              }));
      given.add(normal, -1);
    }
    double logCpo =
        parts.isEmpty() ? weights.get(0).logMeanExp(ofFamilyItems) : parts.get(0).logCpo();
    List<DeletedFamilyItem> fromOthers =
        IntStream.range(0, familyItems.items())
            .mapToObj(item -> unit.items() == 1 ? first : given.predict(familyItems, item))
            .toList();
    listener.accept(Forecast.of(unit, given, ofNormal, fromOthers));
    parts.add(familyItems(familyItems, fromOthers, weights.get(0), logCpo));
    return DeletedUnit.joined(unit, parts);
  }

  /** Predicts a unit whose items are all normal from the cluster's other units. */
  private ClusterPredictor.Prediction predict(ObservedUnit unit) {
    if (!layout.areaLevel()) {
      return predictor.predict(unit);
    }
    ClusterEffects others = all.copy();
    others.add(unit, -1);
    return new ClusterPredictor(arrays, others).predictUnseen(unit);
  }

  /**
   * Takes the probabilities of effective counts to the densities of their direct estimates. An
   * estimate of 0 or 1 keeps its probability.
   */
  private double logJacobian(ObservedUnit familyItems) {
    double sum = 0;
    for (int item = 0; item < familyItems.items(); item++) {
      int response = familyItems.response()[item];
      int row = familyItems.row()[item];
      double y = arrays.sample.y()[response][row];
      if (y > 0 && y < arrays.scale(response, 0).greatest()) {
        sum += Math.log(arrays.sample.totalPerValue(response, row));
      }
    }
    return sum;
  }

  /** Sums the log likelihood of each family's item given those before it. */
  private static double[] logLikelihood(
      ObservedUnit familyItems, DeletedFamilyItem first, ClusterEffects others) {
    double[] sum = first.logDensities().clone();
    ClusterEffects given = familyItems.items() > 1 ? others.copy() : others;
    for (int item = 1; item < familyItems.items(); item++) {
      given.addFamilyItem(familyItems, item - 1, 1);
      Vectors.addScaled(sum, 1, given.predict(familyItems, item).logDensities(), sum.length);
    }
    return sum;
  }

  /**
   * Returns P(Y &lt; y) from the nearer tail, since the mass and the cdf each have a numerical
   * error.
   */
  private static double probabilityBelow(
      double y, double mass, FamilyMixture mixture, double[] weights) {
    if (y == mixture.most()) {
      return 1 - mass;
    }
    double below = mixture.cdf(y - 1, weights);
    return below > 0.5 ? mixture.cdf(y, weights) - mass : below;
  }

  /** Dunn and Smyth's residuals: the probability is drawn evenly between P(Y < y) and P(Y <= y). */
  private DeletedUnit familyItems(
      ObservedUnit familyItems,
      List<DeletedFamilyItem> fromOthers,
      ParetoSmoothing weights,
      double logCpo) {
    int n = familyItems.items();
    DeletedUnit deleted = DeletedUnit.blank(familyItems, logCpo, weights.k());
    RandomStream random =
        new RandomStream(0, RandomStream.Purpose.QUANTILE_RESIDUALS, familyItems.row()[0]);
    for (int item = 0; item < n; item++) {
      double y = arrays.y(familyItems, item);
      DeletedFamilyItem predicted = fromOthers.get(item);
      FamilyMixture mixture = predicted.mixture();
      double[] moments = mixture.moments(weights.weights());
      boolean whole = mixture.family().support().whole();
      double mass = whole ? Math.exp(weights.logMeanExp(predicted.logDensities())) : 0;
      double below =
          whole
              ? probabilityBelow(y, mass, mixture, weights.weights())
              : mixture.cdf(y, weights.weights());
      double pit =
          Math.max(LEAST_TAIL, Math.min(1 - LEAST_TAIL, below + mass * random.nextDouble()));
      int response = familyItems.response()[item];
      double factor = arrays.sample.totalPerValue(response, familyItems.row()[item]);
      deleted.value()[item] = arrays.sample.y()[response][familyItems.row()[item]];
      deleted.predictor()[item] = moments[0] / factor;
      deleted.sd()[item] = moments[1] / factor;
      deleted.pit()[item] = pit;
      if (layout.areaLevel()) {
        deleted.shrinkage()[item] = mixture.shrinkage(y, weights.weights());
      }
      deleted.residual()[item] = Normal.quantile(pit);
    }
    return deleted;
  }
}
