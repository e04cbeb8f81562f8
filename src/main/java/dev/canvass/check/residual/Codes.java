package dev.canvass.check.residual;

import dev.canvass.formula.Nesting;
import dev.canvass.numerics.math.Ordering;
import java.util.Arrays;
import java.util.BitSet;

/** Operations on a code from 0 for each row. */
final class Codes {
  private Codes() {}

  /** A code for each pair of codes that occurs, in the order of the first. */
  static int[] crossed(int[] first, int[] second) {
    int[] codes = new int[first.length];
    int[] order = Ordering.by(first, second);
    for (int i = 1; i < order.length; i++) {
      boolean same =
          first[order[i]] == first[order[i - 1]] && second[order[i]] == second[order[i - 1]];
      codes[order[i]] = codes[order[i - 1]] + (same ? 0 : 1);
    }
    return codes;
  }

  static int distinct(int[] codes) {
    BitSet seen = new BitSet();
    Arrays.stream(codes).forEach(seen::set);
    return seen.cardinality();
  }

  /** One more than the largest. */
  static int count(int[] codes) {
    int largest = -1;
    for (int code : codes) {
      largest = Math.max(largest, code);
    }
    return largest + 1;
  }

  /** Whether they put the rows in the same groups. */
  static boolean groupAlike(int[] first, int[] second) {
    return Nesting.nests(first, second) && Nesting.nests(second, first);
  }
}
