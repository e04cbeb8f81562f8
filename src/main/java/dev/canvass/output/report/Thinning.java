package dev.canvass.output.report;

import java.util.BitSet;
import java.util.stream.IntStream;

/** Chooses what to draw where there is too much. Each choice is of indices, in rising order. */
final class Thinning {
  private Thinning() {}

  /** All n, or {@code most} of them evenly spaced from the first to the last. */
  static IntStream evenly(int n, int most) {
    return n <= most
        ? IntStream.range(0, n)
        : IntStream.range(0, most).map(i -> (int) ((long) i * (n - 1) / (most - 1)));
  }

  /** The least and the greatest of each of {@code most / 2} stretches, so that no spike is lost. */
  static int[] envelope(double[] values, int most) {
    if (values.length <= most) {
      return IntStream.range(0, values.length).toArray();
    }
    int stretches = most / 2;
    BitSet kept = new BitSet();
    for (long stretch = 0; stretch < stretches; stretch++) {
      int least = (int) (stretch * values.length / stretches);
      int greatest = least;
      for (int i = least; i < (stretch + 1) * values.length / stretches; i++) {
        least = values[i] < values[least] ? i : least;
        greatest = values[i] > values[greatest] ? i : greatest;
      }
      kept.set(least);
      kept.set(greatest);
    }
    return kept.stream().toArray();
  }
}
