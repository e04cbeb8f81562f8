package dev.canvass.check.prediction;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the other units say of one unit at each draw: the joint normal distribution of its normal
 * items' latent values and its other items' etas.
 *
 * @param means {@code [item][draw]}
 */
record Forecast(DrawArrays arrays, ObservedUnit unit, double[][] means, double[][][] covariance) {
  /** Forecasts a unit whose items are all normal. */
  static Forecast of(DrawArrays arrays, ObservedUnit unit, ClusterPredictor.Prediction prediction) {
    double[][] means = new double[unit.items()][];
    for (int item = 0; item < means.length; item++) {
      means[item] = arrays.latent(unit, item);
      Vectors.addScaled(means[item], -1, prediction.excess()[item], arrays.draws);
    }
    return new Forecast(arrays, unit, means, prediction.covariance());
  }

  /**
   * Forecasts a unit of which some items follow a family. Each eta has its mixture's moments, and
   * the correlations that the cluster's effects give it.
   *
   * @param others the cluster's effects, given the other units
   * @param normal the forecast of the unit's normal items
   */
  static Forecast of(
      ObservedUnit unit, ClusterEffects others, Forecast normal, List<DeletedFamilyItem> counts) {
    DrawArrays arrays = normal.arrays;
    int n = unit.items();
    double[][] means = new double[n][];
    double[][][] covariance = new double[n][n][arrays.draws];
    others.addCovariance(covariance, arrays.loadings(unit));
    int[] normals = unit.itemsOf(arrays.sample.layout(), false);
    for (int a = 0; a < normals.length; a++) {
      means[normals[a]] = normal.means[a];
      for (int b = 0; b < normals.length; b++) {
        covariance[normals[a]][normals[b]] = normal.covariance[a][b];
      }
    }
    int[] familyItems = unit.itemsOf(arrays.sample.layout(), true);
    for (int a = 0; a < familyItems.length; a++) {
      FamilyMixture mixture = counts.get(a).mixture();
      means[familyItems[a]] = mixture.means();
      rescale(covariance, familyItems[a], mixture.variances());
    }
    return new Forecast(arrays, unit, means, covariance);
  }

  /** The unit's values as they would be recorded, at some draws: {@code [item][their place]}. */
  double[][] simulate(int[] draws, RandomStream random) {
    int n = draws.length;
    double[][][] root = Stacks.roots(covariance, draws);
    double[][] normals = new double[unit.items()][n];
    double[][] values = new double[unit.items()][];
    for (int item = 0; item < values.length; item++) {
      random.fillGaussian(normals[item], n);
      values[item] = Vectors.pick(means[item], draws);
      for (int earlier = 0; earlier <= item; earlier++) {
        Vectors.addProduct(values[item], root[item][earlier], normals[earlier], n);
      }
      observe(item, values[item], draws, random);
    }
    return values;
  }

  /** Turns an item's latent values or etas into values of its response. */
  private void observe(int item, double[] values, int[] draws, RandomStream random) {
    int response = unit.response()[item];
    ResponseScale scale = arrays.scale(response, 0);
    if (!scale.hasResidual()) {
      FamilyMixture mixture = arrays.mixture(unit, item, new double[0], new double[0]);
      double factor = arrays.sample.totalPerValue(response, unit.row()[item]);
      Arrays.setAll(
          values, i -> scale.family().draw(mixture.given(draws[i], values[i]), random) / factor);
    } else if (scale.learnsLambda() || scale.truncated()) {
      Arrays.setAll(values, i -> observe(item, values[i], draws[i], random));
    } else {
      scale.toOriginal(values, new double[values.length], values.length);
    }
  }

  /** A value beyond a truncating bound is drawn again, as in the fill-in. */
  private double observe(int item, double latent, int draw, RandomStream random) {
    ResponseScale scale = arrays.scale(unit.response()[item], draw);
    if (!scale.truncated() || (latent >= scale.latentLower() && latent <= scale.latentUpper())) {
      return scale.toOriginal(latent);
    }
    double[] value = {means[item][draw]};
    double[] sd = {Math.sqrt(covariance[item][item][draw])};
    scale.addResiduals(value, sd, random);
    return value[0];
  }

  /** Gives one item other variances, and keeps its correlations. */
  private static void rescale(double[][][] covariance, int item, double[] variances) {
    double[] before = covariance[item][item];
    int draws = before.length;
    covariance[item][item] = variances;
    for (int other : IntStream.range(0, covariance.length).filter(i -> i != item).toArray()) {
      for (int draw = 0; draw < draws; draw++) {
        double factor = before[draw] > 0 ? Math.sqrt(variances[draw] / before[draw]) : 0;
        covariance[item][other][draw] *= factor;
        covariance[other][item][draw] *= factor;
      }
    }
  }
}
