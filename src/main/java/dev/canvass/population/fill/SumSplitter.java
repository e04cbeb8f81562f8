package dev.canvass.population.fill;

import dev.canvass.family.AdditiveFamily;
import dev.canvass.family.Given;
import dev.canvass.model.ResponsePattern;
import dev.canvass.numerics.math.RandomStream;
import dev.canvass.numerics.math.Vectors;

/**
 * Draws the {@link Batch#parts} of some totals given those, a run at a time.
 *
 * <p>If n standard normal values add up to S, the sum of m of them is N(S m / n, m (1 - m / n)).
 * Their deviations from their own mean are independent of it. So m free values with the sum E are
 * shifted alike, until they add up to S m / n + sqrt(1 - m / n) E.
 */
final class SumSplitter {
  final RandomStream random;

  private final BatchPredictors predictors;

  /** {@code [item][sum]}: the noise or the count that the units still to be drawn add up to. */
  private final double[][] totalLeft;

  private final double[] unitsLeft = new double[Batch.MOST_UNITS];

  SumSplitter(int items, BatchPredictors predictors, long seed) {
    this.predictors = predictors;
    this.random = new RandomStream(seed, RandomStream.Purpose.UNITS_OF_SUMS, 0);
    this.totalLeft = new double[items][Batch.MOST_UNITS];
  }

  /**
   * Takes the sums that were just drawn: their mean noise, and the values of the families' items.
   */
  void begin(Batch totals, double[][] noise, double[][] values) {
    ResponsePattern pattern = totals.pattern;
    System.arraycopy(totals.sizes, 0, unitsLeft, 0, totals.units);
    for (int item = pattern.observed; item < pattern.items; item++) {
      if (!pattern.hasResidual(item)) {
        System.arraycopy(values[item], 0, totalLeft[item], 0, totals.units);
      } else {
        Vectors.multiply(totalLeft[item], noise[item], totals.sizes, totals.units);
      }
    }
  }

  /** Writes the next units' noise, or for a family's item their counts. */
  void split(Batch batch, DrawParameters draw, double[][] noise, double[][] counts) {
    ResponsePattern pattern = batch.pattern;
    for (int item = pattern.observed; item < pattern.items; item++) {
      if (!pattern.hasResidual(item)) {
        splitCounts(batch, item, draw, counts[item]);
      } else {
        splitNoise(batch, totalLeft[item], noise[item]);
      }
    }
    for (int run = 0; run < batch.runs; run++) {
      unitsLeft[batch.sumOfRun[run]] -= batch.start[run + 1] - batch.start[run];
    }
  }

  private void splitNoise(Batch batch, double[] left, double[] noise) {
    random.fillGaussian(noise, batch.units);
    for (int run = 0; run < batch.runs; run++) {
      int sum = batch.sumOfRun[run];
      int from = batch.start[run];
      int to = batch.start[run + 1];
      double share = (to - from) / unitsLeft[sum];
      // Most runs have a unit or two, for which a call of a kernel would cost more than its loop.
      double free = 0;
      for (int unit = from; unit < to; unit++) {
        free += noise[unit];
      }
      double wanted = share * left[sum] + Math.sqrt(1 - share) * free;
      double shift = (wanted - free) / (to - from);
      for (int unit = from; unit < to; unit++) {
        noise[unit] += shift;
      }
      left[sum] -= wanted;
    }
  }

  private void splitCounts(Batch batch, int item, DrawParameters draw, double[] counts) {
    AdditiveFamily family = (AdditiveFamily) draw.scales[batch.pattern.outcome[item]].family();
    double[] parameters = draw.familyParameters[batch.pattern.equation[item]];
    double[][] eta = predictors.of(batch.pattern, item);
    double[] left = totalLeft[item];
    for (int run = 0; run < batch.runs; run++) {
      int sum = batch.sumOfRun[run];
      double units = unitsLeft[sum];
      for (int unit = batch.start[run]; unit < batch.start[run + 1]; unit++, units--) {
        counts[unit] =
            units == 1 || left[sum] == 0
                ? left[sum]
                : family.drawPart(left[sum], Given.at(units, eta, unit, parameters), random);
        left[sum] -= counts[unit];
      }
    }
  }
}
