package dev.canvass.population.census;

import dev.canvass.numerics.math.KeyedNormals;
import dev.canvass.numerics.math.Vectors;
import java.io.Serializable;
import java.util.function.IntSupplier;

/**
 * Which slice each row goes to. Slices take whole groups in turn, and a group that is too large for
 * one is spread over several by its units' ids. So a unit's rows stay together, most domains lie in
 * one slice, and the plan follows from the census alone.
 *
 * @param first each class's first slice
 * @param spread the number of slices that it is spread over
 */
record SlicePlan(int[] first, int[] spread, int slices) implements Serializable {
  /** Plans slices that have at most about {@code capacity} rows. */
  static SlicePlan of(int[] groupOfClass, int[] rowsOfClass, int groups, int capacity) {
    long[] sizes = new long[groups];
    for (int rowClass = 0; rowClass < groupOfClass.length; rowClass++) {
      sizes[groupOfClass[rowClass]] += rowsOfClass[rowClass];
    }
    int[] first = new int[groups];
    int[] spread = new int[groups];
    int slices = 0;
    long room = 0;
    for (int group = 0; group < groups; group++) {
      spread[group] = (int) ((sizes[group] + capacity - 1) / capacity);
      if (sizes[group] > room) {
        slices += spread[group];
        room = capacity;
      }
      first[group] = slices - spread[group];
      room = Math.max(0, room - sizes[group]);
    }
    return new SlicePlan(
        Vectors.pick(first, groupOfClass), Vectors.pick(spread, groupOfClass), slices);
  }

  /**
   * Returns a row's slice. The supplier gives a number that is the same for all rows of its unit.
   */
  int slice(int rowClass, IntSupplier unit) {
    return first[rowClass]
        + (spread[rowClass] == 1
            ? 0
            : Math.floorMod(KeyedNormals.key(unit.getAsInt()), spread[rowClass]));
  }
}
