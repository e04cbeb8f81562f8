package dev.canvass.population.fill;

import dev.canvass.family.Given;
import dev.canvass.model.ResponsePattern;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.population.statistic.Tally;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Draws a large cell as a histogram for each item, at a cost that does not grow with its units. The
 * tally takes the histograms as weighted units, so all statistics describe one population.
 */
final class LargeCellFiller {
  /** The bound on the relative error in the variance that a cell adds to a change or a ratio. */
  private static final double MOST_ERROR = 0.01;

  /** The part of that error which {@link Atoms#tie}'s slack may take. */
  private static final double SLACK_ERROR = 0.001;

  private final ItemDependence dependence;
  private final Atoms[] atoms;
  private final Histogram[] histograms;
  private final BatchPredictors predictors;
  private final int[] next;
  private final double[][] values;
  private final double[] weights = new double[Batch.MOST_UNITS];
  private boolean jointlyTruncated;

  LargeCellFiller(Sample sample, BatchPredictors predictors) {
    this.predictors = predictors;
    int items = sample.layout().mostItems();
    dependence = new ItemDependence(items);
    atoms = new Atoms[items];
    Arrays.setAll(atoms, item -> new Atoms(sample.scales().get(0)));
    histograms = new Histogram[items];
    Arrays.setAll(histograms, item -> new Histogram());
    next = new int[items];
    values = new double[items][Batch.MOST_UNITS];
  }

  /** Prepares for cells of one pattern, given the root of its Sigma. */
  void setPattern(ResponsePattern pattern, double[] root, DrawParameters draw) {
    dependence.set(pattern, root);
    jointlyTruncated = false;
    for (int item = 0; item < pattern.items; item++) {
      ResponseScale scale = draw.scales[pattern.outcome[item]];
      jointlyTruncated |= scale.truncated() && scale.isBounded() && dependence.degrees > 0;
    }
  }

  /**
   * Adds a cell to the tally, or returns false if its units must be drawn singly. That depends on
   * the parameters alone, so the choice biases nothing.
   *
   * @param eta {@code [item][0]}
   */
  boolean fill(
      LargeCell cell,
      double[][] eta,
      BatchSpread spread,
      DrawParameters draw,
      RandomGenerator random,
      Tally tally) {
    if (jointlyTruncated || dependence.degrees > ItemDependence.MOST_DEGREES) {
      return false;
    }
    ResponsePattern pattern = cell.unit().pattern;
    for (int item = 0; item < pattern.items; item++) {
      ResponseScale scale = draw.scales[pattern.outcome[item]];
      double sd = dependence.sds[item] * spread.ofWave(pattern.wave[item])[0];
      boolean ready =
          pattern.hasSigma(item)
              ? prepare(
                  cell,
                  item,
                  draw.tail(pattern.outcome[item]).applyTo(scale, eta[item][0]),
                  eta[item][0],
                  sd)
              : needsTotalAlone(cell, item, scale)
                  || (scale.isCount()
                      && CountHistogram.hasFewValues(
                          scale.family(),
                          cell.count(),
                          predictors.given(pattern, item, 0, 1, draw)));
      if (!ready) {
        return false;
      }
    }
    dependence.drawSums(random);
    for (int item = 0; item < pattern.items; item++) {
      Histogram histogram = histograms[item];
      histogram.size = 0;
      if (pattern.hasSigma(item)) {
        atoms[item].draw(cell.count(), dependence.sums[item], random, histogram);
        continue;
      }
      ResponseScale scale = draw.scales[pattern.outcome[item]];
      Given one = predictors.given(pattern, item, 0, 1, draw);
      if (needsTotalAlone(cell, item, scale)) {
        CountHistogram.drawTotal(scale.family(), cell.count(), one, random, histogram);
      } else {
        CountHistogram.drawValues(scale.family(), cell.count(), one, random, histogram);
      }
    }
    addHistograms(cell, tally);
    return true;
  }

  private static boolean needsTotalAlone(LargeCell cell, int item, ResponseScale scale) {
    return scale.isAdditive() && cell.measures().get(item).isEmpty();
  }

  private boolean prepare(LargeCell cell, int item, ResponseScale scale, double eta, double sd) {
    Atoms own = atoms[item];
    if (!own.pieces.cut(scale, eta, sd, cell.count(), cell.measures().get(item))
        || !own.place(dependence.degrees)) {
      return false;
    }
    // Any two totals can meet in a ratio or a correlation, and two measures only in a change.
    boolean accurate =
        keepsCorrelation(own, LargeCell.Measure.TOTAL, cell, dependence.withAny(item));
    for (LargeCell.Measure measure : cell.measures().get(item)) {
      accurate = accurate && keepsCorrelation(own, measure, cell, dependence.withOwnResponse(item));
    }
    return accurate && own.tie(SLACK_ERROR * (1 - dependence.withAny(item)));
  }

  /**
   * Functions of two items correlate by at most r. If a share s of each is untied, the variance of
   * their difference is then off by about s r / (1 - r) of itself at most.
   */
  private static boolean keepsCorrelation(
      Atoms atoms, LargeCell.Measure measure, LargeCell cell, double r) {
    return r == 0 || atoms.untiedShare(measure, cell.count()) * r <= MOST_ERROR * (1 - r);
  }

  /**
   * A placement's items share their weights, so the histograms are paired off in order. Sums over
   * one item do not depend on the pairing.
   */
  private void addHistograms(LargeCell cell, Tally tally) {
    int items = cell.unit().pattern.items;
    double[][] counts = new double[items][];
    Arrays.fill(counts, weights);
    Arrays.fill(next, 0);
    int rows = 0;
    for (double left = cell.count(); left > 0; ) {
      double weight = left;
      for (int item = 0; item < items; item++) {
        weight = Math.min(weight, histograms[item].counts[next[item]]);
      }
      for (int item = 0; item < items; item++) {
        Histogram histogram = histograms[item];
        values[item][rows] = histogram.values[next[item]];
        histogram.counts[next[item]] -= weight;
        next[item] += histogram.counts[next[item]] == 0 ? 1 : 0;
      }
      weights[rows++] = weight * cell.weight();
      left -= weight;
      if (left == 0 || rows == weights.length) {
        tally.add(cell.unit().placement.ofHistograms(rows, counts), values);
        rows = 0;
      }
    }
  }
}
