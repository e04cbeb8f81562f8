package dev.canvass.model.sample;

import dev.canvass.model.response.ResponseScale;
import dev.canvass.numerics.diagnostics.Moments;
import dev.canvass.numerics.math.Orthogonaliser;
import dev.canvass.numerics.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The effective sample sizes of direct estimates whose variances follow their areas' true values.
 * An estimate y of p has the variance v(p) / n, where v(p) is p (1 - p) under the logit and p under
 * the log. With m the fit of the fixed terms, an estimate with the standard error s gets
 *
 * <pre>    n = v(y) / s^2 * (v(m) / v(y))^d.</pre>
 *
 * An error that comes from the estimate's own units has d near 0, or below it if their weights
 * differ, and a smoothed one has d = 1. Sizes that are correlated with the estimates' errors would
 * bias the fit, so d is estimated as the power that leaves no such correlation.
 */
final class EffectiveSizes {
  /** The most that n v may be, which holds an estimate to a 10,000th on the transformed scale. */
  private static final double MOST_INFORMATION = 1e8;

  /**
   * Log sizes count as at most this far from their median, since some areas are counted in full.
   */
  private static final double REACH = 5;

  /** The prior sd of d about 0 or 1. */
  private static final double POWER_SD = 0.25;

  /** How far d may be from 0, over the sampling errors' share of the variance. */
  private static final double LEEWAY = 4;

  /** The prior odds that d is near 1, and not near 0. */
  private static final double ODDS_OF_SMOOTHED = 1.0 / 3;

  /** The weight of all areas' sizes in imputing one, where each of the area's own has 1. */
  private static final double OTHER_AREAS = 0.1;

  /** The width of the classes in which the log sizes of all areas are pooled. */
  private static final double CLASS_WIDTH = 0.05;

  private static final int SCORING_STEPS = 25;

  private final ResponseScale scale;
  private final boolean isShare;
  private final double[] y;
  private final int[] area;
  private final double[] fitted;

  /** The rows that have a standard error. */
  private final int[] measured;

  /** log n at d = 0, and NaN without a standard error. */
  private final double[] logSizes;

  /** log(v(y) / v(m)), and NaN without a standard error. */
  private final double[] logRatios;

  /** The sampling errors' mean share of the variance about the fixed terms. */
  private final double noiseShare;

  /** A rough variance of the true values about the fixed terms, on the transformed scale. */
  private final double between;

  /** A size on the log scale, and how often it occurs. */
  private record Candidate(double logSize, double frequency) {}

  private EffectiveSizes(
      ResponseScale scale, double[] y, double[] errors, int[] area, double[][] x, double[] offset) {
    this.scale = scale;
    this.isShare = scale.upper() == 1;
    this.y = y;
    this.area = area;
    this.fitted = fit(x, offset);
    this.measured = IntStream.range(0, y.length).filter(row -> errors[row] > 0).toArray();
    // An estimate of 0 or 1 that was given an error is taken to lie that far inside its range.
    double[] own =
        ofRows(
            row ->
                variance(y[row]) > 0
                    ? variance(y[row])
                    : Math.min(errors[row], variance(fitted[row])));
    this.logSizes = ofRows(row -> Math.log(own[row]) - 2 * Math.log(errors[row]));
    this.logRatios = ofRows(row -> Math.log(own[row] / variance(fitted[row])));
    double medianLogSize = median(Vectors.pick(logSizes, measured));
    double excess = 0;
    double total = 0;
    for (int row = 0; row < y.length; row++) {
      double v = variance(fitted[row]);
      excess +=
          Math.pow(y[row] - fitted[row], 2) / v
              - Math.exp(-(errors[row] > 0 ? logSizes[row] : medianLogSize));
      total += v;
    }
    this.between = Math.max(0, excess / total);
    this.noiseShare =
        Arrays.stream(measured)
            .mapToDouble(row -> 1 / (1 + between * Math.pow(own[row] / errors[row], 2)))
            .average()
            .orElseThrow();
  }

  /**
   * Returns each estimate's size. The errors are NaN where an estimate of 0 or 1 has none, and at
   * least one estimate must be neither.
   *
   * @param area each row's area, which is the same on all occasions
   * @param x the fixed columns, {@code [column][row]}
   */
  static double[] of(
      ResponseScale scale, double[] y, double[] errors, int[] area, double[][] x, double[] offset) {
    return new EffectiveSizes(scale, y, errors, area, x, offset).sizes();
  }

  private double[] sizes() {

    // Precise estimates have little error for their sizes to follow. A correlation then comes from
    // the design, as where cities have large samples, and must stay.
    double leeway = LEEWAY * noiseShare;
    double power = Math.max(-leeway, Math.min(Math.min(1, leeway), power()));
    double[] logs = ofRows(row -> logSizes[row] - power * logRatios[row]);
    double[] sizes = imputed(logs, false);
    return ofRows(
        row ->
            Math.min(
                Double.isNaN(logs[row]) ? sizes[row] : Math.exp(logs[row]),
                MOST_INFORMATION / variance(variance(y[row]) > 0 ? y[row] : fitted[row])));
  }

