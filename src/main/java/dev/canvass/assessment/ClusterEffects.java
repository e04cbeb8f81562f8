package dev.canvass.assessment;

import dev.canvass.assessment.DrawArrays.Loading;
import dev.canvass.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cluster's effects given some of its items, at every draw: N(C^-1 c, C^-1), where the items add
 * sum Z'PZ to the {@link ClusterPrior}'s C, and sum Z'P (t - B'x) to its c. Other terms' effects
 * count in B'x.
 *
 * <p>A discrete item enters through its {@link StandIn}.
 */
final class ClusterEffects {
  private final DrawArrays arrays;
  private final double[][][] precision;
  private final double[][] linear;
  private final List<StandIn> counts = new ArrayList<>();
  private double @Nullable [][][] covariance;

  /** Starts from the prior, before any item is added. */
  ClusterEffects(DrawArrays arrays, ClusterPrior.Canonical prior) {
    this(arrays, prior.precision(), prior.linear());
  }

  private ClusterEffects(DrawArrays arrays, double[][][] precision, double[][] linear) {
    this.arrays = arrays;
    this.precision = precision;
    this.linear = linear;
  }

  ClusterEffects copy() {
    ClusterEffects copy = new ClusterEffects(arrays, Stacks.copy(precision), Vectors.copy(linear));
    copy.counts.addAll(counts);
    return copy;
  }

  /** Conditions on a unit's items if the sign is 1, and removes them again if it is -1. */
  void add(Unit unit, int sign) {
    Unit normal = unit.part(arrays.sample.layout(), false);
    if (linear.length > 0 && normal.items() > 0) {
      addNormal(normal, sign);
    }
    Unit discrete = unit.part(arrays.sample.layout(), true);
    for (int item = 0; item < discrete.items(); item++) {
      addCount(discrete, item, sign);
    }
  }

  /** C gains w Z'Z, and c gains Z'(l - w B'x). */
  void addCount(Unit unit, int item, int sign) {
    if (linear.length == 0) {
      return;
    }
    covariance = null;
    StandIn count =
        sign > 0
            ? StandIn.of(arrays, unit, item)
            : counts.stream().filter(each -> each.standsFor(unit, item)).findFirst().orElseThrow();
    if (sign > 0) {
      counts.add(count);
    } else {
      counts.remove(count);
    }
    double[] pull = arrays.eta(unit, item, false);
    Arrays.setAll(pull, draw -> count.linear() - count.weight() * pull[draw]);
    for (Loading a : count.loadings()) {
      Vectors.addScaled(linear[a.effect()], sign * a.z(), pull, pull.length);
      for (Loading b : count.loadings()) {
        double[] entry = precision[a.effect()][b.effect()];
        Arrays.setAll(entry, draw -> entry[draw] + sign * a.z() * b.z() * count.weight());
      }
    }
  }

  double[][][] covariance() {
    if (covariance == null) {
      covariance = Stacks.invert(precision, new double[arrays.draws]);
    }
    return covariance;
  }

  /** Adds Z C^-1 Z' to the covariance of a unit's items. */
  void addCovariance(double[][][] ofItems, List<Loading> loadings) {
    for (Loading a : loadings) {
      for (Loading b : loadings) {
        Vectors.addScaled(
            ofItems[a.item()][b.item()],
            a.z() * b.z(),
            covariance()[a.effect()][b.effect()],
            arrays.draws);
      }
    }
  }

  double[][] mean() {
    return Stacks.times(covariance(), linear);
  }

  /** The distribution of a discrete item that is not among those given. */
  DeletedCount predict(Unit unit, int item) {
    double[] means = arrays.eta(unit, item, false);
    double[] variances = new double[means.length];
    double[][] effects = mean();
    double[][] withEta = new double[effects.length][means.length];
    List<Loading> loadings = arrays.loadings(unit, item);
    for (Loading a : loadings) {
      Vectors.addScaled(means, a.z(), effects[a.effect()], means.length);
      for (int effect = 0; effect < effects.length; effect++) {
        Vectors.addScaled(withEta[effect], a.z(), covariance()[effect][a.effect()], means.length);
      }
    }
    loadings.forEach(a -> Vectors.addScaled(variances, a.z(), withEta[a.effect()], means.length));
    return DeletedCount.of(
        arrays.y(unit, item),
        arrays.mixture(unit, item, means, variances),
        counts,
        effects,
        withEta,
        arrays.probes);
  }

  private void addNormal(Unit unit, int sign) {
    covariance = null;
    double[][][] p = arrays.precision(unit);
    double[][] weighted = Stacks.times(p, arrays.residuals(unit));
    List<Loading> loadings = arrays.loadings(unit);
    for (Loading a : loadings) {
      Vectors.addScaled(linear[a.effect()], sign * a.z(), weighted[a.item()], arrays.draws);
      for (Loading b : loadings) {
        Vectors.addScaled(
            precision[a.effect()][b.effect()],
            sign * a.z() * b.z(),
            p[a.item()][b.item()],
            arrays.draws);
      }
    }
  }
}
