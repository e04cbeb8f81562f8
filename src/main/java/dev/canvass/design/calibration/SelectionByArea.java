package dev.canvass.design.calibration;

import dev.canvass.model.Layout;
import dev.canvass.model.posterior.Posterior;
import dev.canvass.numerics.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Corrects each area's intercept on one response, where the selection favours some values more in
 * one area than in another. Let u be a unit's {@link #logWeights log weight} less its area's mean,
 * and s and I its {@link LikelihoodScores}. The weights would move an area's estimate by b V, where
 *
 * <pre>
 * b = sum of u s / K,    K = sum of u^2 I,    J = sum of I
 * V = K / (J f),         f = 1 - sum of I^2 / J^2
 * </pre>
 *
 * <p>Each slope b has the variance 1 / K. The slopes are taken as random effects, whose variance is
 * estimated by moments, and each draw takes them from their posterior. A few units say little of
 * their weights' variance V, so an area's bias differs from the mean one by only f / (2 - f) of
 * what they show. An intercept moves by the part of that which it has taken up, and the calibration
 * corrects the mean bias.
 */
final class SelectionByArea implements EffectChange {
  /** Weights that differ by less than about this share are equal. */
  private static final double ROUNDING = 1e-4;

  /** It is added to a weight over its area's mean before the log, since a certain unit has 0. */
  private static final double SHIFT = 0.2;

  /** One equation's sums for each area, and 1 / tau^2 of its intercepts. */
  private record Sums(
      int equation,
      double[] products,
      double[] squares,
      double[] information,
      double[] squaredInformation,
      double precision) {}

  private final Intercepts areas;
  private final List<Sums> equations;

  /** What clusters multiply the slopes' variances by. */
  private final double designEffect;

  private final double meanSlope;
  private final double varianceOfSlopes;
  private final double departure;

  /** The scores are those of every outcome. */
  SelectionByArea(
      List<SampleAtDraw> draws,
      List<LikelihoodScores> scores,
      Intercepts areas,
      int response,
      double designEffect) {
    Layout layout = areas.sample().layout();
    this.areas = areas;
    this.designEffect = designEffect;
    this.equations =
        IntStream.range(0, layout.outcomes())
            .filter(outcome -> layout.responseOf(outcome) == response)
            .map(layout::equationOf)
            .distinct()
            .mapToObj(equation -> sums(draws, scores, areas, equation))
            .toList();
    double[] squares =
        equations.stream().flatMapToDouble(each -> Arrays.stream(each.squares)).toArray();
    double[] products =
        equations.stream().flatMapToDouble(each -> Arrays.stream(each.products)).toArray();
    int[] varying = IntStream.range(0, squares.length).filter(k -> squares[k] > 0).toArray();
    double total = Vectors.sum(squares, 0, squares.length);
    double mean = varying.length > 0 ? Vectors.sum(products, 0, products.length) / total : 0;
    double excess =
        Arrays.stream(varying)
                .mapToDouble(k -> Math.pow(products[k] - mean * squares[k], 2) / squares[k])
                .sum()
            - designEffect * (varying.length - 1);
    boolean differ = varying.length > 1 && excess > 0;
    this.meanSlope = mean;
    this.varianceOfSlopes =
        differ ? excess / (total - Vectors.dot(squares, squares, squares.length) / total) : 0;
    this.departure = differ ? excess / designEffect / Math.sqrt(2.0 * (varying.length - 1)) : 0;
  }

  /** How much the slopes differ, in sds of chance. */
  double departure() {
    return departure;
  }

  /** An area's occasions share their noise, as a lasting design would make them. */
  @Override
  public void applyTo(double[] values, Posterior posterior, int draw, RandomGenerator random) {
    double[] noise = new double[areas.count()];
    Arrays.setAll(noise, area -> random.nextGaussian());
    for (Sums sums : equations) {
      double[] biases = new double[noise.length];
      double[] shares = new double[noise.length];
      for (int area = 0; area < noise.length; area++) {
        double information = sums.information[area];
        double free = 1 - sums.squaredInformation[area] / (information * information);
        if (free > ROUNDING) {
          biases[area] = slope(sums, area, noise[area]) * sums.squares[area] / (information * free);
          shares[area] = free / (2 - free) * information / (sums.precision + information);
        }
      }
      double mean =
          Vectors.dot(shares, biases, shares.length) / Vectors.sum(shares, 0, shares.length);
      for (int area = 0; area < noise.length; area++) {
        if (shares[area] > 0) {
          values[areas.place(posterior, area, sums.equation)] +=
              shares[area] * (biases[area] - mean);
        }
      }
    }
  }

  private double slope(Sums sums, int area, double noise) {
    double variance = varianceOfSlopes / (1 + varianceOfSlopes * sums.squares[area] / designEffect);
    return meanSlope
        + variance * (sums.products[area] - meanSlope * sums.squares[area]) / designEffect
        + Math.sqrt(variance) * noise;
  }

  private static Sums sums(
      List<SampleAtDraw> draws, List<LikelihoodScores> scores, Intercepts areas, int equation) {
    SampleAtDraw sample = draws.get(0);
    int count = areas.count();
    Sums sums =
        new Sums(
            equation,
            new double[count],
            new double[count],
            new double[count],
            new double[count],
            1 / areas.variance(draws, equation));
    for (int outcome = 0; outcome < scores.size(); outcome++) {
      if (areas.sample().layout().equationOf(outcome) != equation) {
        continue;
      }
      int[] area = Vectors.pick(areas.level(), sample.rows()[outcome]);
      double[] information = scores.get(outcome).information();
      double[] u = logWeights(sample.weights(outcome), information, area, count);
      for (int i = 0; i < area.length; i++) {
        if (Math.abs(u[i]) > ROUNDING) {
          sums.products[area[i]] += u[i] * scores.get(outcome).scores()[i];
          sums.squares[area[i]] += u[i] * u[i] * information[i];
        }
      }
      Vectors.scatterScaled(sums.information, area, 1, information);
      Vectors.scatterProduct(sums.squaredInformation, area, information, information);
    }
    return sums;
  }

  /**
   * u. It is scaled by the slope of the relative weights on their logs. Those weights themselves
   * would vary far too little in a small area, which seldom has the largest.
   */
  private static double[] logWeights(
      double[] weights, double[] information, int[] area, int count) {
    int n = weights.length;
    double[] means = areaMeans(weights, information, area, count);
    double[] relative = new double[n];
    Arrays.setAll(relative, i -> means[i] > 0 ? weights[i] / means[i] : 1);
    double[] logs = Arrays.stream(relative).map(weight -> Math.log(weight + SHIFT)).toArray();
    Vectors.addScaled(logs, -1, areaMeans(logs, information, area, count), n);
    double squares = Vectors.dot(logs, logs, n);
    Vectors.scale(logs, squares > ROUNDING ? Vectors.dot(relative, logs, n) / squares : 0, n);
    return logs;
  }

  /** Each unit's area's mean, weighted by the information. It is its own value if there is none. */
  private static double[] areaMeans(double[] values, double[] information, int[] area, int count) {
    double[] totals = Vectors.sumByClass(information, area, count);
    double[] sums = new double[count];
    Vectors.scatterProduct(sums, area, values, information);
    double[] means = new double[values.length];
    Arrays.setAll(means, i -> totals[area[i]] > 0 ? sums[area[i]] / totals[area[i]] : values[i]);
    return means;
  }
}
