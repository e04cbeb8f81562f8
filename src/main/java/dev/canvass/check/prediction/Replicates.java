package dev.canvass.check.prediction;

import dev.canvass.numerics.math.RandomStream;
import java.util.List;

/**
 * Replicates of the sampled units, from the distributions p(y_i | other units, parameters) whose
 * logs at y_i are the stored log likelihood. Its importance weights therefore make them draws from
 * p(y_i | other units). A replicate at the drawn effects would have seen y_i, and lie too near it.
 */
public final class Replicates {
  /** The replicates use these parts of a unit's random stream, and a refit uses part 0. */
  private static final int VALUES = 1;

  private static final int SELECTION = 2;

  private final int[] stored;
  private final double share;
  private final double[][][] values;

  /**
   * Makes room for about {@code most} values, or for one value for each unit and stored draw if
   * that is more.
   */
  Replicates(List<ObservedUnit> units, int[] stored, long most) {
    double items = units.stream().mapToLong(ObservedUnit::items).sum();
    this.stored = stored;
    this.share = Math.min(1, Math.max((double) most / stored.length, units.size()) / items);
    this.values = new double[units.size()][0][];
  }

  /** The probability with which a unit has replicates. */
  public double share() {
    return share;
  }

  /** {@code [item][stored draw]}, with no item if the unit was not selected. */
  public double[][] of(int unit) {
    return values[unit];
  }

  /** Threads may draw different units at once. */
  void draw(int unit, Forecast forecast) {
    int row = forecast.unit().row()[0];
    RandomStream random = new RandomStream(0, RandomStream.Purpose.DELETION, row);
    random.restart(row, SELECTION);
    if (random.nextDouble() < share) {
      random.restart(row, VALUES);
      values[unit] = forecast.simulate(stored, random);
    }
  }
}
