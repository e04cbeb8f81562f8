package dev.canvass.population.fill;

import dev.canvass.math.CountVariates;
import dev.canvass.model.family.DiscreteFamily;
import java.util.random.RandomGenerator;

/** Exact draws of a discrete item for all the units of a large cell. */
final class CountHistogram {
  /** How many units can be drawn singly in the time that one possible value takes. */
  private static final int UNITS_PER_VALUE = 4;

  private CountHistogram() {}

  /** Where only the total matters, it is one draw, spread evenly. */
  static void drawTotal(
      DiscreteFamily family,
      int units,
      double eta,
      double dispersion,
      RandomGenerator random,
      Histogram histogram) {
    double total = family.draw(units, eta, dispersion, random);
    double each = Math.floor(total / units);
    double more = Double.isFinite(total) ? Math.min(Math.max(total - each * units, 0), units) : 0;
    histogram.add(each, units - more);
    histogram.add(each + 1, more);
  }

  /**
   * The multinomial over 0, 1, 2 and so on, as a binomial for each value among the units that have
   * at least that. Where the values are too many for that to pay, the units are drawn singly.
   */
  static void drawValues(
      DiscreteFamily family,
      int units,
      double eta,
      double dispersion,
      RandomGenerator random,
      Histogram histogram) {
    double mean = family.moments(1, eta, 0, dispersion)[0];
    double reach = mean + 10 * Math.sqrt(family.variance(1, eta, dispersion));
    if (!(UNITS_PER_VALUE * reach < units)) {
      for (int unit = 0; unit < units; unit++) {
        histogram.add(family.draw(1, eta, dispersion, random), 1);
      }
      return;
    }
    double left = units;
    double tail = 1;
    for (int y = 0; left > 0; y++) {
      double mass =
          Math.exp(family.logKernel(y, 1, eta, dispersion) + family.logConstant(y, 1, dispersion));
      // Rounding can leave a little of the tail when the masses have run out.
      boolean last = mass >= tail || y >= family.most(1) || (y > mean && mass < 1e-18);
      double count = last ? left : CountVariates.binomial(left, mass / tail, random);
      histogram.add(y, count);
      left -= count;
      tail -= mass;
    }
  }
}
