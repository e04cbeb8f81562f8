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
 * one area than in another. Let u be a unit's weight over its area's mean weight, less 1, and s and
 * I its {@link LikelihoodScores}. The weights would move an area's estimate by b K / J, where
 *
 * <pre>b = sum of u s / K,    K = sum of u^2 I,    J = sum of I</pre>
 *
 * <p>Each slope b has the variance 1 / K. The slopes are taken as random effects, whose variance is
 * estimated by moments, and each draw takes them from their posterior. An intercept moves by the
 * part of that bias which it has taken up, and the calibration corrects the areas' mean bias. An
 * area with equal weights has none of its own.
 */
final class SelectionByArea implements EffectChange {
  /** Weights that differ by less than about this share are equal. */
  private static final double ROUNDING = 1e-4;

  /** One equation's sums for each area, and 1 / tau^2 of its intercepts. */
  private record Sums(
      int equation, double[] products, double[] squares, double[] information, double precision) {}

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
        if (sums.information[area] > 0) {
          biases[area] =
              slope(sums, area, noise[area]) * sums.squares[area] / sums.information[area];
          shares[area] = sums.information[area] / (sums.precision + sums.information[area]);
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
            1 / areas.variance(draws, equation));
    for (int outcome = 0; outcome < scores.size(); outcome++) {
      if (areas.sample().layout().equationOf(outcome) != equation) {
        continue;
      }
      int[] area = Vectors.pick(areas.level(), sample.rows()[outcome]);
      double[] weights = sample.weights(outcome);
      double[] information = scores.get(outcome).information();
      double[] ofAreas = Vectors.sumByClass(information, area, count);
      double[] weighted = new double[count];
      Vectors.scatterProduct(weighted, area, weights, information);
      for (int i = 0; i < area.length; i++) {
        double u = weights[i] * ofAreas[area[i]] / weighted[area[i]] - 1;
        if (Math.abs(u) > ROUNDING) {
          sums.products[area[i]] += u * scores.get(outcome).scores()[i];
          sums.squares[area[i]] += u * u * information[i];
        }
      }
      Vectors.addScaled(sums.information, 1, ofAreas, count);
    }
    return sums;
  }
}
