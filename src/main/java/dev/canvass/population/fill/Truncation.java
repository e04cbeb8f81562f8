package dev.canvass.population.fill;

import dev.canvass.input.InputException;
import dev.canvass.model.ResponsePattern;
import dev.canvass.model.response.ResponseScale;
import dev.canvass.model.sample.Sample;
import dev.canvass.numerics.math.Dense;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Variates;

/**
 * Redraws a unit until its truncated responses are within their bounds, which is a draw from the
 * truncated multivariate normal of Nandram's (3.1). The item that is least likely to be inside is
 * drawn inside, and the others given it, so a mean far beyond a bound costs little.
 */
final class Truncation {
  private static final int MOST_ATTEMPTS = 1_000_000;

  private final boolean needed;
  private final RandomStream random;
  private final double[] lower;
  private final double[] upper;
  private final double[] mean;
  private final double[] candidate;
  private final BatchSpread spread;

  /** The root of one unit's covariance. */
  private final double[] unitRoot;

  Truncation(Sample sample, BatchSpread spread, long seed) {
    int size = sample.layout().mostItems();
    this.needed = sample.scales().stream().anyMatch(ResponseScale::truncated);
    this.random = new RandomStream(seed, RandomStream.Purpose.TRUNCATION, 0);
    this.lower = new double[size];
    this.upper = new double[size];
    this.mean = new double[size];
    this.candidate = new double[size];
    this.spread = spread;
    this.unitRoot = new double[size * size];
  }

  /** Replaces those latent values, made from the root and the noise, that fell outside. */
  void apply(
      Batch batch,
      int renumbering,
      int repeat,
      DrawParameters draw,
      double[] root,
      double[][] noise,
      double[][] latent) {
    if (!needed) {
      return;
    }
    ResponsePattern pattern = batch.pattern;
    for (int item = pattern.observed; item < pattern.items; item++) {
      ResponseScale scale = draw.scales[pattern.outcome[item]];
      lower[item] = scale.truncated() ? scale.latentLower() : Double.NEGATIVE_INFINITY;
      upper[item] = scale.truncated() ? scale.latentUpper() : Double.POSITIVE_INFINITY;
    }
    if (repeat == 0) {
      draw.restart(random, batch.group + renumbering, batch.stream);
    }
    for (int unit = 0; unit < batch.units; unit++) {
      for (int item = pattern.observed; item < pattern.items; item++) {
        candidate[item] = latent[item][unit];
      }
      if (isInside(pattern)) {
        continue;
      }
      for (int i = 0; i < pattern.items * pattern.items; i++) {
        unitRoot[i] = root[i] * spread.ofWave(pattern.wave[i / pattern.items])[unit];
      }
      for (int item = pattern.observed; item < pattern.items; item++) {
        mean[item] = candidate[item];
        for (int other = pattern.observed; other <= item; other++) {
          mean[item] -= unitRoot[item * pattern.items + other] * noise[other][unit];
        }
      }
      redraw(pattern, unitRoot, draw);
      for (int item = pattern.observed; item < pattern.items; item++) {
        latent[item][unit] = candidate[item];
      }
    }
  }

  private void redraw(ResponsePattern pattern, double[] root, DrawParameters draw) {
    int worst = pattern.observed;
    for (int item = worst + 1; item < pattern.items; item++) {
      worst =
          distanceOutside(pattern, root, item) > distanceOutside(pattern, root, worst)
              ? item
              : worst;
    }
    double variance = covariance(pattern, root, worst, worst);
    double sd = Math.sqrt(variance);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      System.arraycopy(mean, 0, candidate, 0, pattern.items);
      for (int other = pattern.observed; other < pattern.items; other++) {
        double w = random.nextGaussian();
        for (int item = other; item < pattern.items; item++) {
          candidate[item] += root[item * pattern.items + other] * w;
        }
      }
      double inside =
          mean[worst]
              + sd
                  * Variates.truncatedNormal(
                      (lower[worst] - mean[worst]) / sd, (upper[worst] - mean[worst]) / sd, random);
      double correction = (inside - candidate[worst]) / variance;
      for (int item = pattern.observed; item < pattern.items; item++) {
        candidate[item] += covariance(pattern, root, item, worst) * correction;
      }
      if (isInside(pattern)) {
        return;
      }
    }
    throw new InputException(
        "Some units are predicted so far beyond the bounds of \"%s\" and another response that no value inside them could be drawn. Use at_bounds = \"censor\", or a transformation that respects the bounds."
            .formatted(draw.scales[pattern.outcome[worst]].name()));
  }

  /** How many standard deviations the mean lies beyond its nearer bound; negative inside. */
  private double distanceOutside(ResponsePattern pattern, double[] root, int item) {
    return Math.max(lower[item] - mean[item], mean[item] - upper[item])
        / Math.sqrt(covariance(pattern, root, item, item));
  }

  /** Returns the covariance of two items given the known ones. */
  private static double covariance(ResponsePattern pattern, double[] root, int a, int b) {
    return Dense.dot(
        root,
        a * pattern.items + pattern.observed,
        root,
        b * pattern.items + pattern.observed,
        pattern.items - pattern.observed);
  }

  private boolean isInside(ResponsePattern pattern) {
    for (int item = pattern.observed; item < pattern.items; item++) {
      if (candidate[item] < lower[item] || candidate[item] > upper[item]) {
        return false;
      }
    }
    return true;
  }
}
