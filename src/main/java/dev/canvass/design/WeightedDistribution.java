package dev.canvass.design;

import dev.canvass.numerics.math.Normal;
import dev.canvass.numerics.math.Vectors;
import dev.canvass.population.statistic.ThresholdMeasure;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;

/**
 * A domain's distribution as its weighted sample shows it, and the statistics that need its order.
 */
final class WeightedDistribution {
  private static final double Z = Normal.quantile(0.975);

  /** A cumulative share this near a probability equals it, but for rounding. */
  private static final double EXACT = 1e-12;

  private final DomainSample sample;
  private final double[] y;
  private final double[] sorted;

  /** The weights of the values before each place, and then of all. */
  private final double[] weightBefore;

  /** Likewise, their weighted sum. */
  private final double[] totalBefore;

  private final double size;
  private final double total;

  WeightedDistribution(DomainSample sample, double[] y) {
    this.sample = sample;
    this.y = y;
    int[] rows =
        Arrays.stream(sample.rows())
            .boxed()
            .sorted(Comparator.comparingDouble(row -> y[row]))
            .mapToInt(row -> row)
            .toArray();
    this.sorted = Vectors.pick(y, rows);
    this.weightBefore = new double[rows.length + 1];
    this.totalBefore = new double[rows.length + 1];
    for (int i = 0; i < rows.length; i++) {
      weightBefore[i + 1] = weightBefore[i] + sample.weight(rows[i]);
      totalBefore[i + 1] = totalBefore[i] + sample.weight(rows[i]) * sorted[i];
    }
    this.size = weightBefore[rows.length];
    this.total = totalBefore[rows.length];
  }

  /**
   * Woodruff (1952): the quantile moves against the share up to it, by the slope of the quantile
   * function across that share's 95% interval. Interval and slope are taken on the logit scale,
   * where a long tail is nearly straight. On the share's own scale its curve inflates the slope.
   */
  Linearised quantile(double p) {
    double quantile = valueAt(p);
    Linearised share = sample.mean(row -> y[row] <= quantile ? 1 : 0);
    // The sample's extremes say nothing of how far the population's lie beyond them.
    if (p == 0 || p == 1 || quantile == sorted[sorted.length - 1]) {
      return share.times(quantile, Double.NaN);
    }
    double error = share.standardError();
    if (!(error > 0)) {
      return share.times(quantile, 0);
    }
    double odds = Math.exp(Z * error / (p * (1 - p)));
    double width = valueAt(p / (p + (1 - p) / odds)) - valueAt(p / (p + (1 - p) * odds));
    return share.times(quantile, -width / (2 * Z * error));
  }

  /**
   * G = sum w A / (2 N T), where A(y) = sum w |y - y'|. Its influence is (A - G (T + N y)) / (N T).
   */
  Linearised gini() {
    if (isConstant()) {
      return sample.mean(row -> 0);
    }
    IntToDoubleFunction distance =
        row -> {
          int place = Arrays.binarySearch(sorted, y[row]);
          return y[row] * (2 * weightBefore[place] - size) + total - 2 * totalBefore[place];
        };
    double gini = sample.sum(distance) / (2 * size * total);
    return sample.withInfluence(
        gini,
        row -> (distance.applyAsDouble(row) - gini * (total + size * y[row])) / (size * total));
  }

  /**
   * The total of the lowest share p has the influence p q - max(q - y, 0), where q is the quantile.
   */
  Linearised quintileShareRatio() {
    double low = valueAt(0.2);
    double high = valueAt(0.8);
    IntToDoubleFunction bottom = row -> 0.2 * low - Math.max(low - y[row], 0);
    IntToDoubleFunction top = row -> 0.2 * high + Math.max(y[row] - high, 0);
    double below = sample.sum(bottom);
    double ratio = sample.sum(top) / below;
    Linearised found =
        sample.withInfluence(
            ratio, row -> (top.applyAsDouble(row) - ratio * bottom.applyAsDouble(row)) / below);
    // Fifths that hold only the sample's extremes do not move with the weights, yet are not exact.
    boolean extremes = low == sorted[0] && high == sorted[sorted.length - 1] && !isConstant();
    return extremes ? found.times(ratio, Double.NaN) : found;
  }

  private boolean isConstant() {
    return sorted[0] == sorted[sorted.length - 1];
  }

  /** The derivative of a measure's mean in its threshold z. */
  double slope(ThresholdMeasure measure, double z) {
    return switch (measure) {
      case SHARE_BELOW -> density(z);
      case SHARE_ABOVE -> -density(z);
      case POVERTY_GAP -> sample.sum(row -> y[row] < z ? y[row] : 0) / (size * z * z);
      case POVERTY_SEVERITY ->
          sample.sum(row -> 2 * Math.max(1 - y[row] / z, 0) * y[row]) / (size * z * z);
    };
  }

  /** A normal kernel, with Silverman's bandwidth. */
  private double density(double z) {
    double sd = Math.sqrt(sample.sum(row -> Math.pow(y[row] - total / size, 2)) / size);
    double quartiles = (valueAt(0.75) - valueAt(0.25)) / 1.34;
    double width =
        0.9 * (quartiles > 0 ? Math.min(sd, quartiles) : sd) * Math.pow(sorted.length, -0.2);
    return width > 0
        ? sample.sum(row -> Math.exp(Normal.logDensity((y[row] - z) / width))) / (size * width)
        : 0;
  }

  /** The first value whose cumulative share passes p; midway to it from one whose share is p. */
  private double valueAt(double p) {
    return (firstReaching(p - EXACT) + firstReaching(p + EXACT)) / 2;
  }

  private double firstReaching(double share) {
    int found = Arrays.binarySearch(weightBefore, share * size);
    int after = found < 0 ? -found - 1 : found;
    return sorted[Math.max(0, Math.min(after, sorted.length) - 1)];
  }
}
