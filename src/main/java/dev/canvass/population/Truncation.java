package dev.canvass.population;

import dev.canvass.input.InputException;
import dev.canvass.math.Dense;
import dev.canvass.math.RandomStream;
import dev.canvass.math.Variates;
import dev.canvass.survey.ResponseScale;
import dev.canvass.survey.Sample;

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

  Truncation(Sample sample, long seed) {
    int size = sample.layout().blockSize();
    this.needed = sample.scales().stream().anyMatch(ResponseScale::truncated);
    this.random = new RandomStream(seed, RandomStream.Purpose.TRUNCATION, 0);
    this.lower = new double[size];
    this.upper = new double[size];
    this.mean = new double[size];
    this.candidate = new double[size];
  }

  /** Replaces those latent values, made from the root and the noise, that fell outside. */
  void apply(
      Block block,
      int renumbering,
      int repeat,
      DrawParameters draw,
      double[] root,
      double[][] noise,
      double[][] latent) {
    if (!needed) {
      return;
    }
    Sheet sheet = block.sheet;
    for (int item = sheet.known; item < sheet.items; item++) {
      ResponseScale scale = draw.scales[sheet.response[item]];
      lower[item] = scale.truncated() ? scale.latentLower() : Double.NEGATIVE_INFINITY;
      upper[item] = scale.truncated() ? scale.latentUpper() : Double.POSITIVE_INFINITY;
    }
    if (repeat == 0) {
      draw.restart(random, block.cluster[0] + renumbering, block.stream);
    }
    for (int unit = 0; unit < block.units; unit++) {
      for (int item = sheet.known; item < sheet.items; item++) {
        candidate[item] = latent[item][unit];
      }
      if (isInside(sheet)) {
        continue;
      }
      for (int item = sheet.known; item < sheet.items; item++) {
        mean[item] = candidate[item];
        for (int other = sheet.known; other <= item; other++) {
          mean[item] -= root[item * sheet.items + other] * noise[other][unit];
        }
      }
      redraw(sheet, root, draw);
      for (int item = sheet.known; item < sheet.items; item++) {
        latent[item][unit] = candidate[item];
      }
    }
  }

  private void redraw(Sheet sheet, double[] root, DrawParameters draw) {
    int worst = sheet.known;
    for (int item = worst + 1; item < sheet.items; item++) {
      worst =
          distanceOutside(sheet, root, item) > distanceOutside(sheet, root, worst) ? item : worst;
    }
    double variance = covariance(sheet, root, worst, worst);
    double sd = Math.sqrt(variance);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      System.arraycopy(mean, 0, candidate, 0, sheet.items);
      for (int other = sheet.known; other < sheet.items; other++) {
        double w = random.nextGaussian();
        for (int item = other; item < sheet.items; item++) {
          candidate[item] += root[item * sheet.items + other] * w;
        }
      }
      double inside =
          mean[worst]
              + sd
                  * Variates.truncatedNormal(
                      (lower[worst] - mean[worst]) / sd, (upper[worst] - mean[worst]) / sd, random);
      double correction = (inside - candidate[worst]) / variance;
      for (int item = sheet.known; item < sheet.items; item++) {
        candidate[item] += covariance(sheet, root, item, worst) * correction;
      }
      if (isInside(sheet)) {
        return;
      }
    }
    throw new InputException(
        "Some units are predicted so far beyond the bounds of \"%s\" and another response that no value inside them could be drawn. Use at_bounds = \"censor\", or a transformation that respects the bounds."
            .formatted(draw.scales[sheet.response[worst]].name()));
  }

  /** How many standard deviations the mean lies beyond its nearer bound; negative inside. */
  private double distanceOutside(Sheet sheet, double[] root, int item) {
    return Math.max(lower[item] - mean[item], mean[item] - upper[item])
        / Math.sqrt(covariance(sheet, root, item, item));
  }

  /** Given the known items. */
  private static double covariance(Sheet sheet, double[] root, int a, int b) {
    return Dense.dot(
        root,
        a * sheet.items + sheet.known,
        root,
        b * sheet.items + sheet.known,
        sheet.items - sheet.known);
  }

  private boolean isInside(Sheet sheet) {
    for (int item = sheet.known; item < sheet.items; item++) {
      if (candidate[item] < lower[item] || candidate[item] > upper[item]) {
        return false;
      }
    }
    return true;
  }
}
