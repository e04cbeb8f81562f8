package dev.canvass.population.fill;

import dev.canvass.family.Family;
import dev.canvass.family.Given;
import dev.canvass.numerics.math.CountVariates;
import java.util.random.RandomGenerator;

/** Exact draws of a count for all the units of a large cell. */
final class CountHistogram {
  /** How many units can be drawn singly in the time that one possible value takes. */
  private static final int UNITS_PER_VALUE = 4;

  private CountHistogram() {}

  /** Draws only the cell's total, and spreads it evenly over the units. */
  static void drawTotal(
      Family family, int units, Given one, RandomGenerator random, Histogram histogram) {
    double total = family.draw(one.withUnits(units), random);
    double each = Math.floor(total / units);
    double more = Double.isFinite(total) ? Math.min(Math.max(total - each * units, 0), units) : 0;
    histogram.add(each, units - more);
    histogram.add(each + 1, more);
  }

  /** Whether {@link #drawValues} is faster than drawing the units singly. */
  static boolean hasFewValues(Family family, int units, Given one) {
    double reach = family.mean(one) + 10 * Math.sqrt(family.variance(one));
    return UNITS_PER_VALUE * reach < units;
  }

  /**
   * The multinomial over 0, 1, 2 and so on, as a binomial for each value among the units that have
   * at least that.
   */
  static void drawValues(
      Family family, int units, Given one, RandomGenerator random, Histogram histogram) {
    double mean = family.mean(one);
    double left = units;
    double tail = 1;
    for (int y = 0; left > 0; y++) {
      double mass = Math.exp(family.logDensity(y, one));
      // Rounding can leave a little of the tail when the masses have run out. Tiny masses alone do
      // not show that, since a second mode may follow.
      boolean last =
          mass >= tail
              || y >= family.support().upper()
              || (y > mean && mass < 1e-18 && !(family.cdf(y, one) < 1 - 1e-9));
      double count = last ? left : CountVariates.binomial(left, mass / tail, random);
      histogram.add(y, count);
      left -= count;
      tail -= mass;
    }
  }
}
