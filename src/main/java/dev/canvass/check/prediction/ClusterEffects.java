package dev.canvass.check.prediction;

import dev.canvass.check.prediction.DrawArrays.Loading;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cluster's effects given some of its items, at every draw: N(C^-1 c, C^-1), where the items add
 * sum Z'PZ to the {@link ClusterPrior}'s C, and sum Z'P (t - B'x) to its c. Other terms' effects
 * count in B'x.
 *
 * <p>An item that follows a family enters through its {@link QuadraticLikelihood}.
 */
final class ClusterEffects {
  private final DrawArrays arrays;
  private final double[][][] precision;
  private final double[][] linear;
  private final List<QuadraticLikelihood> familyItems = new ArrayList<>();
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
    copy.familyItems.addAll(familyItems);
    return copy;
  }

  /** Conditions on a unit's items if the sign is 1, and removes them again if it is -1. */
  void add(ObservedUnit unit, int sign) {
    ObservedUnit normal = unit.part(arrays.sample.layout(), false);
    if (linear.length > 0 && normal.items() > 0) {
      addNormal(normal, sign);
    }
    ObservedUnit ofFamilies = unit.part(arrays.sample.layout(), true);
    for (int item = 0; item < ofFamilies.items(); item++) {
      addFamilyItem(ofFamilies, item, sign);
    }
  }

  /** C gains w Z'Z, and c gains Z'(l - w B'x). */
  void addFamilyItem(ObservedUnit unit, int item, int sign) {
    if (linear.length == 0) {
      return;
    }
    covariance = null;
    QuadraticLikelihood quadratic =
        sign > 0
            ? QuadraticLikelihood.of(arrays, unit, item)
            : familyItems.stream()
                .filter(each -> each.standsFor(unit, item))
                .findFirst()
                .orElseThrow();
    if (sign > 0) {
      familyItems.add(quadratic);
    } else {
      familyItems.remove(quadratic);
    }
    double[] pull = arrays.eta(unit, item, false);
    Arrays.setAll(pull, draw -> quadratic.linear() - quadratic.weight() * pull[draw]);
    for (Loading a : quadratic.loadings()) {
      Vectors.addScaled(linear[a.effect()], sign * a.z(), pull, pull.length);
      for (Loading b : quadratic.loadings()) {
        double[] entry = precision[a.effect()][b.effect()];
        Arrays.setAll(entry, draw -> entry[draw] + sign * a.z() * b.z() * quadratic.weight());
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

  /** The distribution of a family's item that is not among those given. */
  DeletedFamilyItem predict(ObservedUnit unit, int item) {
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
    return DeletedFamilyItem.of(
        arrays.y(unit, item),
        arrays.mixture(unit, item, means, variances),
        familyItems,
        effects,
        withEta,
        arrays.probes);
  }

  private void addNormal(ObservedUnit unit, int sign) {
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