  /**
   * Estimates d from the regression of the log sizes on the log ratios, with the residuals as the
   * instrument. Estimates of 0 take part with imputed sizes, since among the others alone the small
   * estimates would seem to have the large sizes.
   */
  private double power() {
    Orthogonaliser level =
        Orthogonaliser.of(
            new double[][] {
              Vectors.ones(y.length), ofRows(row -> Math.log(variance(fitted[row])))
            });
    double[] logs = imputed(logSizes, true);
    double[] excess = level.residual(logs);
    double[] tilted = imputed(ofRows(row -> logSizes[row] - logRatios[row]), true);
    double[] ratios = level.residual(ofRows(row -> logs[row] - tilted[row]));
    double[] noise = ofRows(row -> Math.exp(excess[row] - logs[row]) / variance(fitted[row]));
    double[] residuals =
        ofRows(row -> (y[row] - fitted[row]) / variance(fitted[row]) / (between + noise[row]));
    double slope = Vectors.dot(ratios, residuals, y.length);
    if (!(slope > 0)) {
      return 0;
    }
    double estimate = Vectors.dot(excess, residuals, y.length) / slope;
    double[] terms = ofRows(row -> (excess[row] - estimate * ratios[row]) * residuals[row] / slope);
    return posteriorMean(estimate, Vectors.dot(terms, terms, y.length));
  }

  /** The mean of d given its estimate, under a mixture of normal priors about 0 and 1. */
  private static double posteriorMean(double estimate, double variance) {
    double total = variance + POWER_SD * POWER_SD;
    double smoothed = 1 / (1 + Math.exp((0.5 - estimate) / total) / ODDS_OF_SMOOTHED);
    return smoothed + (estimate - smoothed) * POWER_SD * POWER_SD / total;
  }

  /**
   * Returns the sizes within {@link #REACH}, or their logs. An unknown one is the mean of the known
   * ones, each weighted by its chance to give that estimate of 0 or 1. A known size also stands for
   * the like ones that gave 0 or 1 and so were not seen.
   */
  private double[] imputed(double[] logs, boolean asLogs) {
    double median = median(Vectors.pick(logs, measured));
    double[] bounded = ofRows(row -> Math.max(median - REACH, Math.min(median + REACH, logs[row])));
    double[] frequencies = new double[y.length];
    Map<Long, double[]> classes = new TreeMap<>();
    Map<Integer, List<Candidate>> ofArea = new HashMap<>();
    for (int row : measured) {
      double size = Math.exp(bounded[row]);
      double unseen = chanceOfEnd(0, size, row) + (isShare ? chanceOfEnd(1, size, row) : 0);
      frequencies[row] = 1 / Math.max(1 - unseen, 0.1);
      double[] sums =
          classes.computeIfAbsent(Math.round(bounded[row] / CLASS_WIDTH), key -> new double[2]);
      sums[0] += frequencies[row] * bounded[row];
      sums[1] += frequencies[row];
      ofArea
          .computeIfAbsent(area[row], key -> new ArrayList<>())
          .add(new Candidate(bounded[row], 1));
    }
    double all = Vectors.sum(frequencies, 0, y.length);
    List<Candidate> pooled =
        classes.values().stream()
            .map(sums -> new Candidate(sums[0] / sums[1], OTHER_AREAS * sums[1] / all))
            .toList();
    return ofRows(
        row -> {
          if (!Double.isNaN(logs[row])) {
            return asLogs ? bounded[row] : Math.exp(bounded[row]);
          }
          double sum = 0;
          double weights = 0;
          for (List<Candidate> some : List.of(pooled, ofArea.getOrDefault(area[row], List.of()))) {
            for (Candidate candidate : some) {
              double size = Math.exp(candidate.logSize);
              double weight = candidate.frequency * chanceOfEnd(y[row], size, row);
              sum += weight * (asLogs ? candidate.logSize : size);
              weights += weight;
            }
          }
          return sum / weights;
        });
  }

  /**
   * The chance that a sample of some size estimates a row's value as 0, or as 1. It is a negative
   * binomial's, whose heavy tail allows for the area's own effect.
   */
  private double chanceOfEnd(double end, double size, int row) {
    double hazard = isShare ? -Math.log(end == 0 ? 1 - fitted[row] : fitted[row]) : fitted[row];
    double spread = Math.max(0.05, between);
    return Math.max(1e-200, Math.pow(1 + spread * size * hazard, -1 / spread));
  }

  /**
   * Fits the fixed terms by quasi-likelihood with equal sizes. Estimates of 0 and 1 are moved
   * slightly inwards, so that the fit is finite.
   */
  private double[] fit(double[][] x, double[] offset) {
    double margin =
        Arrays.stream(y).map(this::variance).filter(v -> v > 0).min().orElseThrow() / 20;
    double[] inner = ofRows(row -> variance(y[row]) > 0 ? y[row] : Math.abs(y[row] - margin));
    double[] eta = ofRows(row -> scale.toLatent(inner[row]));
    double least = Vectors.min(eta, 0, y.length) - REACH;
    double most = Vectors.max(eta, 0, y.length) + REACH;
    for (int step = 0; step < SCORING_STEPS; step++) {
      double[] mean = ofRows(row -> scale.toOriginal(eta[row]));
      double[] root = ofRows(row -> Math.sqrt(variance(mean[row])));
      double[] working = ofRows(row -> eta[row] + (inner[row] - mean[row]) / variance(mean[row]));
      double[] residuals =
          Orthogonaliser.of(
                  Arrays.stream(x)
                      .map(column -> ofRows(row -> root[row] * column[row]))
                      .toArray(double[][]::new))
              .residual(ofRows(row -> root[row] * (working[row] - offset[row])));
      Arrays.setAll(
          eta, row -> Math.max(least, Math.min(most, working[row] - residuals[row] / root[row])));
    }
    return ofRows(row -> scale.toOriginal(eta[row]));
  }

  /** v(p). */
  private double variance(double value) {
    return isShare ? value * (1 - value) : value;
  }

  private double[] ofRows(IntToDoubleFunction value) {
    return IntStream.range(0, y.length).mapToDouble(value).toArray();
  }

  private static double median(double[] values) {
    return Moments.quantile(Moments.sorted(values), 0.5);
  }
}
