package dev.canvass.numerics.math;

/**
 * Standard normal draws that are functions of two keys: one for the place, such as a cluster, and
 * one for the round, such as a posterior draw. A place's draws do not depend on which others are
 * drawn with it.
 */
public final class KeyedNormals {
  /** Completes the few draws that need more than 64 bits. */
  private final RandomStream spare = new RandomStream(0, RandomStream.Purpose.FILL_IN, 0);

  /** Hashes numbers into a key. Other numbers, or another order, give an unrelated one. */
  public static long key(long... numbers) {
    long key = 0;
    for (long number : numbers) {
      key = RandomStream.mix(key + number + RandomStream.GOLDEN_GAMMA);
    }
    return key;
  }

  /** Writes one draw for each place. */
  public void fill(long[] places, long round, double[] values) {
    for (int at = 0; at < places.length; at++) {
      long bits = RandomStream.mix(places[at] + round);
      values[at] = Ziggurat.isInside(bits) ? Ziggurat.point(bits) : complete(bits);
    }
  }

  private double complete(long bits) {
    spare.restart(bits, 0);
    return Ziggurat.outside(bits, spare);
  }
}
